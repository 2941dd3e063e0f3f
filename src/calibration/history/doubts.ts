// What a user should know before relying on an estimate.

import { tenorLabel } from "../../dates/tenor.js";
import { type Diagnostic, type DiagnosticCode, warning } from "../../diagnostics/diagnostic.js";
import { fieldName, joined, option, phrase, type Words } from "../../diagnostics/phrase.js";
import { factorsAtLimit } from "./coordinates.js";
import type { Parameters } from "./filter.js";
import type { Account } from "./misses.js";
import { nameOf, type Panel } from "./panel.js";
import type { FactorEstimateRow } from "./rows.js";
import { ALLOWED, type Solution } from "./search.js";

/** A history shorter than this many years says little about the real world's long run. */
const SHORT_HISTORY = 10;
/** Curves that end before this many years say little about the long rates that most books hold. */
const SHORT_CURVES = 10;
/** A miss of this many root mean squares, and of this size, is more likely a typing error. */
const OUTLIER = { multiple: 20, least: 0.001 };

const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;

/** As in the row `rmseBp30M`, which keeps to months however long the tenor is. */
export const tenorName = (years: number): string => tenorLabel(years, { below: { months: Infinity } });

function atZero({ sharesAtZero, states }: Account): Diagnostic[] {
  const advice = phrase`a lower ${option("shift")}, or fewer ${option("factors")}, may free it`;
  return sharesAtZero.flatMap((share, j) => {
    if (share > ALLOWED.shareAtZero)
      return warning(
        "accuracy",
        phrase`factor ${j + 1} sits at zero on ${percent(share)} of the dates, which biases the estimates and their standard errors; ${advice}`,
      );
    return states[states.length - 1][j] === 0
      ? warning("accuracy", phrase`factor ${j + 1} is at zero on the last date; ${advice}`)
      : [];
  });
}

function undetermined(rows: readonly FactorEstimateRow[]): Diagnostic[] {
  const names = rows
    .filter(({ parameter }) => /^(kappa|theta|drift|sigma|realWorld)/.test(parameter))
    .filter(({ value, standardError }) => !(standardError < Math.abs(value)))
    .map(({ parameter }) => parameter);
  if (names.length === 0) return [];
  const reversion = names.some((name) => name.startsWith("realWorldKappa"))
    ? "; a real-world kappa that may as well be 0 means no evidence of mean reversion"
    : "";
  return [
    warning(
      "undetermined",
      phrase`the history does not determine ${joined(names.map(fieldName), ", ")}: the standard error is not below the value${reversion}`,
    ),
  ];
}

export function doubtsAbout(
  panel: Panel,
  { point, isSettled }: Solution,
  { factors }: Parameters,
  account: Account,
  rows: readonly FactorEstimateRow[],
): Diagnostic[] {
  const doubts = [...atZero(account), ...undetermined(rows)];
  const doubt = (code: DiagnosticCode, words: Words) => doubts.push(warning(code, words));
  const fewer = phrase`try fewer ${option("factors")}`;
  if (!isSettled)
    doubt("accuracy", phrase`the search was still climbing when it stopped, so this is not the peak; ${fewer}`);
  for (const j of factorsAtLimit(point))
    doubt(
      "undetermined",
      phrase`factor ${j + 1} is held at a limit of the search, where its standard errors do not hold; ${fewer}, or a longer history`,
    );
  factors.forEach(({ kappa }, j) => {
    if (kappa <= 0)
      doubt(
        "result",
        phrase`${fieldName(`kappa${j + 1}`)} is not positive, so in pricing the factor does not revert, and ${fieldName(`drift${j + 1}`)} stands in for its theta`,
      );
  });
  const years = panel.dates[panel.dates.length - 1].time - panel.dates[0].time;
  if (years < SHORT_HISTORY)
    doubt(
      "undetermined",
      `the history spans under ${SHORT_HISTORY} years, too few for the real-world parameters, whatever their standard errors say`,
    );
  const longest = panel.maturities[panel.maturities.length - 1];
  if (Math.round(longest) < SHORT_CURVES)
    doubt(
      "undetermined",
      `the curves end at ${tenorName(longest)}, so the volatility of longer rates is extrapolated, and may be several times the market's; a fit to today's curve does not mend that`,
    );
  const { miss, maturity, on } = account.worst;
  if (miss > Math.max(OUTLIER.least, OUTLIER.multiple * account.rmse))
    doubt(
      "unlikely-input",
      `the ${tenorName(maturity)} rate of ${nameOf(on)} is missed by ${(1e4 * miss).toFixed(0)} bp, far more than most; check it`,
    );
  return doubts;
}
