import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { FLAGS, workspace } from "./run.js";

const MODEL = {
  factors: [
    { x0: 0.03, kappa: 0.1, theta: 0.04, sigma: 0.05, realWorld: { kappa: 0.3 } },
    { x0: 0.01, kappa: 0.5, theta: 0.015, sigma: 0.1 },
  ],
  shift: -0.02,
};
const JOB = ["simulate", "m.json", "--horizon", 2, "--every", 12, "--measure", "real-world", "--tenors", "6M,10"];
const cells = (path) =>
  readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));

it("writes the same numbers wide, on two threads, as long", () => {
  const { run, path, folder } = workspace({ "m.json": MODEL });
  const job = [...JOB, "--paths", 1100, "--yields", "par", "--yield-floor", "2%,0.2", "--factor-columns"];
  const { stderr } = run([...job, "--out", "long.csv"]);
  expect(stderr).toMatch(/prices nothing.*\n.*factor 2 has no realWorld/);
  expect(stderr).not.toMatch(/warning/);
  expect(run([...job, "--layout", "wide", "--threads", 2, "--out", "set.csv"]).status).toBe(0);
  const [header, ...long] = cells(path("long.csv"));
  const names = ["shortRate", "discount", "flooredParYieldSemiannual6M", "flooredParYieldSemiannual10Y", "x1", "x2"];
  expect(header).toEqual(["path", "time", ...names]);
  expect(readdirSync(folder)).toHaveLength(2 + names.length);
  for (const [i, name] of names.entries()) {
    const rows = Array.from({ length: 1100 }, (_, n) => [
      `${n}`,
      ...long.slice(3 * n, 3 * n + 3).map((row) => row[2 + i]),
    ]);
    expect(cells(path(`set-${name}.csv`))).toEqual([["path", "0", "1", "2"], ...rows]);
  }
});

it("writes every wide file or none", () => {
  const { run, path, folder } = workspace({ "m.json": MODEL });
  mkdirSync(path("set-zeroRate10Y.csv"));
  expect(run([...JOB, "--layout", "wide", "--out", "set.csv"]).status).not.toBe(0);
  expect(readdirSync(folder).sort()).toEqual(["m.json", "set-zeroRate10Y.csv"]);
});

it("takes one factor's real-world parameters as flags", () => {
  const { rows } = workspace();
  const moved = ["--measure", "real-world", "--real-world-kappa", 1, "--real-world-theta", "2%"];
  const last = (...flags) => rows("simulate", ...FLAGS, "--horizon", 1, "--paths", 100, ...flags).at(-1);
  const [real, same] = [last(...moved), last("--kappa", 1, "--theta", "2%")];
  expect(real.meanRate).toBe(same.meanRate);
  expect(real.expectedDiscount).toBeCloseTo(same.bondPrice, 13);
});

it("refuses flags that would do nothing, or mislead", () => {
  const { refuses } = workspace({ "m.json": MODEL });
  refuses([...JOB, "--layout", "wide", "--out", "-"], /a \.csv name/);
  refuses([...JOB, "--layout", "wide", "--out", "set.parquet"], /a \.csv name/);
  refuses([...JOB, "--yield-floor", "1%", "--out", "set.csv"], /a threshold and a fraction/);
  refuses(["simulate", "m.json", "--horizon", 1, "--factor-columns"], /--factor-columns .* needs --out/);
  refuses(["simulate", ...FLAGS, "--horizon", 1, "--measure", "real-world"], /give --real-world-kappa/);
});

it.each(["csv", "parquet"])("writes the same bytes of %s on any number of threads", (extension) => {
  const { run, path } = workspace({ "m.json": MODEL });
  const [one, three] = [1, 3].map((threads) => {
    const name = `${threads}.${extension}`;
    expect(run([...JOB, "--paths", 20_001, "--threads", threads, "--out", name]).status).toBe(0);
    return readFileSync(path(name));
  });
  expect(one.equals(three)).toBe(true);
});

it("rounds every column but the path to --decimals", () => {
  const { run, path } = workspace({ "m.json": MODEL });
  const job = [...JOB, "--paths", 50];
  run([...job, "--out", "full.csv"]);
  run([...job, "--out", "short.csv", "--decimals", 6]);
  run([...job, "--out", "set.csv", "--decimals", 6, "--layout", "wide"]);
  const [header, ...full] = cells(path("full.csv"));
  const rounded = full.map(([index, ...rest]) => [index, ...rest.map((cell) => Number(cell).toFixed(6))]);
  expect(cells(path("short.csv"))).toEqual([header, ...rounded]);
  expect(cells(path("set-discount.csv")).slice(0, 2)).toEqual([
    ["path", ...rounded.slice(0, 3).map((row) => row[1])],
    ["0", ...rounded.slice(0, 3).map((row) => row[3])],
  ]);
});

it("says where --decimals does nothing, or merges times", () => {
  const { run, refuses } = workspace();
  const job = ["simulate", ...FLAGS, "--horizon", 1, "--paths", 4];
  refuses([...job, "--out", "a.parquet", "--decimals", 6], /--decimals is for CSV/);
  refuses([...job, "--out", "a.csv", "--decimals", 21], /decimals.*0 to 20/);
  refuses(["price", ...FLAGS, "--decimals", 6], /--decimals is for CSV/);
  expect(run([...job, "--out", "a.csv", "--decimals", 0]).stderr).toMatch(/several times as 0;/);
  expect(run(["price", ...FLAGS, "--maturities", 0, "--decimals", 1, "--format", "csv"]).stdout).toMatch(/,0\.0,0\.0,/);
});

it.each([
  ["--out", "set.parquet", "--threads", 2],
  ["--out", "set.csv", "--pick", 5],
])("summarises every path beside a file: %s %s %s", (...flags) => {
  const { rows } = workspace({ "m.json": MODEL });
  const job = ["simulate", "m.json", "--horizon", 2, "--every", 12, "--paths", 1500];
  const close = (row) =>
    Object.fromEntries(Object.entries(row).map(([name, value]) => [name, expect.closeTo(value, 13)]));
  expect(rows(...job, ...flags)).toEqual(rows(...job).map(close));
});
