import { MAX_TIME } from "../checks.js";
import { EcirError } from "../errors.js";
import { type Antiderivative, antiderivative } from "../model/antiderivative.js";
import { constantFunction, smoothFunction, type TimeFunction } from "../model/coefficient.js";
import type { Dynamics } from "../model/model.js";
import { Grid } from "./grid.js";
import { buildPanels, type RiccatiSystem } from "./panels.js";

/** The shift φ on a span. */
export interface Shift extends Omit<Antiderivative, "knots"> {
  at(t: number): number;
}

/** All that pricing needs between two times. */
export interface Span {
  readonly to: number;
  readonly grid: Grid;
  readonly shift: Shift;
}

/** The system of E[exp(−weight·∫x)]. */
export function bondSystem({ kappa, halfVariance, drift }: Dynamics, weight = 1): RiccatiSystem {
  return { p: kappa, q: halfVariance, w: constantFunction("lambda", weight), a: drift };
}

/** Over less than this share of its end time, a difference of two exponents would lose digits of the zero rate. */
const SHORTEST_DIFFERENCE = 1 / 256;

/** φ = (the market's forward rate) − (the forward rate of x), where `grid` starts at time 0. */
function fittedShift(forwards: TimeFunction, x0: number, grid: Grid, from: number, to: number): Shift {
  const forwardOfX = (T: number): number => {
    const { slope, areaSlope } = grid.solve(0, T);
    return slope * x0 + areaSlope;
  };
  const exponentOfX = (T: number): number => {
    const { B, area } = grid.solve(0, T);
    return B * x0 + area;
  };
  const own = smoothFunction("shift", forwardOfX, [...grid.starts]);
  const market = antiderivative(forwards, from, to);
  const { B, area, errorB, errorArea } = grid.solve(0, to);
  const ownError = errorB * x0 + errorArea + 2 * Number.EPSILON * (B * x0 + area);
  const ownIntegral = (start: number, end: number): number =>
    end - start >= SHORTEST_DIFFERENCE * end
      ? exponentOfX(end) - exponentOfX(start)
      : antiderivative(own, start, end).integral(start, end);
  return {
    at: (t) => forwards.at(t) - own.at(t),
    integral: (start, end) => market.integral(start, end) - ownIntegral(start, end),
    error: (T) => market.error(T) + ownError,
  };
}

export function shiftOn(dynamics: Dynamics, from: number, to: number, gridFromZero?: Grid): Shift {
  const { shift, x0 } = dynamics;
  if (x0 === undefined) return { at: shift.at, ...antiderivative(shift, from, to) };
  if (to === 0) return { at: () => shift.at(0) - x0, ...antiderivative(shift, 0, 0) };
  return fittedShift(shift, x0, gridFromZero ?? new Grid(buildPanels(bondSystem(dynamics), 0, to)), from, to);
}

/** Panels on exactly [from, to]. They also break where the shift does if `followShift`. */
export function buildSpan(dynamics: Dynamics, from: number, to: number, followShift = false): Span {
  const knots = followShift ? antiderivative(dynamics.shift, from, to).knots : undefined;
  const grid = new Grid(buildPanels(bondSystem(dynamics), from, to, { knots }));
  const shared = dynamics.x0 !== undefined && from > 0 ? sharedSpan(dynamics, to) : undefined;
  return { to, grid, shift: shared?.shift ?? shiftOn(dynamics, from, to, from === 0 ? grid : undefined) };
}

/** The longest span from 0, of more than half the horizon, on which the model is valid. */
function longestValidSpan(dynamics: Dynamics, horizon: number): Span | null {
  for (let to = Math.min(horizon, MAX_TIME), attempt = 0; to > horizon / 2 && attempt < 8; attempt++) {
    try {
      return buildSpan(dynamics, 0, to);
    } catch (error) {
      // The fault may lie outside the bond's own span. If it lies inside, building that span reports it.
      if (!(error instanceof EcirError && error.code === "invalid-model" && error.time !== undefined)) break;
      to = error.time - horizon / 128;
    }
  }
  return null;
}

const sharedSpans = new WeakMap<Dynamics, (Span | null)[]>();
const SHORTEST_HORIZON_BITS = 8;

/**
 * A span from 0 to the power of two above T, kept for the life of the model. It depends on nothing else, so a price
 * is the same to the last bit whatever was priced before it.
 */
function sharedSpan(dynamics: Dynamics, T: number): Span | undefined {
  if (T <= 2 ** -(SHORTEST_HORIZON_BITS + 1)) return undefined;
  let spans = sharedSpans.get(dynamics);
  if (!spans) {
    spans = [];
    sharedSpans.set(dynamics, spans);
  }
  const level = 32 - Math.clz32(Math.ceil(T * 2 ** SHORTEST_HORIZON_BITS) - 1);
  if (spans[level] === undefined) spans[level] = longestValidSpan(dynamics, 2 ** (level - SHORTEST_HORIZON_BITS));
  const span = spans[level];
  return span && T <= span.to ? span : undefined;
}

/** A bond much shorter than its panel is a difference of two longer ones, and would lose digits. */
const SHORTEST_SHARE = 1 / 128;

/** A span that prices the bond from t to T at full accuracy. */
export function spanFor(dynamics: Dynamics, t: number, T: number): Span {
  const span = sharedSpan(dynamics, T);
  if (span && (t === T || T - t >= SHORTEST_SHARE * span.grid.widthAround(t, T))) return span;
  return buildSpan(dynamics, t, T);
}
