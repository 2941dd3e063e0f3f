import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { asyncBufferFromFile, parquetReadObjects } from "hyparquet";
import { describe, expect, it } from "vitest";
import { createModel, simulate } from "../../src/index.js";
import { BASE, expectNear } from "../support.js";
import { CLI, FLAGS, workspace } from "./run.js";

const JOB = ["simulate", ...FLAGS, "--horizon", 2, "--steps", 6];

describe("ecir simulate", () => {
  it("prints what the library returns, and draws it", () => {
    const { rows, path } = workspace();
    const expected = simulate(createModel(BASE), { horizon: 2, steps: 6, paths: 40_000 }).rows;
    expect(rows(...JOB, "--paths", 40_000, "--threads", 2, "--plot", "fan.svg")).toEqual(expected);
    expect(readFileSync(path("fan.svg"), "utf8")).toContain("25% to 75%");
  });

  it.each(["csv", "parquet"])("writes the same %s bytes on any number of threads", (extension) => {
    const { rows, path } = workspace();
    const [one, three] = [1, 3].map((threads) => {
      const summary = rows(...JOB, "--paths", 5000, "--threads", threads, "--out", `${threads}.${extension}`);
      return { summary, bytes: readFileSync(path(`${threads}.${extension}`), "latin1") };
    });
    expect(three.bytes === one.bytes).toBe(true);
    expect(three.summary).toEqual(one.summary);
  });

  it("writes slices that join up", () => {
    const { run } = workspace();
    const slice = (first, count) => run([...JOB, "--first-path", first, "--paths", count, "--out", "-"]).stdout;
    expect(slice(0, 3) + slice(3, 1200).replace(/.*\n/, "")).toBe(slice(0, 1203));
  });

  it("writes the same numbers to Parquet as to CSV", async () => {
    const { rows, path } = workspace();
    for (const name of ["s.csv", "s.parquet"]) rows(...JOB, "--paths", 1500, "--tenors", "6M,10", "--out", name);
    const table = await parquetReadObjects({ file: await asyncBufferFromFile(path("s.parquet")) });
    const lines = [Object.keys(table[0]), ...table.map(Object.values)].map((cells) => `${cells}\n`);
    expect(lines[0]).toBe("path,time,shortRate,discount,zeroRate6M,zeroRate10Y\n");
    expect(lines.join("") === readFileSync(path("s.csv"), "utf8")).toBe(true);
  });

  it.skipIf(process.platform === "win32")("leaves no file after Ctrl-C", async () => {
    const { folder } = workspace();
    const child = spawn(process.execPath, [CLI, ...JOB.map(String), "--paths", "1e7", "--out", "s.csv"], {
      cwd: folder,
    });
    const isWriting = () =>
      readdirSync(folder).some((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.size > 0);
    while (!isWriting()) await sleep(20);
    child.kill("SIGINT");
    await once(child, "exit");
    expect(readdirSync(folder)).toEqual([]);
  });

  it.skipIf(!existsSync("/dev/full"))("reports a full disk, and keeps none of its output", () => {
    const { run, folder } = workspace();
    const { status, stderr } = run([...JOB, "--out", "/dev/full", "--plot", "fan.svg"]);
    expect({ status, files: readdirSync(folder) }).toEqual({ status: 1, files: [] });
    expect(stderr).toMatch(/no space left/);
  });

  it("refuses flags that make no sense", () => {
    const { refuses } = workspace();
    refuses([...JOB, "--tenors", "1"], /needs --out/);
    refuses([...JOB, "--antithetic", "--paths", "3"], /even/);
    refuses([...JOB, "--threads", "0"], /threads/);
    refuses(["price", ...FLAGS, "--paths", "10"], /monte-carlo/);
  });

  it("prices by Monte Carlo, with the standard error", () => {
    const { rows } = workspace();
    const [exact] = rows("price", ...FLAGS, "--maturities", 5);
    const [estimate] = rows("price", ...FLAGS, "--maturities", 5, "--method", "monte-carlo", "--antithetic");
    expectNear(estimate.price, exact.price, 4 * estimate.standardError);
    expect(estimate.errorEstimate).toBe(estimate.standardError);
  });
});
