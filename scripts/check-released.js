// Checks the packed tarball against what each release promised; see test/released/README.md. Build first,
// or name a tarball.
import { mkdtempSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { changedRuns, lostFlags, node } from "./released/commands.js";
import { compile, install } from "./released/consumer.js";
import { changedDeclarations, leakedTypes } from "./released/declarations.js";

const PROGRAMS = "test/released/programs";
const versions = readdirSync(PROGRAMS).filter((name) => /^\d+\.\d+\.\d+$/.test(name));

function report(title, found) {
  const faults = [...found];
  console.log(`${faults.length > 0 ? "FAIL" : "ok  "} ${title}`);
  for (const fault of faults) console.log(`       ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
}

function* brokenPrograms(folder) {
  const files = versions.flatMap((version) =>
    readdirSync(join(PROGRAMS, version)).flatMap((name) => (name.endsWith(".ts") ? `${version}/${name}` : [])),
  );
  const { program, faults } = compile(folder, files, { types: ["node"] });
  yield* faults;
  program.emit();
  for (const file of files) {
    const { status, stderr } = node(folder, [join(folder, file.replace(/ts$/, "js"))]);
    if (status !== 0) yield `${file}: ${stderr}`;
  }
}

const folder = realpathSync(mkdtempSync(join(tmpdir(), "ecir-released-")));
try {
  install(folder, PROGRAMS, process.argv[2] && resolve(process.argv[2]));
  report("the types stand alone", leakedTypes(folder));
  report("the released programs compile and run", brokenPrograms(folder));
  for (const version of versions) {
    report(`${version}: declarations`, changedDeclarations(folder, version));
    report(`${version}: flags`, lostFlags(folder, version));
    report(`${version}: columns and values`, changedRuns(folder, version));
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
