// The steps from cells to a curve, which one day and a whole history share.

import { checkedQuotes, compoundingOf, type MarketCurve } from "../../calibration/curve/quotes.js";
import { type Day, isoDate } from "../../dates/day.js";
import { note, tell } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { looksNumeric } from "../table/numbers.js";
import type { CurveFileOptions } from "./curve-options.js";
import { reportLeftOut } from "./left-out.js";
import { type Line, type Observation, type Observations, withoutRepeats } from "./observations.js";
import { checkMaturity, checkNotMonths, doubtMixture } from "./sense.js";
import { maturityDateOf, settleSwaps } from "./swap-rates.js";
import { valuesOf } from "./units.js";

type Kind = ReturnType<typeof settleSwaps>;

/** What kind of quotes these are, their values as decimals, and their unit in words. */
export function settleQuotes(
  file: Observations,
  lines: readonly Line[],
  chosen: readonly Observation[],
  options: CurveFileOptions,
): Kind & { values: number[]; unit: string } {
  const { quoteType, compounding } = settleSwaps(file, lines[0], options);
  reportLeftOut(file, lines, options);
  doubtMixture(file, chosen, quoteType, options);
  const [values, unit] = valuesOf(file, chosen, options, quoteType === "discount");
  return { quoteType, compounding, values, unit };
}

/** One day's quotes, in order of maturity. */
export function curveOf(
  file: Observations,
  chosen: readonly Observation[],
  values: readonly number[],
  day: Day | undefined,
  { quoteType, compounding }: Kind,
  options: CurveFileOptions,
): MarketCurve {
  const { convention } = options;
  const placed = chosen.map((source, i) => ({
    source,
    value: values[i],
    at: source.line.maturity ?? file.timeOf(source, day),
  }));
  for (const { at, source } of placed) checkMaturity(at, source);
  checkNotMonths(
    placed
      .filter(({ source }) =>
        looksNumeric(source.row.cells[file.table.roles.maturity ?? -1] ?? file.table.header[source.line.column] ?? ""),
      )
      .map(({ at }) => at),
  );
  const items = withoutRepeats(
    placed.filter(({ at }) => at > 0),
    ({ at }) => `maturity ${show(at)}`,
  );
  if (placed.some(({ at }) => at === 0))
    tell(options, note("left-out", "left out the quote at maturity 0, which fixes no price"));
  const date = day === undefined ? undefined : isoDate(day);
  const quotes = items.map(({ at, value, source }) => ({
    maturity: at,
    quote: value,
    ...(convention && maturityDateOf(file, source, at, day)),
  }));
  const curve = {
    date,
    quoteType,
    ...(quoteType !== "discount" && { compounding: compoundingOf({ quoteType, compounding }) }),
    ...(chosen[0].line.rule?.shortCoupons && !convention && { shortCoupons: true }),
    ...(convention && { convention }),
    quotes,
  };
  checkedQuotes(curve);
  return curve;
}

/** The compounding or the convention, as the end of a note. */
export function basisOf({ convention, quoteType, compounding }: MarketCurve, stated: Kind): string {
  if (convention) return `, as ${convention} swaps`;
  if (!compounding) return "";
  return `, ${compounding} ${quoteType === "par" ? "coupons" : "compounding"}${stated.compounding ? "" : " by default"}`;
}
