// How a risky callable depends on the chance of survival to each time. One pass over the grid gives it for all times,
// and so every part of cs01.

import type { Contract, Payment } from "../../trades/contract.js";
import { paymentsAtSpread } from "../../trades/spread.js";
import { rightsOf } from "../grid/early-exercise.js";
import { addGridRisk } from "../grid/grid-risk.js";
import { extrapolate } from "../grid/resolution.js";
import type { Market } from "../market.js";
import { Sensitivities } from "../sensitivities.js";

class SurvivalExposures extends Sensitivities {
  override addExposure(_: number, { time, survival = time }: Payment, worth: number): void {
    this.exposures.set(survival, (this.exposures.get(survival) ?? 0) + worth);
  }
}

/** By time: today's worth of the payments that need survival until then, allowing for the calls and puts. */
export function survivalExposures(market: Market, contract: Contract, spread: number): Map<number, number> {
  const rights = rightsOf(market, contract);
  const { solver, schedule } = rights;
  const first = solver.resolution.isLoose ? 0 : 1;
  const today = rights.settleToday(extrapolate(solver.value(first, spread), solver.value(first + 1, spread)), spread);
  const [coarse, fine] = [first, first + 1].map((level) => {
    const sum = new SurvivalExposures(market, undefined);
    sum.addPayments([...paymentsAtSpread(schedule.sure, spread), ...today.payments], 1);
    if (today.isAlive) addGridRisk(sum, solver, level, spread);
    return sum.exposures;
  });
  return new Map([...fine].map(([time, worth]) => [time, extrapolate(coarse.get(time) ?? 0, worth)]));
}
