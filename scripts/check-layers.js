// Fails if an import points down the list of layers or closes a cycle, or if anything but the command imports node:*.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const LAYERS =
  "diagnostics numerics dates trades model bond pricing simulation book paper calibration io charts cli web".split(" ");

/** The files at the root come before every layer. The root export may reach as far as calibration. */
function rank(file) {
  if (file === "index") return LAYERS.indexOf("calibration") + 0.5;
  if (file.startsWith("../examples/")) return LAYERS.indexOf("web");
  const [folder, ...rest] = file.split("/");
  if (rest.length > 0 && !LAYERS.includes(folder)) throw new Error(`src/${folder} is not a known layer`);
  return LAYERS.indexOf(folder);
}

const withoutExtension = (path) => path.replace(/\.(js|tsx?)$/, "");

const faults = [];
/** The files that each file imports, for its types alone too. */
const imports = new Map();
for (const entry of readdirSync("src", { recursive: true }).filter((name) => /\.tsx?$/.test(name))) {
  const file = withoutExtension(entry.replaceAll("\\", "/"));
  const code = readFileSync(`src/${entry}`, "utf8").replace(/\/\*\*[\s\S]*?\*\//g, "");
  imports.set(file, new Set());
  for (const [, target] of code.matchAll(/(?:\bfrom |\bimport |\bimport\()"([^"]+)"/g)) {
    const own = target.startsWith(".") && withoutExtension(posix.join(posix.dirname(file), target));
    if (own) imports.get(file).add(own);
    const isMisplaced = own ? rank(own) > rank(file) : target.startsWith("node:") && !file.startsWith("cli/");
    if (isMisplaced) faults.push(`src/${file} must not import ${target}`);
  }
}

const searched = new Set();
function findCycles(file, trail) {
  if (trail.includes(file)) faults.push(`import cycle: ${[...trail.slice(trail.indexOf(file)), file].join(" → ")}`);
  if (searched.has(file)) return;
  searched.add(file);
  for (const next of imports.get(file) ?? []) findCycles(next, [...trail, file]);
}
for (const file of imports.keys()) findCycles(file, []);

console.log(faults.join("\n") || "Imports follow the layers, and have no cycle.");
process.exitCode = faults.length > 0 ? 1 : 0;
