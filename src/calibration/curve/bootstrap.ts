import { type Diagnosed, type Diagnostic, diagnosed, warning } from "../../diagnostics/diagnostic.js";
import { EcirError, show } from "../../diagnostics/errors.js";
import { compile } from "../../model/coefficient.js";
import type { CoefficientTable } from "../../model/spec.js";
import { findRoot } from "../../numerics/roots.js";
import { lastAtMost } from "../../numerics/sorted.js";
import { integrateForwards, interpolateForwards } from "./forwards.js";
import {
  annuity,
  type CurveQuote,
  checkedQuotes,
  exponentOf,
  type MarketCurve,
  type ParBond,
  parBond,
  parYield,
} from "./quotes.js";
import { checkEndsDiffer } from "./swap-quotes.js";

export interface CurveRow extends CurveQuote {
  readonly discount: number;
  /** Continuously compounded. */
  readonly zeroRate: number;
  /** Instantaneous. */
  readonly forwardRate: number;
}

export interface Bootstrap extends Diagnosed {
  /** One for each quote, by maturity. */
  readonly rows: readonly CurveRow[];
  /** The instantaneous forward rate: continuous, and flat beyond the last quote. */
  readonly forwards: CoefficientTable;
  /** Doubts about the quotes, such as a forward rate that suggests a typing error. */
  readonly warnings: readonly string[];
}

const MAX_ITERATIONS = 100;
/** The miss of a par yield that counts as rounding. It is widened for a small annuity, which magnifies the rounding. */
const TOLERANCE = 2e-14;
/** The most that −log P may change from one quote to the next. */
const WIDEST_STEP = 50;
/** exp overflows a little above this. */
const GREATEST_EXPONENT = 700;

function noPrice({ maturity, quote }: CurveQuote): EcirError {
  const problem = `no positive discount factor gives the quote ${show(quote)} at maturity ${show(maturity)}`;
  return new EcirError("invalid-argument", `${problem}; check it, and the unit`, { field: "quotes" });
}

/** Solves for each mean in turn, with the forward rate flat between quotes but for `bend`, which is held fixed. */
function solveMeans(edges: readonly number[], bonds: readonly ParBond[], bend: (time: number) => number): number[] {
  const means: number[] = [];
  const totals = [0];
  bonds.forEach((bond, i) => {
    const known = bond.times.map((time) => {
      const n = Math.min(i, lastAtMost(edges, time));
      return totals[n] + (n < i ? means[n] * (time - edges[n]) : 0) + bend(time);
    });
    const width = edges[i + 1] - edges[i];
    const miss = (mean: number): number => {
      const exponents = bond.times.map((time, n) => known[n] + mean * Math.max(0, time - edges[i]));
      return bond.accruals.reduce(
        (value, accrual, n) => value + bond.quote * accrual * Math.exp(-exponents[n]),
        -bond.floating(exponents),
      );
    };
    // The bracket starts within 5 points of the quote, where nearly every forward rate lies, and widens.
    let reach = Math.min(0.05, 1 / width);
    while (!(miss(bond.quote - reach) > 0 && miss(bond.quote + reach) < 0)) {
      reach *= 4;
      if (reach * width > 4 * WIDEST_STEP) throw noPrice(bond);
    }
    means.push(findRoot(miss, bond.quote - reach, bond.quote + reach, 1e-18));
    totals.push(totals[i] + means[i] * width);
  });
  return means;
}

/** A coupon's price depends on the quotes on both sides, so the whole curve is solved again until it settles. */
function solveParYields(edges: readonly number[], bonds: readonly ParBond[]): number[] {
  let means = solveMeans(edges, bonds, () => 0);
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const exponent = integrateForwards(interpolateForwards(edges, means));
    const isRepriced = (bond: ParBond): boolean =>
      Math.abs(parYield(bond, exponent) - bond.quote) <=
      TOLERANCE * (1 + 0.01 / annuity(bond, exponent) + Math.abs(bond.quote));
    if (bonds.every(isRepriced)) return means;
    const atEdges = edges.map(exponent);
    const held = means;
    means = solveMeans(edges, bonds, (time) => {
      const n = Math.min(held.length - 1, lastAtMost(edges, time));
      return exponent(time) - atEdges[n] - held[n] * (time - edges[n]);
    });
  }
  throw new EcirError(
    "unresolved",
    "no smooth curve was found that reprices all of these par yields; check them, and the unit",
  );
}

function solveZeros(curve: MarketCurve, edges: readonly number[], quotes: readonly CurveQuote[]): number[] {
  const totals = [0, ...quotes.map((quote) => exponentOf(curve, quote))];
  const impossible = quotes.find((_, i) => !(Math.abs(totals[i + 1]) < GREATEST_EXPONENT));
  if (impossible) throw noPrice(impossible);
  return quotes.map((_, i) => (totals[i + 1] - totals[i]) / (edges[i + 1] - edges[i]));
}

/** A forward rate is odd from 100%, or if it differs from the median by the median itself and 15 points more. */
const ODD_FORWARD = { size: 1, gap: 0.15 };

function forwardDoubts(edges: readonly number[], means: readonly number[]): Diagnostic[] {
  const typical = means.toSorted((a, b) => a - b)[means.length >> 1];
  const odd = means.findIndex(
    (mean) => Math.abs(mean) >= ODD_FORWARD.size || Math.abs(mean - typical) > ODD_FORWARD.gap + Math.abs(typical),
  );
  if (odd < 0) return [];
  const span = `from ${show(edges[odd])} to ${show(edges[odd + 1])} years`;
  return [
    warning(
      "unlikely-input",
      `the quotes imply a forward rate of ${(100 * means[odd]).toFixed(1)}% ${span}; check them, and the unit`,
    ),
  ];
}

/**
 * The discount curve that reprices every quote at once, with continuous forward rates. A par yield up to six months is
 * one payment at simple interest, unless the curve has `shortCoupons`; a longer one pays coupons. Under a `convention`,
 * each quote is a swap.
 *
 * @throws {@link EcirError} `invalid-argument` if no positive discount factor gives a quote.
 * @example
 * ```ts
 * import { bootstrapCurve } from "ecir";
 *
 * const quotes = [{ maturity: 0.5, quote: 0.0383 }, { maturity: 2, quote: 0.0363 }, { maturity: 10, quote: 0.042 }];
 * console.table(bootstrapCurve({ quoteType: "par", quotes }).rows);
 * ```
 */
export function bootstrapCurve(curve: MarketCurve): Bootstrap {
  const quotes = checkedQuotes(curve);
  const bonds = curve.quoteType === "par" ? quotes.map((quote) => parBond(curve, quote)) : undefined;
  if (bonds) checkEndsDiffer(bonds);
  const edges = [0, ...quotes.map(({ maturity }, i) => bonds?.[i].times[0] ?? maturity)];
  const means = bonds ? solveParYields(edges, bonds) : solveZeros(curve, edges, quotes);
  const forwards = interpolateForwards(edges, means);
  const exponent = integrateForwards(forwards);
  const forward = curve.convention === undefined ? undefined : compile("forwards", forwards);
  const rows = quotes.map(({ maturity, quote }, i) => ({
    maturity,
    quote,
    discount: Math.exp(-exponent(maturity)),
    zeroRate: exponent(maturity) / maturity,
    forwardRate: forward?.at(maturity) ?? forwards.values[2 * i + 2],
  }));
  return { rows, forwards, ...diagnosed(forwardDoubts(edges, means)) };
}
