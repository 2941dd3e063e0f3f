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

/** In years: from a few days to far beyond the longest curve that is published, which runs for 150. */
const HORIZONS = { shortest: 0.01, longest: 1000 };

export const curveJobs = {
  curves(spec: ModelSpec, typed: { horizon: string }): Curves {
    const horizon = readField("horizon", typed.horizon, "time");
    checkTime("horizon", horizon, HORIZONS.shortest, HORIZONS.longest);
    const model = createModel(spec);
    const maturities = [...STANDARD_TERMS.filter((term) => term < horizon), horizon];
    return {
      rates: curvePanel(discountCurve(model, { horizon })),
      rows: maturities.map((maturity) => bondPrice(model, { maturity })),
      coefficients: coefficientPanels(model, horizon),
    };
  },
};
