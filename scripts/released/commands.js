// Holds the command to a release's flags, columns and values.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";

/** Runs in the folder of input files. */
export function node(folder, args) {
  return spawnSync(process.execPath, args, { cwd: join(folder, "files"), encoding: "utf8" });
}

const ecir = (folder, args) => node(folder, [join(folder, "node_modules/ecir/dist/cli.js"), ...args]);

export function* lostFlags(folder, version) {
  const lines = readFileSync(join(folder, version, "flags.txt"), "utf8").trim();
  for (const [command, ...flags] of lines.split(/\r?\n/).map((line) => line.split(" "))) {
    const present = ecir(folder, [command, "--help"]).stdout.match(/(?<=^ {2})--[a-z0-9-]+/gm) ?? [];
    for (const flag of flags) if (!present.includes(flag)) yield `ecir ${command} has lost ${flag}`;
  }
}

/** A new column may only follow the released ones, since a program may read them by position. */
function* changesOfRun(folder, { run, writes = [], columns, count, last, tolerance = 1e-9 }) {
  for (const file of writes) rmSync(join(folder, "files", file), { force: true });
  const { status, stdout, stderr } = ecir(folder, [...run.split(" "), "--format", "csv"]);
  if (status !== 0) return yield `failed: ${stderr}`;
  for (const file of writes) if (!existsSync(join(folder, "files", file))) yield `did not write ${file}`;
  const [header, ...rows] = stdout.trim().split("\n");
  if (!`${header},`.startsWith(`${columns},`)) yield `has the columns ${header}, not ${columns}`;
  if (rows.length !== count) return yield `has ${rows.length} rows, not ${count}`;
  for (const [column, expected] of Object.entries(last)) {
    const found = rows.at(-1).split(",")[header.split(",").indexOf(column)];
    const isSame =
      typeof expected === "number" ? Math.abs(found - expected) <= tolerance * Math.abs(expected) : found === expected;
    if (!isSame) yield `ends with a ${column} of ${found}, not ${expected}`;
  }
}

export function* changedRuns(folder, version) {
  for (const job of JSON.parse(readFileSync(join(folder, version, "commands.json"), "utf8")))
    for (const change of changesOfRun(folder, job)) yield `ecir ${job.run}: ${change}`;
}
