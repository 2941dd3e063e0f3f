// The last step of a fit, for a model that is to make real-world scenarios.

import { wholeShift } from "../../bond/span.js";
import { type Diagnostic, note, warning } from "../../diagnostics/diagnostic.js";
import { EcirError, show } from "../../diagnostics/errors.js";
import { hasFactors, isFittedShift } from "../../model/forms.js";
import { createModel, factorsOf, type Model } from "../../model/model.js";
import { withoutOu } from "../../model/ou.js";
import type { CoefficientTable, FactorModelSpec } from "../../model/spec.js";
import { inPercent, LONG_RUN, longRunDrifts } from "../../simulation/long-run.js";
import { borrowedNotes, realWorldMotions } from "../../simulation/measure.js";
import { LOWEST_LIKELY_MEAN, outlook } from "../../simulation/outlook.js";

/** A fit has no horizon, so it is judged on that of a long projection, in years. */
const JUDGED_HORIZON = 100;
/** The shift moves to its level over this many years, so that the forward rate has no jump. It is the least gap, too. */
const RAMP = 1 / 12;
/** The table of forwards keeps the shift level to a tenth of a basis point. */
const TOLERANCE = 1e-5;
/** Moves no rate by a millionth of a basis point. */
const SAVED_DIGITS = 10;

/** The knots after `from`, up to `to`, between which f is straight within the tolerance. */
function knotsOf(f: (t: number) => number, from: number, to: number): number[] {
  const isStraightAt = (share: number): boolean =>
    Math.abs(f(from + share * (to - from)) - (1 - share) * f(from) - share * f(to)) < TOLERANCE;
  if (to - from < 2 * RAMP || [0.2, 0.5, 0.8].every(isStraightAt)) return [to];
  const middle = Number(((from + to) / 2).toFixed(2));
  return [...knotsOf(f, from, middle), ...knotsOf(f, middle, to)];
}

/** A factor that barely reverts in pricing drags far forward rates down by its convexity, and long yields with them. */
function forwardDoubts(forwardAt: (t: number) => number, end: number): Diagnostic[] {
  const lowest = Math.min(0, forwardAt(end)) + LOWEST_LIKELY_MEAN;
  for (let year = Math.ceil(end); year <= JUDGED_HORIZON; year++) {
    if (forwardAt(year) >= lowest) continue;
    const words = `the forward rate falls below ${inPercent(lowest)} at year ${year}, and is ${inPercent(forwardAt(JUDGED_HORIZON))} at year ${JUDGED_HORIZON}; do not rely on prices or yields of maturities far beyond the last quote`;
    return [warning("unrealistic", words)];
  }
  return [];
}

/**
 * Beyond the last quote, a flat forward rate would make the shift fall as fast as the factors' own forward rate rises,
 * and take real-world rates with it. Here the forwards follow the factors' instead. The level is the shift's mean
 * between the last two quotes, which they determine; its value at the last one is a guess of the interpolation.
 */
function withLevelShift(model: Model, forwards: CoefficientTable, pricedUntil: number): [Model, Diagnostic[]] {
  const { times, values } = forwards;
  const [previous, , last] = times.slice(-3);
  const end = Math.max(last, pricedUntil);
  if (end + 2 * RAMP >= LONG_RUN) return [model, []];
  const flat = values[values.length - 1];
  const shift = wholeShift(factorsOf(model), 0, LONG_RUN);
  const level = end > last ? shift.at(end) : shift.integral(previous, last) / (last - previous);
  const forwardAt = (t: number): number => flat + level - shift.at(t);
  const [held, later] = [end > last ? [end] : [], [end + RAMP, ...knotsOf(forwardAt, end + RAMP, LONG_RUN)]];
  const extended = {
    ...forwards,
    times: [...times, ...held, ...later],
    values: [...values, ...held.map(() => flat), ...later.map((t) => Number(forwardAt(t).toPrecision(SAVED_DIGITS)))],
  };
  const words = `beyond ${show(Number(end.toPrecision(4)))} years the shift stays at ${inPercent(level)}, so the forward rate follows the base model's, from ${inPercent(flat)} to ${inPercent(forwardAt(LONG_RUN))} in the end; prices out there rest on that, and on no quote`;
  return [
    createModel({ ...listed(model), shift: { forwards: extended } }),
    [note("assumed", words), ...forwardDoubts(forwardAt, end)],
  ];
}

/** A base that is not valid for centuries, such as one whose θ(t) turns negative, keeps the flat forward rate. */
function levelled(model: Model, forwards: CoefficientTable, pricedUntil: number): [Model, Diagnostic[]] {
  try {
    return withLevelShift(model, forwards, pricedUntil);
  } catch (error) {
    if (!(error instanceof EcirError)) throw error;
    const reason = `the base model cannot be followed for ${LONG_RUN} years`;
    return [model, [note("assumed", `${reason}, so the forward rate stays flat beyond the last quote`)]];
  }
}

/** The same model as a list of factors, the form that holds real-world parameters. */
function listed(model: Model): FactorModelSpec {
  const spec = { ...model };
  if (hasFactors(spec)) return spec;
  const { date, kappa = 0, sigma = 0, theta, drift, dimension, shift, defaults } = withoutOu(spec);
  const factor = { kappa, sigma, theta, drift, dimension, defaults };
  if (!isFittedShift(shift)) return { date, factors: [{ x0: factorsOf(model)[0].x0, ...factor }], shift };
  const { x0, ...curve } = shift;
  return { date, factors: [{ x0, ...factor }], shift: curve };
}

function withLongRunRate(model: Model, rate: number): [Model, Diagnostic[]] {
  const compiled = factorsOf(model);
  const { drifts, diagnostics } = longRunDrifts(compiled, realWorldMotions(compiled), rate);
  const spec = listed(model);
  const factors = spec.factors.map((factor, j) => ({
    ...factor,
    realWorld: { kappa: factor.realWorld?.kappa ?? factor.kappa, drift: drifts[j] },
  }));
  return [createModel({ ...spec, factors }), [...borrowedNotes(compiled, true), ...diagnostics]];
}

function outlookOf(model: Model): Diagnostic[] {
  const factors = factorsOf(model);
  const start = { at: 0, horizon: JUDGED_HORIZON, state: factors.map(({ x0 }) => x0) };
  try {
    return outlook(factors, realWorldMotions(factors), start);
  } catch (error) {
    if (!(error instanceof EcirError)) throw error;
    return [note("result", `the real-world mean cannot be followed for ${JUDGED_HORIZON} years`)];
  }
}

const hasRealWorld = (model: Model): boolean => factorsOf(model).some(({ realWorld }) => realWorld);

/** `pricedUntil` is the last maturity of any options that were fitted, whose prices must stay as they are. */
export function finishForRealWorld(
  fitted: Model,
  forwards: CoefficientTable,
  longRunRate: number | undefined,
  pricedUntil = 0,
): { model: Model; diagnostics: Diagnostic[] } {
  const [level, shiftNotes] = hasRealWorld(fitted) ? levelled(fitted, forwards, pricedUntil) : [fitted, []];
  const [model, rateNotes] = longRunRate === undefined ? [level, []] : withLongRunRate(level, longRunRate);
  return { model, diagnostics: [...shiftNotes, ...rateNotes, ...(hasRealWorld(model) ? outlookOf(model) : [])] };
}
