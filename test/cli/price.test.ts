import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectRelative } from "../support.js";
import { example, FLAGS, workspace } from "./run.js";

test("prices from flags, a file, or standard input", () => {
  const { rows, run } = workspace();
  const [, row] = rows("price", ...FLAGS, "--maturities", "6M,10Y");
  expect(Object.keys(row)).toEqual(["maturity", "price", "zeroRate", "forwardRate", "A", "B", "errorEstimate"]);
  expectRelative(row.price, 0.6988621164763035, 1e-14);
  expectRelative(
    rows("price", example("paper.json"), "--at", 0.8, "--rate", 0.5, "--maturities", 1)[0].price,
    0.9020773844170235,
    1e-14,
  );
  expect(run(["price", "-", "--maturities", "10"], readFileSync(example("smooth.json"))).stdout).toMatch(
    "0.663045136931",
  );
});

test("writes a file and a chart", () => {
  const { run, path } = workspace();
  expect(
    run(["price", ...FLAGS, "--bonds", "-", "--out", "p.csv", "--plot", "p.svg"], "id,maturity\n=1+1,5").status,
  ).toBe(0);
  expect(readFileSync(path("p.csv"), "utf8")).toMatch(/^id,maturity,price.*\n'=1\+1,5,0.84234615161573/);
  expect(readFileSync(path("p.svg"), "utf8")).toMatch(
    /^<svg [^>]*xmlns="http:\/\/www.w3.org\/2000\/svg".*Forward rate/s,
  );
});

test("a bad row, however late, leaves the old output as it was", () => {
  const { refuses, folder, path } = workspace({ "b.csv": `maturity\n${"1.5\n".repeat(50_000)}x\n`, "p.csv": "old" });
  refuses(["price", ...FLAGS, "--bonds", "b.csv", "--out", "p.csv"], /b.csv: line 50002, column 1/);
  expect(readdirSync(folder)).toEqual(["b.csv", "p.csv"]);
  expect(readFileSync(path("p.csv"), "utf8")).toBe("old");
});

test.each([
  [["price"], /give a model file/],
  [["price", "none.json"], /none.json: cannot read it: no such file/],
  [["price", "."], /it is a folder/],
  [["price", ...FLAGS, "--maturities", "1,,2"], /Expected years/],
  [["price", ...FLAGS, "--sigma", "0.1*"], /sigma: .*position 5/],
  [["price", ...FLAGS, "--out", "no/p.csv"], /cannot write no\/p.csv/],
  [["price", ...FLAGS, "--bonds", "b.csv", "--out", "b.csv"], /is an input/],
  [["price", ...FLAGS, "--plot", "p.png"], /\.svg/],
  [["prise"], /Did you mean price/],
])("refuses %j", (args, message) => {
  workspace({ "b.csv": "maturity\n1" }).refuses(args, message);
});

test("warns on standard error of percentages and of underflow", () => {
  const { status, stderr } = workspace().run(["price", ...FLAGS, "--r0", "3.5", "--theta", "4", "--maturities", "500"]);
  expect(status).toBe(0);
  expect(stderr).toMatch(/r0 = 3.5 means 350%.*too small for a double/s);
});
