import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { long } from "../long.js";
import { example, FLAGS, workspace } from "./run.js";

const BOOK = ["value", ...FLAGS, example("trades.csv"), "--risk"];

long("prints the columns that are named, in their order, in every format", () => {
  const { run, rows } = workspace();
  const all = rows(...BOOK);
  const chosen = [...BOOK, "--columns", "DV01, id", "--columns", "id"];
  expect(rows(...chosen).map(Object.entries)).toEqual(all.map(({ dv01, id }) => Object.entries({ dv01, id })));
  expect(run([...chosen, "--format", "csv"]).stdout).toBe(
    `dv01,id\n${all.map(({ dv01, id }) => `${dv01},${id}\n`).join("")}`,
  );
  expect(run(chosen).stdout).toMatch(/^ +dv01 {2}id\n/);
});

it("lists the known columns for an unknown one", () => {
  const { refuses } = workspace();
  refuses([...BOOK, "--columns", "id,pv"], /--columns names "pv", but these rows have only id, value, errorEstimate/);
  refuses([...BOOK, "--columns", "id,"], /names with commas between/);
});

const SAMPLED = ["price", ...FLAGS, "--method", "monte-carlo"];
const RISK = ["--risk", "--total", "--key-rates", "2,5", "--vega-buckets", "1,5", "--date", "2025-09-26"];
const SIMULATE = ["simulate", ...FLAGS, "--horizon", 1];

// Each job would otherwise run for hours, or fail later with another message.
it.each([
  [[...SIMULATE, "--paths", 2e9, "--plot", "fan.svg"]],
  [[...SAMPLED, "--paths", 2e9, "--out", "out.xlsx"]],
  [["paper", "--paths", 2e9, "--out", "out.csv"]],
  [["value", ...FLAGS, "bad.csv", "--out", "out.csv"]],
  [["estimate", "bad.csv", "--factors", 2, "--out", "out.json"]],
  [["fit", example("treasury.csv"), "--volatilities", "bad.csv", "--out", "out.json"]],
])("refuses a mistyped column before the work of %j", (job) => {
  const { refuses, folder } = workspace({ "bad.csv": "type,maturity\nzero,soon\n" });
  refuses([...job, "--columns", "prise"], /--columns names "prise"/);
  expect(readdirSync(folder)).toEqual(["bad.csv"]);
});

it.each([
  [[...SIMULATE, "--paths", 10, "--measure", "real-world", "--real-world-kappa", 0.4]],
  [[...SAMPLED, "--paths", 10, "--bonds", example("bonds.csv")]],
  [["paper", "--paths", 10]],
  [["value", example("factors.json"), "book.csv", ...RISK]],
  [["value", ...FLAGS, example("book.csv"), ...RISK]],
  [["value", ...FLAGS, example("book.csv"), "--cash-flows", "--date", "2025-09-26"]],
  [["estimate", example("curves.csv"), "--factors", 1]],
  [["fit", example("treasury.csv"), "--volatilities", example("volatilities.csv")]],
])("accepts every column of %j", (job) => {
  const { run } = workspace({ "book.csv": "type,start,maturity,strike,frequency\ncap,1,2,ATM,1\n" });
  const header = (...flags) => run([...job, "--format", "csv", ...flags]).stdout.split("\n")[0];
  const all = header();
  expect(all).toContain(",");
  expect(header("--columns", all)).toBe(all);
});

it("shows a later bond's simulated rate only to the error over its own term", () => {
  const { run } = workspace({ "bonds.csv": "maturity,at,rate\n30,29.9,0.03\n" });
  const shown = (...bond) => run([...SAMPLED, "--paths", 1000, "--columns", "zeroRate", ...bond]).stdout;
  // The price's error is about 1e-5, and so the rate's is 1e-4.
  const fromFlags = shown("--at", 29.9, "--rate", 0.03, "--maturities", 30);
  expect(fromFlags).toMatch(/^ *zeroRate\n +0\.0\d{3,4}\n$/);
  expect(shown("--bonds", "bonds.csv")).toBe(fromFlags);
});

it("chooses the columns of a scenario file", () => {
  const { run, refuses } = workspace();
  const job = ["simulate", ...FLAGS, "--horizon", 1, "--paths", 2, "--tenors", 10, "--out", "-"];
  const cells = (args) =>
    run(args)
      .stdout.trim()
      .split("\n")
      .map((line) => line.split(","));
  expect(cells([...job, "--columns", "zeroRate10Y,discount"])).toEqual(
    cells(job).map(([path, time, , discount, rate]) => [path, time, rate, discount]),
  );
  refuses([...job, "--columns", "meanRate"], /only path, time, shortRate, discount, zeroRate10Y/);
});

it("pipes a curve's table into fit without loss", () => {
  const { run, rows } = workspace();
  const curve = ["curve", example("treasury.csv")];
  const fitted = JSON.parse(run(["fit", "-", "--format", "json"], run(curve).stdout).stdout);
  for (const [n, { zeroRate }] of rows(...curve).entries()) expect(fitted[n].fitted).toBeCloseTo(zeroRate, 11);
});
