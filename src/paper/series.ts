import { bondPrice } from "../bond/price.js";
import { shiftOn } from "../bond/span.js";
import { type ModelState, STATE_OPTIONS, startOf, stateDoubts } from "../bond/state.js";
import { badArgument, checkOptions, checkWhole } from "../diagnostics/checks.js";
import { type Diagnosed, diagnosed, warning } from "../diagnostics/diagnostic.js";
import { EcirError, show } from "../diagnostics/errors.js";
import { fieldName, phrase } from "../diagnostics/phrase.js";
import { dimensionRuns } from "../model/dimension.js";
import { type Dynamics, type Model, onlyFactor } from "../model/model.js";
import { type LevelAreas, levelAreas } from "./series-level.js";
import { panelSource } from "./series-panels.js";
import { convergenceRadius } from "./series-radius.js";
import { exponentiateSeries, multiplySeries, resolvedTerms, type Terms, termsOn } from "./series-terms.js";

export interface SeriesOptions extends ModelState {
  /** In years from time 0. */
  readonly maturity: number;
  /** The highest order, up to 200; 10 by default. */
  readonly order?: number;
  /** Each m ≥ 2 for which the terms of A_m, the coefficient of X²ᵐ, are wanted too. */
  readonly powers?: readonly number[];
}

export interface SeriesRow {
  readonly order: number;
  readonly A0Term: number;
  readonly A1Term: number;
  /** `A2Term` and so on, for each of `powers`. */
  readonly [term: `A${number}Term`]: number;
  /**
   * The paper's A₀ᵈ·exp(−B·x) with B = N₀ − A₁/A₀, and both sums up to this order. Unless the dimension d is constant
   * and finite, exp(−∫a·B) takes the place of A₀ᵈ. NaN where that is no finite number.
   */
  readonly price: number;
  /** D^(−d/2)·exp(−B·x) with B = N/D, and both sums up to this order; exp(−∫a·B) stands in for the power likewise. */
  readonly resummedPrice: number;
  /** Each of the two less the exact price. */
  readonly priceError: number;
  readonly resummedError: number;
}

export interface DysonSeries extends Diagnosed {
  /** Orders 0 to `order`. */
  readonly rows: readonly SeriesRow[];
  readonly exactPrice: number;
  /** N₀ = ∫exp(−∫κ): B on the frozen path. */
  readonly frozenB: number;
  /** The factor on σ² up to which the paper's series converges. It diverges for this bond if that is below 1. */
  readonly radius: number;
}

/** The work grows with the square of the order, and a series that converges usefully needs far fewer terms. */
const MAX_ORDER = 200;

/** The terms of A_m = A₀·(N₀ − B)ᵐ/m!, for m up to `highest`. */
function coefficientTerms({ b, logD }: Terms, scale: number, highest: number): number[][] {
  const sizes = [exponentiateSeries(logD.map((value) => value / 2))];
  for (let m = 1; m <= highest; m++) sizes.push(multiplySeries(sizes[m - 1], b.with(0, 0)).map((value) => value / m));
  const unscale = (size: number, n: number): number => size * scale ** (-n / 2) * scale ** (-n / 2);
  return sizes.map((terms, m) => terms.map((size, n) => (size === 0 ? 0 : (-1) ** (n + m) * unscale(size, n))));
}

function partialSums(terms: readonly number[]): number[] {
  const sums: number[] = [];
  for (const term of terms) sums.push((sums.at(-1) ?? 0) + term);
  return sums;
}

/** The factor A of the price at each order. */
interface LevelFactors {
  readonly plain: readonly number[];
  readonly logResummed: readonly number[];
}

/** The dimension, if it is constant and finite from `at` to `maturity`. */
function steadyDimension(dynamics: Dynamics, at: number, maturity: number): number | undefined {
  const runs = dimensionRuns(dynamics, at, maturity);
  const dimension = runs[0]?.dimension ?? 0;
  return runs.length <= 1 && Number.isFinite(dimension) ? dimension : undefined;
}

/** A₀ᵈ and D^(−d/2), from the terms of A₀ and D. A large dimension would magnify the rounding of 1 + (a small sum). */
function powerFactors(dimension: number, A0: readonly number[], D: readonly number[]): LevelFactors {
  const [A0Excess, DExcess] = [A0, D].map((series) => partialSums(series.with(0, 0)));
  return {
    plain: partialSums(A0).map((sum, n) =>
      sum > 0 ? Math.exp(dimension * Math.log1p(A0Excess[n])) : sum ** dimension,
    ),
    logResummed: DExcess.map((excess) => -(dimension / 2) * Math.log1p(excess)),
  };
}

