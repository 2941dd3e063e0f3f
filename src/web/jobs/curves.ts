import { discountCurve } from "../../bond/curve.js";
import { type BondPrice, bondPrice, STANDARD_TERMS } from "../../bond/price.js";
import { coefficientPanels } from "../../charts/coefficients.js";
import { curvePanel } from "../../charts/curve.js";
import type { ChartPanel } from "../../charts/figure.js";
import { checkTime } from "../../diagnostics/checks.js";
import { createModel } from "../../model/model.js";
import type { ModelSpec } from "../../model/spec.js";
import { readField } from "../draft.js";

export interface Curves {
  readonly rows: readonly BondPrice[];
  readonly rates: ChartPanel;
  readonly coefficients: readonly ChartPanel[];
}

export const curveJobs = {
  curves(spec: ModelSpec, typed: { horizon: string }): Curves {
    const horizon = readField("horizon", typed.horizon, "time");
    checkTime("horizon", horizon, 0.01, 1000);
    const model = createModel(spec);
    const maturities = [...STANDARD_TERMS.filter((term) => term < horizon), horizon];
    return {
      rates: curvePanel(discountCurve(model, { horizon })),
      rows: maturities.map((maturity) => bondPrice(model, { maturity })),
      coefficients: coefficientPanels(model, horizon),
    };
  },
};
