import { badArgument, checkOptions } from "../../diagnostics/checks.js";
import { diagnosed, diagnosticsOf, note } from "../../diagnostics/diagnostic.js";
import { EcirError } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { hasFactors } from "../../model/forms.js";
import { createModel } from "../../model/model.js";
import { sortedUnique } from "../../numerics/sorted.js";
import { marketOf } from "../../pricing/market.js";
import { levelNotes } from "../curve/base-notes.js";
import { bootstrapCurve } from "../curve/bootstrap.js";
import { type CurveFit, FIT_OPTIONS, fitSpec, judgeFit } from "../curve/fit.js";
import type { MarketCurve } from "../curve/quotes.js";
import { finishForRealWorld } from "../curve/real-world.js";
import { staleStateDoubts } from "../curve/stale-state.js";
import { Calibration } from "./calibration.js";
import { checkFactors, differAtSomeKnot, freedomOf, type VolatilityFitOptions } from "./freedom.js";
import { findSuspects } from "./outliers.js";
import { missByOffset, type OffsetMiss, type VolatilityRow } from "./quote-rows.js";
import { type MarketVolatilities, modelVolatility, targetsOf } from "./quotes.js";
import {
  freedomNotes,
  lognormalNote,
  missWarnings,
  obstacleWarnings,
  parameterWarnings,
  typingWarnings,
  worthlessWarnings,
} from "./report.js";
import { anchorNotes, smileDiagnostics, unknownSkewNote } from "./skew-report.js";
import { anchorsOf, hasSmile } from "./smile.js";

export type { VolatilityFitOptions, VolatilityRow };

export interface VolatilityFit extends CurveFit {
  /** In the quotes' order. */
  readonly volatilityRows: readonly VolatilityRow[];
  /** The root mean square of their `missBp`. */
  readonly rmseBp: number;
  /** With quotes away from the money, from the lowest offset up. Absolute strikes are grouped by rounding theirs. */
  readonly missByOffset?: readonly OffsetMiss[];
  /** The level that the shift is aimed at, in a `full` fit. */
  readonly shiftTarget?: number;
  /** What was fitted to the volatilities, beside σ(t). */
  readonly fitted: readonly ("kappa" | "shiftTarget")[];
}

/** Each step of σ is an unknown of the search. Quoted grids have about half as many expiries. */
const MAX_KNOTS = 40;

/** A tenth of a basis point of normal volatility. */
const TOLERANCE = 1e-5;

/** Strikes say little about κ, so a κ from them is taken only if it leaves at most this share of the miss. */
const CLEAR_GAIN = 0.5;

/**
 * Fits a step σ(t) to swaption or cap volatilities, while the curve is fitted as {@link fitCurve} does. σ steps at each
 * swaption expiry and cap maturity, and is flat after the last. κ and the shift target are fitted too, unless they are
 * given or the quotes do not determine them.
 *
 * @example
 * ```ts
 * import { fitVolatility } from "ecir";
 *
 * const curve = { quoteType: "zero", quotes: [{ maturity: 1, quote: 0.035 }, { maturity: 10, quote: 0.04 }] } as const;
 * const quotes = [{ expiry: 1, maturity: 6, volatility: 0.009 }, { expiry: 5, maturity: 10, volatility: 0.008 }];
 * console.log(fitVolatility(curve, { volatilityType: "normal", quotes }).model.sigma);
 * ```
 */
