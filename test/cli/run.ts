import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, onTestFinished } from "vitest";

export const CLI = resolve("dist/cli.js");
export const example = (name) => resolve("examples", name);
export const FLAGS = ["--r0", "3%", "--kappa", "0.3", "--theta", "0.04", "--sigma", "0.1"];

const USERS_TEXT = /(?<!`\w+: )"(?:[^"\\\n]|\\.)*"/g;
/** An option as a program would write it, such as `sheet` or `unit: "bp"`. */
const UNWORDED_OPTION = /`[a-z][\w.]*(: [^`]*)?`/;

/** A scratch folder with these files in it, and the built command to run there. */
export function workspace(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "ecir-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(
      join(folder, name),
      typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  }
  const run = (args, input = "") => {
    const options = { cwd: folder, input, encoding: "utf8", maxBuffer: 1e8 };
    const result = spawnSync(process.execPath, [CLI, ...args.map(String)], options);
    expect(result.stderr.replace(USERS_TEXT, ""), "an option was not worded as a flag").not.toMatch(UNWORDED_OPTION);
    return result;
  };
  const rows = (...args) => {
    const { status, stdout, stderr } = run([...args, "--format", "json"]);
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout);
  };
  const refuses = (args, message) => {
    const { status, stdout, stderr } = run(args);
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
  };
  return { folder, path: (name) => join(folder, name), run, rows, refuses };
}
