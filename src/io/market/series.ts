// Chooses one curve among a file's series, and settles what kind of rates it holds.

import type { Compounding, QuoteType } from "../../calibration/curve/quotes.js";
import { tell, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { badFile } from "../source.js";
import type { CurveFileOptions } from "./curve-options.js";
import { statedConventions } from "./labels.js";
import { titleOf } from "./layout.js";
import { matchNames } from "./names.js";
import { type Line, listNames, type Observations } from "./observations.js";
import { PUBLISHERS } from "./publishers.js";
import { mentions, wordsOf } from "./vocabulary.js";

export const KINDS: Record<QuoteType, string> = { par: "par yields", zero: "zero rates", discount: "discount factors" };

const FORWARD_WORDS = /(?<!(?:going|carried|filled|brought) )\b(forwards?|fwds?|terminzins\w*)\b(?! (looking|fill))/;
const mentionsQuoteType = mentions("zero, zeros, spot, par, discount");

const saysForward = (text: string): boolean =>
  PUBLISHERS.some(({ forwardSeries }) => forwardSeries?.test(text)) || FORWARD_WORDS.test(wordsOf(text));
export const isForward = ({ label, rule }: Line): boolean => !rule && saysForward(label);

export function forwardRefusal(what: string): Error {
  return badFile(`${what} holds forward rates; give a curve of par yields, zero rates or discount factors`);
}

function curveNames(lines: readonly Line[]): string[] {
  return [...new Set(lines.map((line) => line.series))];
}

/** The first line of each series, with a publisher's default first. */
function rankedLines({ table }: Observations, lines: readonly Line[]): Line[] {
  const firsts = new Map<string, Line>();
  for (const line of lines) if (!firsts.has(line.series)) firsts.set(line.series, line);
  const rank = ({ rule }: Line): number => (rule ? (table.publisher?.series?.indexOf(rule) ?? 0) : 0);
  return [...firsts.values()].sort((a, b) => rank(a) - rank(b));
}

/** "AAA par" is another kind of the curve "AAA". */
const isKindOf = (line: Line, curve: Line): boolean => `${line.series} `.startsWith(`${curve.series} `);

export function chooseSeries(file: Observations, lines: readonly Line[], options: CurveFileOptions): Line[] {
  const { series, quoteType } = options;
  const all = rankedLines(file, lines);
  const names = curveNames(all);
  const matched = new Set(series === undefined ? names : matchNames(names, series));
  let chosen = all.filter((line) => matched.has(line.series));
  if (chosen.length === 0) {
    if (saysForward(series ?? "")) throw forwardRefusal(show(series));
    const held = names.join("") ? listNames(names) : "one curve";
    throw badFile(`there is no series ${show(series)}; the file has ${held}`);
  }
  if (!chosen.every(isForward)) chosen = chosen.filter((line) => !isForward(line));
  if (quoteType !== undefined) {
    const isWanted = (line: Line): boolean => !isForward(line) && file.conventionsOf(line).quoteType === quoteType;
    const kin = chosen.length === 1 ? all.filter((line) => isKindOf(line, chosen[0])) : [];
    chosen = [chosen.filter(isWanted), kin.filter(isWanted)].find((found) => found.length > 0) ?? chosen;
  }
  const [first] = chosen;
  const isDefault = first.rule && (series === undefined || chosen.every((line) => isKindOf(line, first)));
  if (chosen.length === 1 || isDefault) return lines.filter((line) => line.series === first.series);
  throw badFile(
    phrase`the file has ${chosen.length} curves; pick one with ${option("series")}: ${listNames(curveNames(chosen))}`,
  );
}

/** No flag makes forward rates a curve of another kind. */
function checkNotForward(file: Observations, line: Line, options: CurveFileOptions): void {
  const header = String(file.table.header[line.column] ?? "");
  if (isForward(line)) throw forwardRefusal(show(line.label));
  if (line.rule) return;
  if (saysForward(header)) throw forwardRefusal(show(header));
  if (statedConventions(`${line.label}\n${header}`).quoteType) return;
  const titles = titleOf(file.table).split("\n");
  const title = titles.find(saysForward);
  if (title === undefined) return;
  if (!titles.some(mentionsQuoteType)) throw forwardRefusal(`the title says ${show(title)}, so the file`);
  tell(
    options,
    warning("unlikely-input", `the title says ${show(title)}; if these are forward rates, the curve is wrong`),
  );
}

/** An option may overrule a file's words, with a warning. It never relabels a series of a publisher that issues several kinds. */
function checkQuoteType(file: Observations, line: Line, stated: QuoteType, options: CurveFileOptions): void {
  const { quoteType = stated } = options;
  if (quoteType === stated) return;
  const flag = option("quoteType", quoteType);
  const kinds = new Set(file.table.publisher?.series?.flatMap((rule) => rule.quoteType ?? []));
  const hasOwn = file.lines.some((other) => !isForward(other) && file.conventionsOf(other).quoteType === quoteType);
  if (hasOwn || (line.rule && kinds.size > 1)) {
    const advice = hasOwn ? phrase`pick another with ${option("series")}` : `the file has no ${KINDS[quoteType]}`;
    throw badFile(phrase`${flag} contradicts ${show(line.series)}, which holds ${KINDS[stated]}; ${advice}`);
  }
  tell(options, warning("disagreement", phrase`${flag} overrides the file, which holds ${KINDS[stated]}`));
}

/** The compounding is undefined where neither the file nor a flag gives it. */
export function settleKind(
  file: Observations,
  line: Line,
  options: CurveFileOptions,
): { quoteType: QuoteType; compounding: Compounding | undefined } {
  checkNotForward(file, line, options);
  const stated = file.conventionsOf(line);
  const quoteType = options.quoteType ?? stated.quoteType;
  if (!quoteType) {
    const unit =
      stated.unit || options.unit
        ? ""
        : phrase`, and ${option("unit", "percent", "decimal")} if the numbers leave that open`;
    throw badFile(
      phrase`the file does not say what kind of rates these are; give ${option("quoteType", "par", "zero", "discount")}${unit}`,
    );
  }
  if (stated.quoteType) checkQuoteType(file, line, stated.quoteType, options);
  const own = (stated.quoteType ?? quoteType) === quoteType ? stated.compounding : undefined;
  const compounding = options.compounding ?? own;
  if (own && compounding && compounding !== own && quoteType !== "discount")
    tell(
      options,
      warning(
        "disagreement",
        phrase`${option("compounding", compounding)} overrides the file, whose compounding is ${own}`,
      ),
    );
  return { quoteType, compounding };
}
