// Runs Ruff's WebAssembly build on the Python package, with the settings in its pyproject.toml. --write also formats.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { PositionEncoding, Workspace } from "@astral-sh/ruff-wasm-nodejs";

const READ_SETTINGS = "import json, sys, tomllib; print(json.dumps(tomllib.load(sys.stdin.buffer)['tool']['ruff']))";
const settings = execFileSync("python3", ["-c", READ_SETTINGS], { input: readFileSync("python/pyproject.toml") });
const ruff = new Workspace(JSON.parse(settings), PositionEncoding.Utf16);

const filesIn = (folder, options) => readdirSync(folder, options).map((name) => `${folder}/${name}`);
const files = [...filesIn("python"), ...filesIn("python/src", { recursive: true }), ...filesIn("python/tests")].filter(
  (file) => /\.pyi?$/.test(file),
);

const faults = files.flatMap((file) => {
  if (process.argv.includes("--write")) writeFileSync(file, ruff.format(readFileSync(file, "utf8")));
  return ruff
    .check(readFileSync(file, "utf8"))
    .map(({ start_location: { row }, code, message }) => `${file}:${row}: ${code} ${message}`);
});
console.log(faults.join("\n") || `Ruff finds no fault in ${files.length} files.`);
process.exitCode = faults.length > 0 ? 1 : 0;
