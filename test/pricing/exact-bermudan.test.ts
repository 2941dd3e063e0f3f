import { expect } from "vitest";
import { createModel, valueTrade } from "../../src/index.js";
import { sampled } from "../long.js";
import { expectNear, steps } from "../support.js";
import { exactBermudan } from "./exact-bermudan.js";

const BERMUDAN = { type: "swaption", exercise: "bermudan", expiry: 1 / 12, maturity: 5 + 1 / 12, frequency: 2 };

sampled([
  ["payer", 0.055, 0, 1e-5, 2e-11],
  ["receiver", 0.042, 0.004, 1e-5, 1e-8],
  ["payer", 0.04, 0.02, 3e-3, 1e-8],
])("matches exact quadrature where σ drops sharply: a %s at %f from x = %f", (right, strike, x0, drift, tolerance) => {
  const spec = {
    r0: 0.04,
    kappa: 0.7,
    sigma: steps([0, 3], [0.34, 0.03]),
    drift: steps([0, 3], [7 * drift, drift]),
    shift: { forwards: 0.04, x0 },
  };
  const trade = { ...BERMUDAN, right, strike };
  const { value, errorEstimate } = valueTrade(createModel(spec), trade);
  expectNear(value, exactBermudan(spec, trade, 2.5), tolerance);
  expect(errorEstimate).toBeGreaterThan(tolerance);
  expect(errorEstimate).toBeLessThan(5e-7);
});
