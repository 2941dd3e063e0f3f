import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { describe, expect, it } from "vitest";
import { sampled } from "../long.js";
import { CLI, example, FLAGS, workspace } from "./run.js";

const PRICE = ["price", ...FLAGS];
const SIMULATE = ["simulate", ...FLAGS, "--horizon", "2", "--steps", "6"];
const FIT = ["fit", example("treasury.csv")];
const HISTORY = `date,rate (%)\n${Array.from({ length: 60 }, (_, n) => `${1950 + n}-01-01,${(4 + Math.sin(n / 2)).toFixed(2)}`).join("\n")}`;
const FILES = { "history.csv": HISTORY, "bonds.csv": `maturity\n${"5\n".repeat(100_000)}` };

function shellSpace(files = {}) {
  const space = workspace(files);
  const read = (name) => fs.readFileSync(space.path(name), "utf8");
  /** In the script, `ecir` is the command with `args`. Work that does not stop is killed, and has no status. */
  const shell = (script, args = PRICE) =>
    spawnSync(
      "bash",
      ["-o", "pipefail", "-c", `a=("$@"); ecir() { "\${a[@]}" "$@"; }; ${script}`, "-", process.execPath, CLI, ...args],
      {
        cwd: space.folder,
        encoding: "utf8",
        timeout: 100_000,
      },
    );
  /** Runs the command with nobody at the other end of standard output or standard error. */
  const unread = async (args) => {
    const child = spawn(process.execPath, [CLI, ...args], { cwd: space.folder, timeout: 100_000 });
    child.stdout.destroy();
    child.stderr.destroy();
    return (await once(child, "exit"))[0];
  };
  return { ...space, read, shell, unread };
}

describe("a closed pipe", () => {
  sampled([
    ["fit", [...FIT, "--out", "a.json", "--plot", "a.svg"]],
    ["fit to a pipe", [...FIT, "--out", "-", "--plot", "a.svg"]],
    ["estimate", ["estimate", "history.csv", "--out", "a.json"]],
    ["curve", ["curve", example("treasury.csv"), "--plot", "a.svg"]],
    ["price", [...PRICE, "--bonds", "bonds.csv", "--plot", "a.svg"]],
    ["value", ["value", example("trades.csv"), ...FLAGS, "--out", "a.csv"]],
    ["series", ["series", ...FLAGS, "--maturity", "5", "--plot", "a.svg"]],
    ["paper", ["paper", "--paths", "100", "--plot", "a.svg"]],
    ["simulate", [...SIMULATE, "--out", "a.csv"]],
    ["simulate to a pipe", [...SIMULATE, "--out", "-", "--plot", "a.svg"]],
  ])("does not cancel the files of %s", async (_, args) => {
    const names = args.filter((word) => word.startsWith("a."));
    const [open, closed] = [shellSpace(FILES), shellSpace({ ...FILES, [names[0]]: "old" })];
    expect(open.run(args).status).toBe(0);
    expect(await closed.unread(args)).toBe(0);
    for (const name of names) expect(closed.read(name) === open.read(name), name).toBe(true);
  });

  it("does not hide a refusal", async () => {
    expect(await shellSpace().unread([...PRICE, "--maturities", "-1"])).toBe(2);
  });
});

