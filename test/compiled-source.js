// Compiles src/ file by file before the tests, so that Node loads it and Vitest does not.
// Vitest turns each use of an imported name into a call of a getter, which slows the numerical loops.
import { readdirSync, rmSync } from "node:fs";
import { isAbsolute, resolve } from "node:path";
import { build } from "rolldown";

/** One folder to a run, so that two runs may overlap. It is inside the project, where Node finds the packages. */
export const COMPILED = resolve(".compiled", String(process.pid));

const isModule = (file) => file.endsWith(".ts") && !file.endsWith(".d.ts") && !/simd.assembly/.test(file);
const isPackage = (id) => !id.startsWith(".") && !isAbsolute(id);

export async function setup() {
  const modules = readdirSync("src", { recursive: true }).filter(isModule);
  await build({
    input: modules.map((file) => resolve("src", file)),
    platform: "node",
    treeshake: false,
    external: isPackage,
    moduleTypes: { ".csv": "text" },
    output: { dir: COMPILED, preserveModules: true, preserveModulesRoot: "src", sourcemap: true },
  });
}

export function teardown() {
  rmSync(COMPILED, { recursive: true, force: true });
}
