// Keeps other rates out of a nominal curve, and says which columns a curve leaves out.

import { note, tell, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { badFile, type ReadOptions } from "../source.js";
import { isCurveKind, otherKindOf } from "./kinds.js";
import { statedConventions } from "./labels.js";
import { titleOf } from "./layout.js";
import { type Line, listNames, type Observations } from "./observations.js";

/** The lines of nominal rates, or all if there are none. */
export function nominalLines(lines: readonly Line[]): readonly Line[] {
  const nominal = lines.filter((line) => line.kind === undefined);
  return nominal.length > 0 ? nominal : lines;
}

/** Refuses or doubts a curve that is not nominal, and names the columns that are no part of it. */
export function reportLeftOut({ lines, table }: Observations, chosen: readonly Line[], options: ReadOptions): void {
  const [{ kind, series, label, rule }] = chosen;
  if (kind && !isCurveKind(kind))
    throw badFile(`${show(series || label)} holds ${kind}; give par yields, zero rates or discount factors`);
  const titled = rule ? undefined : otherKindOf(titleOf(table));
  const other = kind ?? (titled === "real rates" || titled === "inflation rates" ? titled : undefined);
  const witness = rule?.kind ? "the column names are the publisher's for" : "the file calls these";
  if (other) tell(options, warning("unlikely-input", `${witness} ${other}, so this is no curve of nominal rates`));
  else if (titled === "spreads" && !statedConventions(`${label}\n${titleOf(table)}`).quoteType)
    tell(options, warning("unlikely-input", "the title speaks of spreads; if these are spreads, the curve is wrong"));

  // With a column of maturities, every other column of nominal rates is a curve that was not asked for.
  const used = new Set(chosen);
  const left = lines.filter((line) => !used.has(line) && (table.roles.maturity === undefined || (line.kind && !rule)));
  const byReason = new Map<string, string[]>();
  for (const line of left) {
    const reason = line.kind ?? (line.maturity === undefined ? "no single maturity" : "another series");
    if (!byReason.get(reason)?.push(line.label)) byReason.set(reason, [line.label]);
  }
  const parts = [...byReason].map(([reason, labels]) => `${listNames([...new Set(labels)], 4)} (${reason})`);
  if (parts.length > 0) tell(options, note("left-out", `left out ${parts.join("; ")}`));
}
