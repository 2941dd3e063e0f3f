import { affineAt, stepMoments } from "../../bond/moments.js";
import { antiderivative } from "../../model/antiderivative.js";
import type { Factor } from "../../model/model.js";
import { evenlySpaced } from "../../numerics/sorted.js";
import type { Range } from "./mesh.js";

/** The integrals of the drift at the origin, of κ and of σ²/2 over a time step, and the origin's mean in it. */
export interface TimeStep {
  readonly from: number;
  readonly to: number;
  readonly push: number;
  readonly pull: number;
  readonly spread: number;
  readonly origin: number;
}

/** The steps between some coarse times, with each of those split `splits` ways. */
export type Stepper = (coarse: readonly number[], range: Range, splits: number, isDaily?: boolean) => TimeStep[];

export function stepperOf({ dynamics }: Factor, horizon: number): Stepper {
  const [kappa, halfVariance, drift] = [dynamics.kappa, dynamics.halfVariance, dynamics.drift].map((f) =>
    antiderivative(f, 0, horizon),
  );
  return (coarse, { reachesZero, origins }, splits, isDaily = false) => {
    const times = [coarse[0], ...coarse.slice(1).flatMap((to, n) => evenlySpaced(coarse[n], to, splits).slice(1))];
    const moments = reachesZero || isDaily ? undefined : stepMoments(dynamics, times);
    // A step's origin only scales its variance, so between daily rights a straight line will do, and saves the moments.
    const midway = (n: number): number => {
      const day = Math.floor(n / splits);
      return origins[day] + (((n % splits) + 0.5) / splits) * (origins[day + 1] - origins[day]);
    };
    let [mean] = origins;
    return times.slice(1).map((to, n): TimeStep => {
      const from = times[n];
      const area = moments ? affineAt(moments[n].areaMean, mean) : 0;
      if (moments) mean = affineAt(moments[n].mean, mean);
      return {
        from,
        to,
        push: reachesZero ? drift.integral(from, to) : 0,
        pull: kappa.integral(from, to),
        spread: halfVariance.integral(from, to),
        origin: moments ? area / (to - from) || 0 : midway(n),
      };
    });
  };
}
