// A contract with options, along the paths: its sure payments, its options that stand alone, and its early rights.

import { type Diagnostic, note, warning } from "../../../diagnostics/diagnostic.js";
import { EcirError } from "../../../diagnostics/errors.js";
import { LAST_THINNED_LEVEL, thinningOf } from "../../../pricing/grid/thinning.js";
import { europeansOf, needsGrid } from "../../../pricing/price-contract.js";
import type { Contract } from "../../../trades/contract.js";
import type { PlanSetting, RightsOnPaths } from "../plug.js";
import { type EarlyPlan, planEarly } from "./early.js";
import { EarlyOnPaths } from "./early-paths.js";
import { Holdings, type Stream, streamOf } from "./holdings.js";
import { MAX_FACTORS } from "./pass.js";
import { planStrip, type StripPlan } from "./strip.js";
import { StripOnPaths } from "./strip-paths.js";

export interface RightsPlan {
  readonly sure: Stream | undefined;
  readonly strip: StripPlan | undefined;
  readonly early: EarlyPlan | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

/** Two basis points of the notional, which is about the sampling error of an option's exposure on 10,000 paths. */
const NOTABLE_ERROR = 2e-4;

const THINNED = note("approximation", "a right that holds on any day is weighed about every fifth day along the paths");
const IN_ARREARS = note(
  "approximation",
  "after today, a caplet in arrears is valued on a gamma law with the mean, variance and skew of its period's rate",
);
const MANY_FACTORS = note(
  "approximation",
  `with over ${MAX_FACTORS} factors, an option's value after today is from a gamma law with the mean, variance and skew of its underlying`,
);
const USED_TODAY = warning(
  "result",
  "a right is worth using today, so every path uses it, and what it pays today is left out of the value at time 0",
);

export function planRights(setting: PlanSetting, contract: Contract): RightsPlan {
  const { length } = setting.market.factors;
  const hasGrid = length <= MAX_FACTORS;
  if (!hasGrid && needsGrid(contract)) {
    const limit = `Bermudan swaptions and callable bonds are followed along the paths with up to ${MAX_FACTORS} factors`;
    throw new EcirError("unsupported", `${limit}, and the model has ${length}`);
  }
  const { payments, growthOptions = [], terminations = [] } = contract;
  const europeans = europeansOf(contract);
  const thinned = thinningOf(contract)?.(LAST_THINNED_LEVEL);
  const strip = europeans.length + growthOptions.length > 0 ? planStrip(setting, europeans, growthOptions) : undefined;
  const early = needsGrid(contract) ? planEarly(setting, contract, thinned ?? contract) : undefined;
  const diagnostics = [...(thinned ? [THINNED] : []), ...(growthOptions.length > 0 ? [IN_ARREARS] : [])];
  if (!hasGrid) diagnostics.push(MANY_FACTORS);
  if (early?.isUsedToday) diagnostics.push(USED_TODAY);
  const error = (strip?.error ?? 0) + (early?.error ?? 0);
  if (!(error <= NOTABLE_ERROR)) {
    const size = `${error.toPrecision(2)} of the notional`;
    diagnostics.push(warning("accuracy", `the values of its options after today may be out by about ${size}`));
  }
  return { sure: streamOf(setting, terminations.length > 0 ? [] : payments), strip, early, diagnostics };
}

export function startRights({ sure, strip, early }: RightsPlan, lanes: number): RightsOnPaths {
  const holdings = new Holdings();
  holdings.add(sure, new Float64Array(lanes).fill(1));
  // Each part adds its value to `out`.
  const parts = [strip && new StripOnPaths(strip, lanes), early && new EarlyOnPaths(early, lanes)];
  return {
    advance(step) {
      holdings.pay(step);
      for (const part of parts) part?.advance(step);
    },
    value(step, out) {
      holdings.addValue(step, out.fill(0));
      for (const part of parts) part?.value(step, out);
    },
  };
}
