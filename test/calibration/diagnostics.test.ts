import { expect, test } from "vitest";
import type { Diagnostic } from "../../src/diagnostics/diagnostic.js";
import { createModel, estimateModel, fitCurve, simulate, simulatePaths } from "../../src/index.js";

const quotes = [
  { maturity: 1, quote: 0.06 },
  { maturity: 2, quote: 0.02 },
  { maturity: 10, quote: 0.04 },
];
const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
const kinds = (diagnostics) => diagnostics.map(({ severity, code }) => `${severity} ${code}`);

test("a fit says what it assumed, and keeps its notes out of the warnings", () => {
  const { diagnostics, warnings } = fitCurve({ quoteType: "zero", quotes }, { mode: "no-shift" });
  expect(kinds(diagnostics)).toEqual(["note assumed", "note result", "warning poor-fit"]);
  expect(diagnostics[0].parts).toContainEqual({ kind: "command", name: "estimate", values: [] });
  expect(warnings).toEqual([diagnostics[2].message]);
});

test("an estimate names the option that would keep the rates it left out", () => {
  const [{ times, shortRates }] = simulatePaths(model, { horizon: 30, paths: 1 });
  const { diagnostics } = estimateModel({ times, rates: shortRates.with(5, -0.01) });
  expect(kinds(diagnostics)).toEqual(["note result", "warning left-out"]);
  expect(diagnostics[1].parts).toContainEqual({ kind: "option", name: "shift", values: [] });
});

test("paths give their listeners what a summary holds", () => {
  const options = { horizon: 1, paths: 100, measure: "real-world", realWorldTheta: 4 } as const;
  const [heard, warnings]: [Diagnostic[], string[]] = [[], []];
  simulatePaths(model, { ...options, onDiagnostic: (one) => heard.push(one), onWarning: (one) => warnings.push(one) });
  expect(kinds(heard)).toEqual(["note result", "note result", "warning unrealistic", "warning unit"]);
  expect(simulate(model, options)).toMatchObject({
    diagnostics: heard,
    warnings,
    notes: heard.slice(0, 2).map(({ message }) => message),
  });
});
