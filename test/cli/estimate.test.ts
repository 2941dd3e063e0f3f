import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { example, workspace } from "./run.js";

const CURVES = example("curves.csv");

test("factors are estimated, drawn and saved as a base for a fit", { timeout: 60_000 }, () => {
  const { rows, path } = workspace();
  const found = rows("estimate", CURVES, "--factors", 2, "--shift", "-5%", "--out", "base.json", "--plot", "x.svg");
  const values = Object.fromEntries(found.map(({ parameter, value }) => [parameter, value]));
  const model = JSON.parse(readFileSync(path("base.json"), "utf8"));
  expect(model).toMatchObject({ version: 3, date: "2023-12-31", shift: -0.05 });
  expect(model.factors[1]).toMatchObject({
    x0: values.x2,
    kappa: values.kappa2,
    realWorld: { kappa: values.realWorldKappa2 },
  });
  expect(values.kappa1).toBeLessThan(values.kappa2);
  expect(values.rmseBp3M).toBeLessThan(6);
  expect(readFileSync(path("x.svg"), "utf8")).toContain("Factors, slowest first");
  for (const { missBp } of rows("fit", example("treasury.csv"), "--model", "base.json"))
    expect(Math.abs(missBp)).toBeLessThan(1e-6);
});

test("without --factors, a file of curves and the flags for one point to it", () => {
  const { refuses } = workspace();
  refuses(["estimate", CURVES], /whole curves, with --factors/);
  refuses(["estimate", CURVES, "--plot", "x.svg"], /--plot needs --factors/);
});
