// Compiles the inner loops of the simulation and of the grid from AssemblyScript, into modules that src/ imports.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const FOLDERS = ["src/simulation/simd", "src/pricing/grid/simd", "src/pricing/grid/explicit/simd"];
const SHARED = "src/numerics/simd/assembly";
const FLAGS = ["--enable", "simd", "--runtime", "stub", "--optimizeLevel", "3", "--shrinkLevel", "0", "--noAssert"];
/** Warning 112 is about vectors that cross to the host. Ours pass only between the files of the module. */
const QUIET = ["--disableWarning", "112"];

/** Engines do not inline WebAssembly's calls, and a call spills every vector register. */
const inlineAll = (binaryen) => ({
  afterCompile(module) {
    binaryen.setAlwaysInlineMaxSize(1000);
    module.runPasses(["inlining"]);
  },
});

/** Of all that the binary depends on. Compiling takes seconds, so it is skipped while this stays the same. */
function fingerprint(source) {
  const sources = [source, SHARED].flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`));
  const hash = createHash("sha256");
  for (const file of [...sources, "scripts/build-simd.js", "node_modules/assemblyscript/package.json"]) {
    hash.update(readFileSync(file));
  }
  return hash.digest("hex");
}

async function buildModule(source, target) {
  const heading = `// Built by scripts/build-simd.js from sources with the hash ${fingerprint(source)}.\n`;
  if (existsSync(target) && readFileSync(target, "utf8").startsWith(heading)) return;
  const { main } = await import("assemblyscript/asc");
  const { default: binaryen } = await import("assemblyscript/binaryen");
  const files = new Map();
  const { error } = await main([`${source}/index.ts`, "--outFile", "simd.wasm", ...FLAGS, ...QUIET], {
    transforms: [inlineAll(binaryen)],
    stderr: process.stderr,
    writeFile: (name, contents) => void files.set(name, contents),
  });
  if (error) throw error;
  const base64 = Buffer.from(files.get("simd.wasm")).toString("base64");
  writeFileSync(target, `${heading}export const BINARY = "${base64}";\n`);
}

export async function buildSimd() {
  for (const folder of FOLDERS) await buildModule(`${folder}/assembly`, `${folder}/binary.js`);
}