describe.skipIf(process.platform !== "linux")("output on Linux", () => {
  // None of these could finish.
  it.each([
    ["ecir --paths 1e9 --steps 360 --out - | head -2", SIMULATE],
    ["ecir --paths 1e9 --steps 360 --out /dev/stdout | head -2", SIMULATE],
    ["ecir --paths 1e9 --steps 360 --out /dev/fd/3 3>&1 | head -2", SIMULATE],
    ["ecir --bonds - < <(echo maturity; yes 5) | head -2", PRICE],
    ["ecir - < <(echo type,maturity; yes zero,5) | head -2", ["value", ...FLAGS]],
  ])("stops when nobody reads: %s", (script, args) => {
    const { status, stdout, stderr } = shellSpace().shell(script, args);
    expect({ status, stderr, lines: stdout.split("\n").length }).toEqual({ status: 0, stderr: "", lines: 3 });
  });

  it.each([
    "ecir --out /dev/stdout >> log",
    "ecir --out /dev/stderr 2>> log",
    "ecir --out /dev/fd/3 3>> log",
    "ecir --out /proc/self/fd/1 >> log",
    "ln -s /dev/stdout link; ecir --out link >> log",
    "{ echo old; ecir --out /dev/stdout; } > log",
    "ecir --out >(cat) | cat >> log",
    "mkfifo pipe; cat pipe >> log & ecir --out pipe; wait; test -p pipe",
  ])("adds to what is there: %s", (script) => {
    const { shell, read, run } = shellSpace({ log: "old\n" });
    expect(shell(script).status).toBe(0);
    expect(read("log")).toBe(`old\n${run(PRICE).stdout}`);
  });

  it("finishes a chart when the reader of a named pipe leaves", () => {
    const { shell, read } = shellSpace(FILES);
    expect(shell("mkfifo pipe; head -1 pipe & ecir --bonds bonds.csv --out pipe --plot a.svg").status).toBe(0);
    expect(read("a.svg")).toContain("</svg>");
  });

  it("refuses a descriptor that it was not given", () => {
    const { refuses, shell } = shellSpace({ log: "old" });
    for (const n of [3, 4, 5, 6, 7, 8, 99]) refuses([...PRICE, "--out", `/dev/fd/${n}`], /not open for writing/);
    expect(shell("ecir --out /dev/stdin < log").status).toBe(2);
  });

  it("reports a full standard output, but not a full standard error", () => {
    const { shell, read } = shellSpace();
    expect(shell("ecir > /dev/full")).toMatchObject({ status: 1, stderr: expect.stringMatching(/^error: .*no space/) });
    expect(shell("ecir --out m.json 2> /dev/full", FIT).status).toBe(0);
    expect(JSON.parse(read("m.json"))).toHaveProperty("r0");
  });

  it.each(["--out", "--plot"])("writes %s through links, and keeps them", (flag) => {
    const { shell, read, path, folder } = shellSpace({ short: "old", long: "old".repeat(1e5), real: "old" });
    const links = "ln short a.svg; ln long b.svg; ln -s real c.svg; ln -s absent d.svg";
    expect(shell(`${links}; for f in a b c d plain; do ecir ${flag} $f.svg || exit; done`).status).toBe(0);
    for (const name of ["short", "long", "real", "absent"]) expect(read(name), name).toBe(read("plain.svg"));
    for (const name of ["c.svg", "d.svg"]) expect(fs.lstatSync(path(name)).isSymbolicLink()).toBe(true);
    expect(fs.readdirSync(folder).filter((name) => name.startsWith("."))).toEqual([]);
  });

  it("leaves a linked file alone after a failure", () => {
    const { shell, read } = shellSpace({ old: "old", "bad.csv": `${FILES["bonds.csv"]}x` });
    expect(shell("ln old out; ecir --bonds bad.csv --out out").status).toBe(2);
    expect(read("old")).toBe("old");
  });

  it("keeps a file's mode and owner", () => {
    const { run, path, read } = shellSpace({ out: "old" });
    fs.chmodSync(path("out"), 0o640);
    if (process.getuid?.() === 0) fs.chownSync(path("out"), 1234, 5678);
    const { mode, uid, gid } = fs.statSync(path("out"));
    expect(run([...PRICE, "--out", "out"]).status).toBe(0);
    expect(fs.statSync(path("out"))).toMatchObject({ mode, uid, gid });
    expect(read("out")).toContain("maturity");
  });

  it("refuses a read-only file, a folder, a loop, and one file for two outputs", () => {
    const { refuses, shell, read, path } = shellSpace({ "kept.svg": "old", "a.svg": "old" });
    shell("chmod 444 kept.svg; ln -s loop loop; ln a.svg b; mkdir folder");
    for (const flag of ["--out", "--plot"]) refuses([...PRICE, flag, "kept.svg"], /kept.svg: it is read-only/);
    refuses([...PRICE, "--out", "loop"], /loop/);
    refuses([...PRICE, "--out", "folder"], /is a folder/);
    refuses([...PRICE, "--out", "new/"], /not the name of a file/);
    refuses([...PRICE, "--out", "b", "--plot", "a.svg"], /two outputs/);
    expect([read("kept.svg"), read("a.svg"), fs.existsSync(path("new"))]).toEqual(["old", "old", false]);
  });
});

it("takes /dev/stdout for -, so that no rows follow a model", () => {
  const { run } = workspace();
  const printed = (out) => run(["fit", example("treasury.csv"), "--out", out]).stdout;
  expect(printed("/dev/stdout")).toBe(printed("-"));
});
