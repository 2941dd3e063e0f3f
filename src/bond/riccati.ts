import type { Dynamics } from "../model/model.js";
import { partition } from "../model/partition.js";
import { TINY } from "../numerics/range.js";
import { integrateRungeKutta } from "../numerics/runge-kutta.js";
import type { Solution } from "./grid.js";

/** Relative, on each step: about the least that rounding lets the error estimate reach. */
const TOLERANCE = 1e-14;
/** Bounds the time of a stiff equation, on which an explicit method crawls. */
const MAX_STEPS = 3_000_000;

/**
 * The nonlinear Riccati equation by adaptive Runge-Kutta: a check on the series. It shares only the cells with it,
 * so that no step crosses a knot or a bump.
 */
export function solveRungeKutta({ kappa, halfVariance, drift }: Dynamics, t: number, T: number): Solution {
  // B, ∫ a·B, and their derivatives in T.
  const y = Float64Array.of(0, 0, 1, 0);
  let errorB = 0;
  let errorArea = 0;
  let stepsLeft = MAX_STEPS;
  let growth = 0;
  let a = 0;
  for (const { from, to } of partition([kappa, halfVariance, drift], t, T).reverse()) {
    // Tables are continuous from the right, so stay just inside the cell's end.
    const last = Math.max(from, to * (1 - Number.EPSILON));
    stepsLeft = integrateRungeKutta(
      {
        derivative(s, state, out) {
          const time = Math.min(last, Math.max(from, to - s));
          const B = state[0];
          const k = kappa.at(time);
          const q = halfVariance.at(time);
          a = drift.at(time);
          growth = -k - 2 * q * B;
          out[0] = 1 - k * B - q * B * B;
          out[1] = a * B;
          out[2] = growth * state[2];
          out[3] = a * state[2];
        },
        // B keeps its relative accuracy from 0. The others are judged against a typical rate, 1%, where they are
        // smaller.
        tolerance: (component, value) => TOLERANCE * (Math.abs(value) + (component === 0 ? TINY : 1e-2)),
        onStep(step, state, errors) {
          errorB = errorB * Math.exp(growth * step) + errors[0] + Number.EPSILON * state[0];
          errorArea += a * step * errorB + errors[1] + Number.EPSILON * state[1];
        },
      },
      y,
      to - from,
      stepsLeft,
    );
  }
  return { B: y[0], area: y[1], slope: y[2], areaSlope: y[3], errorB, errorArea };
}
