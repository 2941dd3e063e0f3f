// Curves whose quotes are swap rates.

import type { CurveQuote } from "../../calibration/curve/quotes.js";
import { SWAP_CONVENTIONS } from "../../dates/convention.js";
import { type Day, isoDate } from "../../dates/day.js";
import { tell, warning } from "../../diagnostics/diagnostic.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { badFile } from "../source.js";
import { looksLikeDate } from "../table/dates.js";
import type { CurveFileOptions } from "./curve-options.js";
import type { Line, Observation, Observations } from "./observations.js";
import { KINDS, settleKind } from "./series.js";

const SWAP_WORDS = /(?<![a-z])(swaps?|ois|sofr|[e€]str|sonia|tonar?)(?![a-z])/i;

const BOND_WORDS = /(?<![a-z])(treasur(y|ies)|gilts?|bunds?|jgbs?|government|bonds?)(?![a-z])/i;

const wordsAbout = (file: Observations, line: Line): string =>
  [line.label, line.series, ...file.table.titles.flatMap((row) => row.cells)].join(" ");

/** Swap rates are annual par rates, and not those of a publisher or a title that speaks of bonds. */
export function mayHoldSwaps(file: Observations, line: Line, options: CurveFileOptions): boolean {
  const stated = file.conventionsOf(line);
  if ((options.quoteType ?? stated.quoteType ?? "par") !== "par") return false;
  if ((options.compounding ?? stated.compounding ?? "annual") !== "annual") return false;
  const words = `${wordsAbout(file, line)} ${file.table.publisher?.name ?? ""}`;
  return SWAP_WORDS.test(words) || !BOND_WORDS.test(words);
}

/** As `settleKind`, but a convention makes the quotes par rates, and swap rates without one are doubted. */
export function settleSwaps(file: Observations, line: Line, options: CurveFileOptions): ReturnType<typeof settleKind> {
  if (options.convention === undefined) {
    const kind = settleKind(file, line, options);
    if (kind.quoteType === "par" && SWAP_WORDS.test(wordsAbout(file, line))) {
      const advice = phrase`give ${option("convention", ...SWAP_CONVENTIONS)} for their own day count and dates`;
      tell(
        options,
        warning(
          "approximation",
          phrase`these look like swap rates, but are read as the par yields of bonds; ${advice}`,
        ),
      );
    }
    return kind;
  }
  const quoteType = options.quoteType ?? file.conventionsOf(line).quoteType ?? "par";
  if (quoteType !== "par")
    throw badFile(phrase`${option("convention")} is for swap rates, but these are ${KINDS[quoteType]}`);
  const { compounding = "annual" } = settleKind(file, line, { ...options, quoteType });
  return { quoteType, compounding };
}

/** A swap whose row gives a date ends on that date, and not a tenor after the spot date. */
export function maturityDateOf(
  file: Observations,
  { row }: Observation,
  years: number,
  origin: Day | undefined,
): Pick<CurveQuote, "maturityDate"> {
  const isDate = looksLikeDate(row.cells[file.table.roles.maturity ?? -1] ?? "");
  return isDate && origin !== undefined ? { maturityDate: isoDate(origin + Math.round(365 * years)) } : {};
}
