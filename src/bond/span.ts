import { MAX_TIME } from "../diagnostics/checks.js";
import { EcirError } from "../diagnostics/errors.js";
import { type Antiderivative, antiderivative } from "../model/antiderivative.js";
import { constantFunction, smoothFunction, type TimeFunction } from "../model/coefficient.js";
import type { Dynamics, Factor } from "../model/model.js";
import { perOwner } from "../numerics/cache.js";
import { total } from "../numerics/sums.js";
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
  const own = smoothFunction("shift", forwardOfX, grid.starts);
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
      // Stop a little short of the fault, which may begin before the sample that showed it.
      to = error.time - horizon / 128;
    }
  }
  return null;
}

/** Level n reaches to 2ⁿ⁻⁸ years. */
const SHORTEST_HORIZON_BITS = 8;
/** Measured, with the merged segments. */
export const BYTES_PER_PANEL = 1600;
/** For each factor: room for the spans of a daily table, within the memory of a browser tab. */
const MAX_BYTES = 256e6;
/** Past this many knots, a span for each power of two would repeat too much, so one of 64 years serves them all. */
const MANY_KNOTS = 2000;
const LONG_LEVEL = 14;

/** The spans from 0 that a model keeps, by level; null where the model is not valid on most of one. */
class SharedSpans {
  private readonly spans: (Span | null | undefined)[] = [];
  /** The levels in `spans`, oldest first. */
  private readonly built: number[] = [];
  private readonly isDense: boolean;

  constructor(private readonly dynamics: Dynamics) {
    const { kappa, halfVariance, drift, shift } = dynamics;
    this.isDense = [kappa, halfVariance, drift, shift].some(({ knots }) => knots.length > MANY_KNOTS);
  }

  reaching(T: number): Span | undefined {
    const level = 32 - Math.clz32(Math.ceil(T * 2 ** SHORTEST_HORIZON_BITS) - 1);
    const span = (this.isDense && level < LONG_LEVEL && this.at(LONG_LEVEL)) || this.at(level);
    return span && T <= span.to ? span : undefined;
  }

  private at(level: number): Span | null {
    const known = this.spans[level];
    if (known !== undefined) return known;
    const span = longestValidSpan(this.dynamics, 2 ** (level - SHORTEST_HORIZON_BITS));
    this.spans[level] = span;
    if (span) this.built.push(level);
    while (this.built.length > 1 && this.bytes() > MAX_BYTES) this.spans[this.built.splice(0, 1)[0]] = undefined;
    return span;
  }

  private bytes(): number {
    return this.built.reduce((sum, level) => sum + BYTES_PER_PANEL * (this.spans[level]?.grid.panels.length ?? 0), 0);
  }
}

const sharedSpansOf = perOwner((dynamics: Dynamics) => new SharedSpans(dynamics));

/**
 * A span from 0 to a power of two above T. It depends on nothing else, so a price is the same to the last bit whatever
 * was priced before it.
 */
export function sharedSpan(dynamics: Dynamics, T: number): Span | undefined {
  return T <= 2 ** -(SHORTEST_HORIZON_BITS + 1) ? undefined : sharedSpansOf(dynamics).reaching(T);
}

/** A bond much shorter than its panel is a difference of two longer ones. At this share it loses 7 bits. */
const SHORTEST_SHARE = 1 / 128;

/** A span that prices the bond from t to T at full accuracy. */
export function spanFor(dynamics: Dynamics, t: number, T: number): Span {
  const span = sharedSpan(dynamics, T);
  if (span && (t === T || T - t >= SHORTEST_SHARE * span.grid.widthAround(t, T))) return span;
  return buildSpan(dynamics, t, T);
}

/** φ on a span, as the sum of the factors' parts. */
export function wholeShift(factors: readonly Factor[], from: number, to: number): Shift {
  const parts = factors.map(({ dynamics }) => spanFor(dynamics, from, to).shift);
  return {
    at: (t) => total(parts.map((part) => part.at(t))),
    integral: (start, end) => total(parts.map((part) => part.integral(start, end))),
    error: (T) => total(parts.map((part) => part.error(T))),
  };
}
