import { show } from "../diagnostics/errors.js";
import { DEGREE, interpolate, NODES, newSamples, peak, type Samples, tail, toUnit } from "../numerics/chebyshev.js";
import { lastAtMost, sortedUnique } from "../numerics/sorted.js";
import { findFeature } from "./formula/features.js";
import { parseFormula } from "./formula/parse.js";
import { newResults, runAt, runOnPanel } from "./formula/program.js";
import { badModel } from "./schema.js";
import type { Coefficient, CoefficientTable } from "./spec.js";

/** A coefficient in the one form that the engines use, whichever way it was given. */
export interface TimeFunction {
  /** The field to blame in a message. */
  readonly name: string;
  /** Its value, if it is known to be the same at all times. */
  readonly constant: number | undefined;
  /** The times at which it may jump or bend, ascending. */
  readonly knots: readonly number[];
  /** The work of one evaluation, in arithmetic steps. */
  readonly cost: number;
  /** Its value, continuous from the right. Throws if that is not finite. */
  at(t: number): number;
  /** Its values at the nodes of a panel that has no knot inside. Throws if one is not finite. */
  sample(times: Samples, out: Samples): void;
  /**
   * Where to split a panel whose samples miss a feature. `looksResolved` says that they give no sign of one.
   * `values` are the samples, if they are at hand.
   */
  inspect(times: Samples, looksResolved: boolean, values?: Samples): number | undefined;
}

/** Its values in a new array. A shared one would not do: a caller's function may call the library again. */
export function sampled(f: TimeFunction, times: Samples): Samples {
  const values = newSamples();
  f.sample(times, values);
  return values;
}

function finite(name: string, value: number, t: number): number {
  if (Number.isFinite(value)) return value;
  throw badModel(name, `expected a finite number, got ${show(value)} at t = ${show(t)}`, t);
}

const featureless = (): undefined => undefined;

export function constantFunction(name: string, value: number): TimeFunction {
  finite(name, value, 0);
  const sample = (_times: Samples, out: Samples): void => {
    for (let i = 0; i < NODES; i++) out[i] = value;
  };
  return { name, constant: value, knots: [], cost: 1, at: () => value, sample, inspect: featureless };
}

function tableFunction(name: string, { times, values, interpolation }: CoefficientTable): TimeFunction {
  if (times.length !== values.length) {
    throw badModel(name, `expected as many values as times (${times.length}), got ${values.length}`);
  }
  const disorder = times.findIndex((time, i) => i > 0 && time <= times[i - 1]);
  if (disorder > 0) {
    throw badModel(name, `expected increasing times, got ${times[disorder]} after ${times[disorder - 1]}`);
  }
  if (values.every((value) => value === values[0])) return constantFunction(name, values[0]);

  const onPiece = (piece: number, t: number): number => {
    if (interpolation === "step" || piece === times.length - 1 || t <= times[0]) return values[piece];
    const share = (t - times[piece]) / (times[piece + 1] - times[piece]);
    return (1 - share) * values[piece] + share * values[piece + 1];
  };
  return {
    name,
    constant: undefined,
    knots: interpolation === "step" ? times.filter((_, i) => i > 0 && values[i] !== values[i - 1]) : times,
    cost: 1,
    at: (t) => onPiece(lastAtMost(times, t), t),
    sample(nodes, out) {
      const piece = lastAtMost(times, nodes[0]);
      if (interpolation === "step") out.fill(values[piece]);
      else for (let i = 0; i < NODES; i++) out[i] = onPiece(piece, nodes[i]);
    },
    inspect: featureless,
  };
}

