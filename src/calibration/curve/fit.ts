import { bondPrice } from "../../bond/price.js";
import { wholeShift } from "../../bond/span.js";
import { badArgument, checkChoice, checkOptions } from "../../diagnostics/checks.js";
import { type Diagnosed, diagnosed, diagnosticsOf, note, warning } from "../../diagnostics/diagnostic.js";
import { EcirError, show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { hasFactors, isFittedShift } from "../../model/forms.js";
import { createModel, factorsOf, type Model, startingShift } from "../../model/model.js";
import { withoutOu } from "../../model/ou.js";
import type { FactorModelSpec, ModelSpec } from "../../model/spec.js";
import { evenlySpaced } from "../../numerics/sorted.js";
import { type Base, completeBase, hasLevel } from "./base.js";
import { dynamicsNote, levelNotes } from "./base-notes.js";
import { type Bootstrap, bootstrapCurve } from "./bootstrap.js";
import { integrateForwards } from "./forwards.js";
import { fitLevel } from "./level.js";
import { type CurveQuote, impliedQuote, type MarketCurve } from "./quotes.js";
import { finishForRealWorld } from "./real-world.js";
import { staleStateDoubts } from "./stale-state.js";

export interface FitOptions {
  /**
   * Gives κ and σ, which a curve does not determine; they are 0.3 and 0.08 if left out. A whole model will do.
   * One with `factors` is kept whole, and the shift alone is fitted.
   */
  readonly base?: Base;
  /**
   * - `full`, the default: a smooth θ(t) ≥ 0, and a shift that takes up the rest. Every quote is returned.
   * - `no-shift`: θ(t) alone, which is the paper's model. It may miss.
   * - `shift-only`: the base model as it is, and a shift (CIR++). Every quote is returned.
   */
  readonly mode?: "full" | "no-shift" | "shift-only";
  /**
   * In a `full` fit, the level that the shift is aimed at. A lower one leaves more room for volatility when rates are
   * low. By default it is the least of 0, twice the lowest forward rate, and the base model's own target or constant shift.
   */
  readonly shiftTarget?: number;
  /** The mean short rate that real-world paths settle at. It is saved in the real-world drifts, and changes no price. */
  readonly longRunRate?: number;
}

export const FIT_OPTIONS = ["base", "mode", "shiftTarget", "longRunRate"];

export interface FitRow extends CurveQuote {
  /** The model's quote, in the market's convention. */
  readonly fitted: number;
  /** Fitted less quote, in basis points; for discount factors, that of the zero rate. */
  readonly missBp: number;
}

export interface CurveFit extends Diagnosed {
  readonly model: Model;
  readonly rows: readonly FitRow[];
  /** The least shift up to the last quote: the lowest rate that the model can reach in that time. */
  readonly lowestShift: number;
  readonly highestShift: number;
}

/** With a shift to take up the rest, θ can afford to be smoother. */
const SMOOTHING = { full: 0.01, "no-shift": 0.0005 };
/** Rates are published to a basis point, so a smaller miss may be their rounding. */
const NOTABLE_MISS_BP = 1;
/** A shift target of 50% or more is a percentage that was given as a decimal. */
const LARGEST_SHIFT_TARGET = 0.5;

/** σ means something only beside the level of x, so a base that was made with a lower shift keeps it. */
export function inheritedShift({ shift }: Base = {}): number | undefined {
  if (isFittedShift(shift)) return shift.target;
  return typeof shift === "number" && shift < 0 ? shift : undefined;
}

/** The level that the shift is aimed at. */
export function shiftTargetOf({ forwards }: Bootstrap, { base, mode, shiftTarget }: FitOptions): number {
  // Under negative rates, twice the lowest leaves x room to move.
  const usual = Math.min(0, 2 * Math.min(...forwards.values));
  return mode === "no-shift" ? 0 : (shiftTarget ?? Math.min(usual, inheritedShift(base) ?? 0));
}

/** Fits the shift alone. One curve cannot settle several levels, and a new level would not suit the real-world parameters. */
function fitFactors(
  base: FactorModelSpec,
  { date, forwards }: Pick<MarketCurve, "date"> & Pick<Bootstrap, "forwards">,
  { mode, shiftTarget }: FitOptions,
): FactorModelSpec {
  if (mode === "no-shift" || shiftTarget !== undefined) {
    const [field, refused] =
      mode === "no-shift" ? ["mode", "a fit without one"] : ["shiftTarget", option("shiftTarget")];
    throw new EcirError(
      "unsupported",
      phrase`a base with factors is kept whole and gets a shift, so ${refused} does not apply`,
      { field },
    );
  }
  return { ...base, description: undefined, date, shift: { forwards } };
}

export function fitSpec(curve: MarketCurve, bootstrap: Bootstrap, options: FitOptions): ModelSpec | FactorModelSpec {
  const { rows, forwards } = bootstrap;
  const { base = {}, mode = "full" } = options;
  checkChoice("mode", mode, ["full", "no-shift", "shift-only"]);
  const [r0] = forwards.values;
  const { shiftTarget } = options;
  if (shiftTarget !== undefined && (mode !== "full" || !(Math.abs(shiftTarget) < LARGEST_SHIFT_TARGET))) {
    throw badArgument("shiftTarget", "a rate such as -0.02, in a fit of both theta and the shift", shiftTarget);
  }
  if (hasFactors(base)) return fitFactors(base, { date: curve.date, forwards }, options);
  const floor = shiftTargetOf(bootstrap, options);
  const longRate = rows[rows.length - 1].zeroRate - floor;
  const start = completeBase(
    mode === "shift-only" || hasLevel(base) ? base : { ...base, ...(!base.ou && { drift: 0 }) },
    Math.max(0, r0 - floor),
    Math.max(0, longRate),
  );
  const { date } = curve;
  if (mode === "shift-only") {
    const x0 = Math.max(0, start.r0 - startingShift(start));
    return { ...start, description: undefined, date, r0, shift: { forwards, x0 } };
  }
  const target = { curve, quotes: rows, exponent: integrateForwards(forwards), floor, smoothing: SMOOTHING[mode] };
  const { x0, level } = fitLevel(factorsOf(start)[0].dynamics, target);
  const { kappa, sigma, defaults } = withoutOu(start);
  const dynamics = { kappa, ...level, sigma, ...(defaults && { defaults }) };
  const kept = shiftTarget ?? inheritedShift(base);
  return mode === "full"
    ? { date, r0, ...dynamics, shift: { forwards, x0, ...(kept !== undefined && { target: kept }) } }
    : { date, r0: x0, ...dynamics };
}

/** How a model stands to a curve. Its quotes are priced afresh, so that the misses are a check. */
export function judgeFit(model: Model, curve: MarketCurve, bootstrap: Bootstrap): CurveFit {
  const known = new Map<number, number>();
  const exponent = (maturity: number): number => {
    const value = known.get(maturity) ?? maturity * bondPrice(model, { maturity }).zeroRate;
    known.set(maturity, value);
    return value;
  };
  const rows = bootstrap.rows.map(({ maturity, quote, zeroRate }) => {
    const fitted = impliedQuote(curve, maturity, exponent);
    const miss = curve.quoteType === "discount" ? exponent(maturity) / maturity - zeroRate : fitted - quote;
    return { maturity, quote, fitted, missBp: 1e4 * miss };
  });
  const horizon = rows[rows.length - 1].maturity;
  const shift = wholeShift(factorsOf(model), 0, horizon);
  // The shift moves fastest at the start, so it is sampled evenly in √t.
  const shifts = [
    ...bootstrap.forwards.times,
    ...evenlySpaced(0, Math.sqrt(horizon), 400).map((root) => Math.min(horizon, root * root)),
  ].map(shift.at);
  const worst = rows.reduce((a, b) => (Math.abs(b.missBp) > Math.abs(a.missBp) ? b : a));
  const doubts = [...diagnosticsOf(bootstrap), ...diagnosticsOf(model)];
  if (Math.abs(worst.missBp) > NOTABLE_MISS_BP) {
    const miss = `by up to ${Math.abs(worst.missBp).toFixed(1)} bp, at ${Number(worst.maturity.toPrecision(4))} years`;
    doubts.push(warning("poor-fit", `the model misses the quotes ${miss}; only a shift returns every curve`));
  }
  const fit = { model, rows, lowestShift: Math.min(...shifts), highestShift: Math.max(...shifts) };
  return { ...fit, ...diagnosed([note("result", describeShift(fit)), ...doubts]) };
}

export function describeShift({ model, rows, lowestShift, highestShift }: Omit<CurveFit, "warnings">): string {
  const [lowest, highest] = [lowestShift, highestShift].map((rate) => `${(100 * rate).toFixed(3)}%`);
  const size = model.shift === undefined ? "there is no shift" : `the shift runs from ${lowest} to ${highest}`;
  return `${size}; the lowest rate that the model can reach in ${show(rows[rows.length - 1].maturity)} years is ${lowest}`;
}

/**
 * Fits a model to a yield curve. κ and σ are taken as given: a curve does not determine them.
 *
 * @example
 * ```ts
 * import { bondPrice, fitCurve } from "ecir";
 *
 * const quotes = [{ maturity: 0.5, quote: 0.0383 }, { maturity: 2, quote: 0.0363 }, { maturity: 10, quote: 0.042 }];
 * const { model } = fitCurve({ quoteType: "par", quotes }, { base: { kappa: 0.2, sigma: 0.06 } });
 * console.log(bondPrice(model, { maturity: 7 }).price);
 * ```
 */
export function fitCurve(curve: MarketCurve, options: FitOptions = {}): CurveFit {
  checkOptions(options, FIT_OPTIONS);
  const bootstrap = bootstrapCurve(curve);
  const fitted = createModel(fitSpec(curve, bootstrap, options));
  const { model, diagnostics } = finishForRealWorld(fitted, bootstrap.forwards, options.longRunRate);
  const fit = judgeFit(model, curve, bootstrap);
  const { base = {}, mode } = options;
  const notes = [...(hasFactors(base) ? [] : [dynamicsNote(base)]), ...levelNotes(base, mode === "shift-only", fitted)];
  return {
    ...fit,
    ...diagnosed([
      ...notes,
      ...diagnosticsOf(fit),
      ...diagnostics,
      ...staleStateDoubts(base, bootstrap, options.longRunRate),
    ]),
  };
}
