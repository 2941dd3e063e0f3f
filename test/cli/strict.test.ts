import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { CLI, example, FLAGS, workspace } from "./run.js";

/** 300% a year. */
const DOUBTFUL = [...FLAGS, "--r0", "3"];

it("does the same work under --strict, and exits with 3 after a warning", () => {
  const { run, path } = workspace();
  const plain = run(["price", ...DOUBTFUL, "--format", "csv"]);
  const strict = run(["price", ...DOUBTFUL, "--strict", "--out", "prices.csv"]);
  expect([plain.status, strict.status]).toEqual([0, 3]);
  expect(strict.stderr).toMatch(/^warning: r0 = 3 means 300%/);
  expect(strict.stderr).toBe(plain.stderr);
  expect(readFileSync(path("prices.csv"), "utf8")).toBe(plain.stdout);
});

it("does not count a note, and keeps the status of an error", () => {
  const { run, refuses } = workspace();
  const { status, stderr } = run(["curve", example("treasury.csv"), "--strict"]);
  expect(stderr).toMatch(/^note: /);
  expect(status).toBe(0);
  refuses(["price", ...DOUBTFUL, "--maturities", "-1", "--strict"], /^warning: .*\nerror: /s);
});

it("counts a warning about a file", () => {
  const { run } = workspace({ "book.csv": "id,type,maturity\nA,zero,5Y\nB,zero,soon\n" });
  const { status, stdout } = run(["value", ...FLAGS, "book.csv", "--keep-going", "--strict", "--format", "csv"]);
  expect(stdout).toMatch(/^A,/m);
  expect(status).toBe(3);
});

it("gives the page's server that status when it is stopped", async () => {
  const server = spawn(process.execPath, [CLI, "ui", ...DOUBTFUL, "--strict"]);
  onTestFinished(() => void server.kill());
  const [address] = await once(server.stdout, "data");
  // Once it answers, it has finished starting.
  await fetch(String(address).trim());
  server.kill("SIGINT");
  expect((await once(server, "exit"))[0]).toBe(3);
});
