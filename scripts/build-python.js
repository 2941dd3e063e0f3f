// Puts the command in python/src/ecir/_js, with every package that dist/ leaves outside, for the wheel to hold.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "rolldown";
import { licences } from "./licences.js";

const TARGET = "python/src/ecir/_js";
// It starts its workers from files that lie beside its own, so it is copied whole.
const POOL = "tinypool";

const changed = (path) => statSync(path).mtimeMs;
const isBuilt =
  existsSync("dist/cli.js") &&
  readdirSync("src", { recursive: true }).every((name) => changed(`src/${name}`) <= changed("dist/cli.js"));
if (!isBuilt) execFileSync(process.execPath, ["scripts/build.js", "--quick"], { stdio: "inherit" });

rmSync(TARGET, { recursive: true, force: true });
const entries = readdirSync("dist").filter((name) => name === "cli.js" || name.endsWith("-worker.js"));
const { output } = await build({
  input: entries.map((name) => `dist/${name}`),
  platform: "node",
  // linkedom asks for canvas, and does without it.
  external: [POOL, "canvas"],
  output: { dir: `${TARGET}/dist`, chunkFileNames: "part-[hash].js" },
});
cpSync(`node_modules/${POOL}`, `${TARGET}/node_modules/${POOL}`, { recursive: true, dereference: true });

const { name, version, type } = JSON.parse(readFileSync("package.json", "utf8"));
writeFileSync(`${TARGET}/package.json`, `${JSON.stringify({ name, version, type })}\n`);
cpSync("LICENSE", `${TARGET}/LICENSE`);
const modules = [...output.flatMap((chunk) => chunk.moduleIds ?? []), resolve(`node_modules/${POOL}`)];
writeFileSync(
  `${TARGET}/third-party-licences.txt`,
  `${readFileSync("dist/third-party-licences.txt", "utf8")}\n${licences(modules)}`,
);
