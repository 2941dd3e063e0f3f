import { checkOptions } from "../../diagnostics/checks.js";
import type { Model } from "../../model/model.js";
import type { ProgressOptions } from "../../simulation/simulate.js";
import type { TenorSwaptionTrade } from "../../trades/swaps/trade.js";
import type { TradeInput } from "../../trades/trade.js";
import { EXPOSURE_OPTIONS, type ExposurePlan, planExposure } from "./plan.js";
import { summariseExposure } from "./summary.js";
import {
  addExposureSums,
  type ExposureTallies,
  exposureBlocks,
  newExposureTallies,
  tallyExposureBlock,
} from "./tally.js";
import type { Exposure, ExposureOptions } from "./types.js";

/** @internal */
export function runExposure(plan: ExposurePlan, { onProgress }: ProgressOptions): ExposureTallies {
  const tallies = newExposureTallies(plan);
  const blocks = exposureBlocks(plan);
  for (let n = 0; n < blocks.count; n++) {
    addExposureSums(plan, tallies.sums, tallyExposureBlock(plan, blocks.at(n), tallies.counts));
    onProgress?.((n + 1) / blocks.count);
  }
  return tallies;
}

/**
 * Values a book on the paths of `simulate`, netted by `counterparty`: its quantiles, its expected exposure and, with
 * `credit`, its CVA. There is a warning if the discounted value and payments do not keep today's value as their mean.
 * Collateral and wrong-way risk are left out.
 *
 * @throws {@link EcirError} naming each trade that is bad or cannot be taken, such as a credit default swap.
 * @example
 * ```ts
 * import { createModel, exposure } from "ecir";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
 * const swap = { type: "swap", right: "payer", start: 0, maturity: 10, strike: 0.035, frequency: 1 } as const;
 * console.log(exposure(model, [swap], { every: 12, paths: 2000 }).rows);
 * ```
 */
export function exposure(
  model: Model,
  trades: readonly (TradeInput | TenorSwaptionTrade)[],
  options: ExposureOptions = {},
): Exposure {
  checkOptions(options, EXPOSURE_OPTIONS);
  // A tenor becomes a maturity once the trade is checked.
  const plan = planExposure(model, trades as readonly TradeInput[], options);
  return summariseExposure(plan, runExposure(plan, options));
}
