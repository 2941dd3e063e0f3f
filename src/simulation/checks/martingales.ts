import { bondPrice } from "../../bond/price.js";
import type { Model } from "../../model/model.js";
import { linearAt, type Probe, termLabel, testedStops, zeroRateOfState } from "./probe.js";
import type { Run } from "./run.js";

/** Relative: a tenth of a basis point of the price. */
const TOLERANCE = 1e-5;
/** Relative. A test with a standard error of over a tenth of the price could not see a fault. */
const WIDEST_ERROR = 0.1;
/** Relative. A range that would pass a price a fifth out tells nothing. */
const WIDEST_RANGE = 0.2;

/** E[exp(−∫r)·P(t, t + τ)] is the price at the start of the bond that pays at t + τ. With τ = 0 it is the discount. */
export function martingaleProbes(model: Model, { times, state, tenors, plan }: Run): Probe[] {
  return [0, ...tenors].flatMap((tenor) =>
    testedStops(times).map((stop): Probe => {
      const time = times[stop];
      const rate = zeroRateOfState(model, time, tenor);
      const exact = bondPrice(model, { at: times[0], maturity: time + tenor, state }).price;
      return {
        kind: tenor === 0 ? "discount" : "bond",
        name: `${tenor === 0 ? "discount" : `discounted ${termLabel(tenor)} bond`} at ${termLabel(time)}`,
        stop,
        tenor,
        exact,
        tolerance: TOLERANCE * exact,
        widestError: WIDEST_ERROR * exact,
        widestRange: WIDEST_RANGE * exact,
        bound: plan.stops[stop].shiftDiscount * Math.exp(-tenor * rate.intercept),
        measure: (x, discount) => discount * Math.exp(-tenor * linearAt(rate, x)),
      };
    }),
  );
}
