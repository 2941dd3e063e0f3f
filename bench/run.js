// npm run bench -- [SUITE...] [--long]. Each suite has a process of its own, so that none warms up another.
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";

const SUITES = ["bonds", "simulation", "files", "pricing", "book", "callables", "calibration", "credit", "exposure"];
const flags = process.argv.slice(2).filter((word) => word.startsWith("--"));
const named = process.argv.slice(2).filter((word) => !flags.includes(word));

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
for (const suite of named.length > 0 ? named : SUITES) {
  if (!SUITES.includes(suite)) throw new Error(`expected one of ${SUITES.join(", ")}, got ${suite}`);
  execFileSync(process.execPath, [`bench/${suite}.js`, ...flags], { stdio: "inherit" });
}