function formulaFunction(name: string, text: string): TimeFunction {
  const program = parseFormula(text, name);
  if (program.length === 1 && program[0].kind === "number") return constantFunction(name, program[0].value);

  const scalars = program.map(({ value }) => value);
  const results = newResults(program);
  const ends = [Number.NaN, Number.NaN];
  // A panel is sampled and then inspected, often for more than one product: keep the last.
  const run = (times: Samples): Samples[] => {
    if (times[0] === ends[0] && times[DEGREE] === ends[1]) return results;
    runOnPanel(program, times, results);
    ends[0] = times[0];
    ends[1] = times[DEGREE];
    return results;
  };
  return {
    name,
    constant: undefined,
    knots: [],
    cost: program.length,
    at: (t) => finite(name, runAt(program, t, scalars), t),
    sample(times, out) {
      const values = run(times)[program.length - 1];
      for (let i = 0; i < NODES; i++) out[i] = finite(name, values[i], times[i]);
    },
    inspect: (times) => findFeature(program, times, run(times)),
  };
}

/** A function that is known to be smooth between its knots. */
export function smoothFunction(name: string, f: (t: number) => number, knots: readonly number[]): TimeFunction {
  const at = (t: number): number => finite(name, f(t), t);
  const sample = (times: Samples, out: Samples): void => {
    for (let i = 0; i < NODES; i++) out[i] = at(times[i]);
  };
  return { name, constant: undefined, knots, cost: 5, at, sample, inspect: featureless };
}

/** A little more than daily, so that a feature that lasts a day is met. */
const PROBES_PER_YEAR = 400;

/** A caller's function is a black box, so its interpolant is checked against it a little more than daily. */
function callbackFunction(name: string, f: (t: number) => number): TimeFunction {
  const smooth = smoothFunction(name, f, []);
  const inspect = (times: Samples, looksResolved: boolean): number | undefined => {
    if (!looksResolved) return undefined;
    const from = times[0];
    const to = times[DEGREE];
    const values = sampled(smooth, times);
    // The tail only estimates the error of interpolation, and the function has rounding of its own, so both get a
    // margin.
    const allowed = 30 * tail(values) + 1e-12 * peak(values);
    for (let probe = Math.ceil(from * PROBES_PER_YEAR); probe / PROBES_PER_YEAR < to; probe++) {
      const t = Math.max(from, probe / PROBES_PER_YEAR);
      if (Math.abs(smooth.at(t) - interpolate(values, toUnit(from, to, t))) > allowed) return (from + to) / 2;
    }
    return undefined;
  };
  return { ...smooth, inspect };
}

export function compile(name: string, coefficient: Coefficient): TimeFunction {
  if (typeof coefficient === "number") return constantFunction(name, coefficient);
  if (typeof coefficient === "string") return formulaFunction(name, coefficient);
  if (typeof coefficient === "function") return callbackFunction(name, coefficient);
  return tableFunction(name, coefficient);
}

/** factor·f(t)·g(t). */
export function product(name: string, f: TimeFunction, g: TimeFunction, factor = 1): TimeFunction {
  if (f.constant !== undefined && g.constant !== undefined)
    return constantFunction(name, f.constant * g.constant * factor);
  return {
    name,
    constant: undefined,
    knots: f === g || g.knots.length === 0 ? f.knots : sortedUnique([...f.knots, ...g.knots]),
    cost: f.cost + g.cost,
    at: (t) => finite(name, f.at(t) * g.at(t) * factor, t),
    sample(times, out) {
      f.sample(times, out);
      const other = f === g ? out : sampled(g, times);
      for (let i = 0; i < NODES; i++) out[i] = finite(name, out[i] * other[i] * factor, times[i]);
    },
    inspect: (times, looksResolved) =>
      f.inspect(times, looksResolved) ?? (f === g ? undefined : g.inspect(times, looksResolved)),
  };
}

export function scaled(f: TimeFunction, factor: number): TimeFunction {
  return product(f.name, f, constantFunction(f.name, factor));
}

/** For an f that is never negative. */
export function squareRoot(f: TimeFunction): TimeFunction {
  if (f.constant !== undefined) return constantFunction(f.name, Math.sqrt(f.constant));
  const sample = (times: Samples, out: Samples): void => {
    f.sample(times, out);
    for (let i = 0; i < NODES; i++) out[i] = Math.sqrt(out[i]);
  };
  return {
    ...f,
    at: (t) => Math.sqrt(f.at(t)),
    sample,
    inspect: (times, looksResolved) => f.inspect(times, looksResolved),
  };
}