export function fitVolatility(
  curve: MarketCurve,
  volatilities: MarketVolatilities,
  options: VolatilityFitOptions = {},
): VolatilityFit {
  checkOptions(options, [...FIT_OPTIONS, "fitKappa", "factors", "onProgress"]);
  const { base = {}, mode = "full", fitKappa, onProgress } = options;
  const bootstrap = bootstrapCurve(curve);
  // At-the-money strikes come from the market's curve, which a model without a shift may miss.
  const first = createModel(
    fitSpec(curve, bootstrap, {
      ...options,
      mode: mode === "no-shift" && !hasFactors(base) ? "full" : mode,
    }),
  );
  const targets = targetsOf(marketOf(first), volatilities, curve.date);
  const knots = sortedUnique(targets.filter(({ weight }) => weight > 0).map(({ knot }) => knot));
  if (targets.every(({ isWorthless }) => isWorthless)) {
    throw new EcirError("invalid-argument", "the quotes have no time value, so they say nothing about sigma");
  }
  if (knots.length === 0) throw badArgument("weight", "some quote with a weight above 0", 0);
  if (knots.length > MAX_KNOTS) throw badArgument("quotes", `at most ${MAX_KNOTS} different expiries`, knots.length);
  if (fitKappa && knots.length === targets.length) {
    const advice = phrase`add other tenors, or drop ${option("fitKappa")}`;
    throw new EcirError("invalid-argument", phrase`with one quote for each expiry, any kappa fits; ${advice}`);
  }

  const isSuspect = findSuspects(targets);
  const { quotes } = volatilities;
  const isAnchored = quotes.some(({ offset }) => offset) && quotes.every(({ weight = 1 }) => weight === 1);
  const anchors = isAnchored ? anchorsOf(targets) : targets.map(() => 1);
  const weights = targets.map(({ weight }, n) => (isSuspect[n] ? 0 : weight * anchors[n]));
  const used = targets.filter((_, n) => weights[n] > 0);
  // κ sets how volatility falls with the tenor.
  const isDetermined = differAtSomeKnot(used, "maturity");
  let freedom = freedomOf(options, isDetermined);
  const isSmile = hasSmile(used);
  let pricings = 0;
  const calibration = new Calibration({
    factors: checkFactors(options, freedom),
    curve,
    bootstrap,
    options,
    targets,
    weights,
    starts: [0, ...knots.slice(0, -1)],
    first,
    hasSmile: isSmile,
    hasStrikes: quotes.some(({ strike, offset }) => strike !== undefined || Boolean(offset)),
    // The number of pricings is not known in advance, so each covers a share of what is left.
    onPricing: () => onProgress?.(1 - 0.85 ** ++pricings),
  });
  let found = calibration.fit(freedom);
  const freer = freedomOf(options, differAtSomeKnot(used, "strike"));
  if (freer.kappa && !freedom.kappa && found.miss > TOLERANCE) {
    const other = calibration.fit(freer);
    if (other.miss <= CLEAR_GAIN * found.miss && !other.isKappaAtBound) [found, freedom] = [other, freer];
  }
  const { model } = found;

  const volatilityRows = targets.map((target, n): VolatilityRow => {
    const { type, expiry, maturity, strike, offset, volatility: quote } = target;
    const { volatilityType } = volatilities;
    const normal = found.volatilities[n];
    const fitted = volatilityType === "normal" ? normal : modelVolatility(marketOf(model), target, volatilityType);
    const status =
      Math.abs(normal - target.normal) <= TOLERANCE ? "fitted" : found.unreachable[n] ? "unreachable" : "missed";
    return { type, expiry, maturity, strike, quote, fitted, missBp: 1e4 * (fitted - quote), status, offset };
  });
  const pricedUntil = targets.reduce((last, { maturity }) => Math.max(last, maturity), 0);
  const finished = finishForRealWorld(model, bootstrap.forwards, options.longRunRate, pricedUntil);
  const fit = judgeFit(finished.model, curve, bootstrap);
  const aimsShift = mode === "full" && !hasFactors(base);
  const held = { kappa: !freedom.kappa && isDetermined, shift: !freedom.shift && aimsShift };
  const rmseBp = Math.hypot(...volatilityRows.map(({ missBp }) => missBp)) / Math.sqrt(targets.length);
  const misses = missByOffset(volatilityRows);
  const normalMisses = targets
    .map(({ offset, normal }, n) => ({ offset, missBp: 1e4 * (found.volatilities[n] - normal) }))
    .filter((_, n) => weights[n] > 0);
  const diagnostics = [
    ...freedomNotes(base, found, freedom, isSmile),
    note("result", `the root mean square miss of the ${targets.length} volatilities is ${rmseBp.toFixed(2)} bp`),
    ...(volatilities.volatilityType === "normal" ? [] : [lognormalNote(normalMisses)]),
    ...(isSmile ? smileDiagnostics(misses, missByOffset(normalMisses)) : [unknownSkewNote(used, found)]),
    ...anchorNotes(anchors),
    ...levelNotes(base, mode === "shift-only", model),
    ...diagnosticsOf(fit),
    ...finished.diagnostics,
    ...staleStateDoubts(base, bootstrap, options.longRunRate),
    ...parameterWarnings(found, calibration),
    ...missWarnings(
      volatilityRows.filter((row, n) => weights[n] > 0 || (isSuspect[n] && row.status === "unreachable")),
      targets.length,
      mode,
    ),
    ...typingWarnings(
      volatilityRows.filter((_, n) => isSuspect[n]),
      found.miss,
    ),
    ...worthlessWarnings(targets),
    ...obstacleWarnings(calibration, freedom, held, found.miss),
  ];
  return {
    ...fit,
    volatilityRows,
    rmseBp,
    ...(targets.some(({ offset }) => offset !== 0) && { missByOffset: misses }),
    ...(aimsShift && { shiftTarget: found.shift }),
    fitted: [...(freedom.kappa ? (["kappa"] as const) : []), ...(freedom.shift ? (["shiftTarget"] as const) : [])],
    ...diagnosed(diagnostics),
  };
}
