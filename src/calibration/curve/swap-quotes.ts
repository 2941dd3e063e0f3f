// Quotes of spot-starting swaps, on the dates that a `swap` trade has.

import { SWAP_CONVENTIONS } from "../../dates/convention.js";
import { checkDate, parseIsoDate } from "../../dates/day.js";
import { badArgument, checkChoice } from "../../diagnostics/checks.js";
import { EcirError, show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { periodsOf } from "../../trades/swaps/periods.js";
import type { CurveQuote, MarketCurve, ParBond } from "./market-curve.js";

export function checkSwapQuotes({ convention, date, quoteType, compounding = "annual", quotes }: MarketCurve): void {
  checkChoice("convention", convention ?? "", SWAP_CONVENTIONS);
  if (quoteType !== "par") throw badArgument("quoteType", "par, as swap rates are", quoteType);
  if (compounding !== "annual") throw badArgument("compounding", `annual, as ${convention} swaps pay`, compounding);
  if (date === undefined) {
    throw new EcirError("invalid-argument", phrase`swap quotes need the curve's date; give ${option("date")}`, {
      field: "date",
    });
  }
  for (const { maturityDate } of quotes) if (maturityDate !== undefined) checkDate("maturityDate", maturityDate);
}

/** The floating leg is worth Σ P(paid)·(P(start)/P(end) − 1). The times are those paid, then the starts, then the ends. */
export function parSwap({ convention, date, quotes }: MarketCurve, { maturity, quote }: CurveQuote): ParBond {
  const end = quotes.find((one) => one.maturity === maturity)?.maturityDate ?? maturity;
  const swap = { type: "swap", right: "payer", start: 0, maturity: end, strike: quote, convention } as const;
  const periods = periodsOf(swap, parseIsoDate(date)).reverse();
  const count = periods.length;
  const times = (["paid", "start", "end"] as const).flatMap((edge) => periods.map((period) => period[edge].time));
  const logGrowth = (exponents: readonly number[], n: number): number =>
    exponents[2 * count + n] - exponents[count + n];
  const interest = (exponents: readonly number[]): number[] =>
    periods.map((_, n) => Math.exp(-exponents[n]) * Math.expm1(logGrowth(exponents, n)));
  return {
    maturity,
    quote,
    times,
    accruals: periods.map(({ length }) => length),
    floating: (exponents) => interest(exponents).reduce((sum, value) => sum + value),
    slopes(exponents) {
      const grown = periods.map((_, n) => Math.exp(logGrowth(exponents, n) - exponents[n]));
      return [...[...interest(exponents), ...grown].map((value) => -value), ...grown];
    },
  };
}

/** Two tenors may roll to one day. */
export function checkEndsDiffer(bonds: readonly ParBond[]): void {
  const n = bonds.findIndex(({ times }, i) => i > 0 && times[0] <= bonds[i - 1].times[0]);
  if (n < 0) return;
  const pair = `${show(bonds[n - 1].maturity)} and ${show(bonds[n].maturity)}`;
  throw new EcirError("invalid-argument", `the swaps of ${pair} years end on the same day; leave one out`, {
    field: "quotes",
  });
}
