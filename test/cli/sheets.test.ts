import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { expect, it } from "vitest";
import { createModel } from "../../src/index.js";
import { priceBondFile } from "../../src/io/index.js";
import { checkSheetSize } from "../../src/io/write/sheet-limits.js";
import { long } from "../long.js";
import { example, FLAGS, workspace } from "./run.js";

const xmlOf = (path) => strFromU8(unzipSync(readFileSync(path))["xl/worksheets/sheet1.xml"]);
const numbersOf = (path) => [...xmlOf(path).matchAll(/<v>(.*?)<\/v>/g)].map(([, number]) => Number(number));
const csvNumbers = (path) => readFileSync(path, "utf8").trim().split(/[,\n]/).map(Number).filter(Number.isFinite);
const JOB = ["simulate", ...FLAGS, "--horizon", 3, "--paths", 70, "--first-path", 5, "--tenors", 10];

it("writes ids as text, and reads them back with every digit of the numbers", async () => {
  const ids = ["=1+1", "007", "<b>&amp;", "_x0041_", "a\u0001b", "国債 😀", "2025-01-02"];
  const bonds = `id,maturity\n${ids.map((id, n) => `${id},${(n + 1) / 3}`).join("\n")}\n`;
  const { run, rows, path } = workspace({ "bonds.csv": bonds });
  const job = ["price", ...FLAGS, "--bonds", "bonds.csv"];
  expect(run([...job, "--out", "p.XLSX"]).status).toBe(0);
  expect(xmlOf(path("p.XLSX"))).not.toMatch(/<f[ >]/);
  const expected = rows(...job);
  expect(numbersOf(path("p.XLSX"))).toEqual(expected.flatMap(({ id, ...numbers }) => Object.values(numbers)));
  const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
  const read = [];
  for await (const batch of priceBondFile(model, readFileSync(path("p.XLSX")))) read.push(...batch);
  expect(read.map(({ id, maturity }) => [id, maturity])).toEqual(ids.map((id, n) => [id, (n + 1) / 3]));
});

it("writes a curve, with its date, that fits as its CSV does", () => {
  const { run } = workspace();
  const [sheet, text] = ["c.xlsx", "c.csv"].map((name) => {
    run(["curve", example("treasury.csv"), "--out", name]);
    return JSON.parse(run(["fit", name, "--out", "-"]).stdout);
  });
  expect(sheet.date).toBe("2025-09-26");
  expect(sheet).toEqual(text);
});

it.each([
  ["long", "s"],
  ["wide", "s-zeroRate10Y"],
])("writes the same %s scenarios as to CSV", (layout, name) => {
  const { rows, path } = workspace();
  for (const out of ["s.csv", "s.xlsx"]) rows(...JOB, "--layout", layout, "--out", out);
  expect(numbersOf(path(`${name}.xlsx`))).toEqual(csvNumbers(path(`${name}.csv`)));
});

long(
  "refuses what no sheet holds, and leaves the folder as it was",
  () => {
    const { refuses, folder, path } = workspace({
      "old.xlsx": "old",
      "long.csv": `id,maturity\n${"x".repeat(40_000)},1`,
    });
    const out = ["--out", "old.xlsx"];
    refuses(["simulate", ...FLAGS, "--horizon", 30, ...out], /1,048,575 rows.* needs 3,610,000; write a \.csv/);
    refuses(["simulate", ...FLAGS, "--horizon", 1, "--steps", 16_383, "--layout", "wide", ...out], /16,384 columns/);
    refuses(["price", ...FLAGS, "--bonds", "long.csv", ...out], /32,767 characters/);
    refuses(["price", ...FLAGS, "--format", "csv", ...out], /takes no --format/);
    writeFileSync(path("long.csv"), `maturity\n${"1\n".repeat(1_048_576)}`);
    refuses(["price", ...FLAGS, "--bonds", "long.csv", ...out], /1,048,575 rows/);
    expect(readdirSync(folder).sort()).toEqual(["long.csv", "old.xlsx"]);
    expect(readFileSync(path("old.xlsx"), "utf8")).toBe("old");
    expect(() => checkSheetSize(1_048_575, 8)).not.toThrow();
  },
  60_000,
);