/** exp(−∫a·B), for any dimension. */
function integralFactors({ plain, resummed }: LevelAreas): LevelFactors {
  return { plain: plain.map((area) => Math.exp(-area)), logResummed: resummed.map((area) => -area) };
}

/**
 * The series of Chen, Jin and Kang term by term, beside its resummed form. The paper's P = A₀ᵈ·exp(−(N₀ − A₁/A₀)·x)
 * converges only if `radius` is above 1; the resummed form always does. The dimension d may vary, as in a fitted model.
 *
 * @throws {@link EcirError} `unresolved` if the terms overflow, or the span is too long for the order.
 * @example
 * ```ts
 * import { createModel, dysonSeries } from "ecir";
 *
 * const model = createModel({ r0: 0.5, ou: { k: 0, sigma: "exp(-t)", dimension: 1 } });
 * const { rows, radius } = dysonSeries(model, { at: 0.8, maturity: 1, order: 4, powers: [2] });
 * console.log(radius, rows[2].A0Term, rows[2].A2Term, rows[4].price);
 * ```
 */
export function dysonSeries(model: Model, options: SeriesOptions): DysonSeries {
  const { dynamics } = onlyFactor(model, "the paper's series");
  checkOptions(options, ["maturity", ...STATE_OPTIONS, "order", "powers"]);
  const { maturity, at = 0, rate, state, order = 10, powers = [] } = options;
  checkWhole("order", order, 0, MAX_ORDER);
  if (!Array.isArray(powers)) throw badArgument("powers", "a list of whole numbers", powers);
  for (const m of powers) checkWhole("powers", m, 0, MAX_ORDER);
  const exactPrice = bondPrice(model, { maturity, at, rate, state }).price;
  const dimension = steadyDimension(dynamics, at, maturity);

  const source = panelSource(dynamics, at, maturity);
  const radius = convergenceRadius(source, termsOn(source(0, 1), 1, 1).logD[1]);
  // At the radius all terms are of one size, so none overflows or underflows on the way.
  const scale = radius < Infinity ? radius : 1;
  const terms = resolvedTerms(source, order, scale);
  const A = coefficientTerms(terms, scale, Math.max(1, ...powers));
  const [A0, A1, N, D] = [A[0], A[1], terms.N, terms.D].map(partialSums);
  const level =
    dimension === undefined
      ? integralFactors(levelAreas(dynamics.drift, source, order, scale))
      : powerFactors(dimension, A[0], terms.D);
  const shift = shiftOn(dynamics, at, maturity);
  const [x] = startOf(model, options, shift.at(at)).state;
  const shiftArea = shift.integral(at, maturity);
  const [frozenB] = terms.b;

  const rows = A0.map((_, n): SeriesRow => {
    if (![0, 1, ...powers].every((m) => Number.isFinite(A[m][n] + N[n] + D[n]))) {
      throw new EcirError(
        "unresolved",
        `the terms overflow at order ${n}: the radius of convergence is ${show(radius)}`,
      );
    }
    const plain = level.plain[n] * Math.exp(-shiftArea - (frozenB - A1[n] / A0[n]) * x);
    const price = Number.isFinite(plain) ? plain : Number.NaN;
    const resummedPrice = Math.exp(-shiftArea + level.logResummed[n] - (N[n] / D[n]) * x);
    return {
      order: n,
      A0Term: A[0][n],
      A1Term: A[1][n],
      ...Object.fromEntries(powers.map((m) => [`A${m}Term`, A[m][n]])),
      price,
      resummedPrice,
      priceError: price - exactPrice,
      resummedError: resummedPrice - exactPrice,
    };
  });
  const cause = `its radius of convergence is ${Number(radius.toPrecision(6))}, below 1`;
  const divergence =
    radius > 1
      ? []
      : [
          warning(
            "accuracy",
            phrase`the paper's series diverges for this bond: ${cause}. Use ${fieldName("resummedPrice")}, not ${fieldName("price")}`,
          ),
        ];
  return { rows, exactPrice, frozenB, radius, ...diagnosed([...stateDoubts(model, options), ...divergence]) };
}
