import { readdirSync, readFileSync } from "node:fs";
import { parquetReadObjects } from "hyparquet";
import { describe, expect, it } from "vitest";
import { exposureChart } from "../../src/charts/index.js";
import { long } from "../long.js";
import { expectNear } from "../support.js";
import { FLAGS, workspace } from "./run.js";

const SWAP = { type: "swap", right: "payer", start: 0, maturity: 3, strike: 0.035, frequency: 1 };
const FILES = {
  "t.json": [
    { id: "zero", type: "zero", maturity: 2, counterparty: "Zürich" },
    { id: "swap", ...SWAP, counterparty: "=B, Ltd" },
    {
      id: "option",
      type: "swaption",
      right: "payer",
      expiry: 1,
      exercise: "bermudan",
      maturity: 3,
      strike: 0.035,
      frequency: 1,
      counterparty: "=B, Ltd",
    },
  ],
};
const PATHS = [...FLAGS, "--horizon", 3, "--every", 4, "--seed", 7];
const EXPOSURE = ["exposure", "t.json", ...PATHS];
const linesOf = (text) => text.trimEnd().split("\n").slice(1);

describe("ecir exposure", () => {
  it("writes rows that join the scenario file, path by path", () => {
    const { run } = workspace(FILES);
    const print = (...args) => linesOf(run([...args, "--paths", 20, "--out", "-"]).stdout);
    const scenarios = print("simulate", ...PATHS, "--tenors", 1).map((line) => line.split(","));
    const lines = print(...EXPOSURE);
    const zeros = lines.filter((line) => line.includes("Zürich")).map((line) => line.split(","));
    expect(zeros.map((cells) => cells.slice(0, 2))).toEqual(scenarios.map((cells) => cells.slice(0, 2)));
    expect(lines.filter((line) => line.includes(`,"'=B, Ltd",`))).toHaveLength(zeros.length);
    for (const [n, [, time, , value, payments]] of zeros.entries()) {
      // A year before it pays, the bond is worth what that path's one-year yield says.
      if (time === "1") expectNear(Number(value), Math.exp(-scenarios[n][4]), 1e-9);
      expect(Number(payments)).toBe(time === "2" ? 1 : 0);
    }
  }, 60_000);

  long(
    "gives the same on any number of threads, in a slice, and as Parquet",
    async () => {
      const { run, path } = workspace(FILES);
      const write = (out, ...args) => {
        const { status, stdout, stderr } = run([...EXPOSURE, "--format", "csv", "--out", out, ...args]);
        expect(status, stderr).toBe(0);
        return { stdout, file: readFileSync(path(out), "utf8") };
      };
      const one = write("one.csv", "--paths", 1500, "--threads", 1);
      expect(write("three.csv", "--paths", 1500, "--threads", 3)).toEqual(one);
      const slice = linesOf(one.file).filter((line) => /^70[1-3],/.test(line));
      expect(linesOf(write("slice.csv", "--first-path", 701, "--paths", 3).file)).toEqual(slice);
      write("slice.parquet", "--first-path", 701, "--paths", 3);
      const rows = await parquetReadObjects({ file: new Uint8Array(readFileSync(path("slice.parquet"))).buffer });
      const asLine = (row) => Object.values(row).join(",").replace("=B, Ltd", `"'=B, Ltd"`);
      expect(rows.map(asLine)).toEqual(slice);
    },
    60_000,
  );

  long(
    "refuses what it cannot do, and leaves no file",
    () => {
      const { refuses, folder } = workspace({ "t.json": [SWAP, { id: "odd", type: "future" }] });
      refuses([...EXPOSURE, "--shares"], /needs --credit/);
      refuses([...EXPOSURE, "--out", "v.xlsx"], /\.csv or \.parquet/);
      refuses([...EXPOSURE, "--out", "v.csv", "--plot", "v.svg"], /odd/);
      expect(readdirSync(folder)).toEqual(["t.json"]);
    },
    60_000,
  );
});

it("draws the five largest of many counterparties, with their names as text", () => {
  const rows = [1, 2, 3, 4, 5, 6, 7].flatMap((n) =>
    [0, 1].map((time) => ({ counterparty: `<N${n}>`, time, meanValue: n * time, pfe: 1e6 * n * time })),
  );
  const svg = exposureChart({ rows });
  for (const text of ["the largest 5 of 7", "PFE (millions)", "Mean value", "&lt;N3"]) expect(svg).toContain(text);
  expect(svg).not.toMatch(/N2|<N|CVA|NaN/);
});
