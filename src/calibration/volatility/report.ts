import { type Diagnostic, note, warning } from "../../diagnostics/diagnostic.js";
import { joined, option, phrase } from "../../diagnostics/phrase.js";
import type { Base } from "../curve/base.js";
import { originOf } from "../curve/base-notes.js";
import type { FitOptions } from "../curve/fit.js";
import type { Calibrated, Calibration, Freedom } from "./calibration.js";
import { TYPING_RATIO } from "./outliers.js";
import type { VolatilityRow } from "./quote-rows.js";
import { describeQuote, type Target } from "./quotes.js";
import { DEEPEST_SHIFT } from "./shift-ladder.js";

/** A given value is an obstacle if fitting it would gain a basis point, and a fifth of the miss. */
const NOTABLE_GAIN = { absolute: 1e-4, share: 0.2 };

const MOST_NAMED = 5;

const percent = (rate: number, digits: number): string => `${(100 * rate).toFixed(digits)}%`;

/** What was fitted beside σ(t), and what was taken as given. */
export function freedomNotes(
  base: Base,
  { model, shift }: Calibrated,
  freedom: Freedom,
  hasSmile: boolean,
): Diagnostic[] {
  const kappas = (model.factors ?? [model]).map(({ kappa }) => Number(Number(kappa).toPrecision(4)));
  const given = model.factors ? "each kappa is as given" : originOf("kappa", base);
  const kappa = freedom.kappa ? `kappa = ${kappas.join(", ")} as fitted` : given;
  const notes = [note(freedom.kappa ? "result" : "assumed", `${kappa}, and sigma(t) is fitted to the volatilities`)];
  const best =
    shift > DEEPEST_SHIFT
      ? "the one that fits the smile best"
      : "the deepest that is tried, since the smile slopes up less than the model's at any shift";
  const rule = hasSmile ? best : "the shallowest that comes within half a basis point of the best miss";
  if (freedom.shift)
    notes.push(note("result", `the shift is aimed at ${Number((100 * shift).toPrecision(3))}%: ${rule}`));
  return notes;
}

/** A basis point of lognormal volatility is some 25 times smaller than the one that a desk judges a fit by. */
export function lognormalNote(normalMisses: readonly { missBp: number }[]): Diagnostic {
  const miss = Math.hypot(...normalMisses.map(({ missBp }) => missBp)) / Math.sqrt(normalMisses.length);
  const unit = "misses are in lognormal volatility, where 100 bp is one point";
  return note("result", `${unit}; in normal volatility the root mean square miss is ${miss.toFixed(2)} bp`);
}

export function missWarnings(rows: readonly VolatilityRow[], count: number, mode: FitOptions["mode"]): Diagnostic[] {
  const room = mode === "full" ? phrase`a lower ${option("shiftTarget")}` : "a fit of both theta and the shift";
  const advice = {
    unreachable: phrase`are out of the model's reach at any sigma. Too high a quote needs a lower ${option("base.kappa")} or ${room}; too low a one conflicts with earlier expiries`,
    missed: "are missed by over 0.1 bp, as a compromise among the quotes",
  };
  return (["unreachable", "missed"] as const).flatMap((status) => {
    const own = rows.filter((row) => row.status === status);
    const [worst] = own.toSorted((a, b) => Math.abs(b.missBp) - Math.abs(a.missBp));
    if (!worst) return [];
    const hasStrikes = rows.some((row) => row.strike !== worst.strike && describeQuote(row) === describeQuote(worst));
    const strike = hasStrikes ? ` struck at ${percent(worst.strike, 2)}` : "";
    const example = `${describeQuote(worst)}${strike}, by ${worst.missBp.toFixed(1)} bp`;
    return [
      warning("poor-fit", phrase`${own.length} of ${count} volatilities ${advice[status]}. The worst is ${example}`),
    ];
  });
}

function listed(quotes: readonly Pick<VolatilityRow, "type" | "expiry" | "maturity" | "strike">[]): string {
  const names = quotes.slice(0, MOST_NAMED).map((quote) => `${describeQuote(quote)} at ${percent(quote.strike, 2)}`);
  return names.join(", ") + (quotes.length > MOST_NAMED ? ` and ${quotes.length - MOST_NAMED} more` : "");
}

/** `miss` is that of the quotes that were fitted. */
export function typingWarnings(suspects: readonly VolatilityRow[], miss: number): Diagnostic[] {
  if (suspects.length === 0) return [];
  const cause = `as likely typing errors, over ${TYPING_RATIO} times above or below their neighbours`;
  const rest = `The rest are missed by ${(1e4 * miss).toFixed(2)} bp of normal volatility`;
  return [
    warning(
      "left-out",
      `these volatilities were not fitted, ${cause}: ${listed(suspects)}. ${rest}. A weight above 1 has a quote fitted`,
    ),
  ];
}

export function worthlessWarnings(targets: readonly Target[]): Diagnostic[] {
  const worthless = targets.filter(({ isWorthless }) => isWorthless);
  return worthless.length > 0
    ? [warning("left-out", `these volatilities were not fitted, since they give no time value: ${listed(worthless)}`)]
    : [];
}

export function parameterWarnings(found: Calibrated, calibration: Calibration): Diagnostic[] {
  const warnings = found.isKappaAtBound
    ? [warning("undetermined", "kappa stopped at its bound, so the quotes do not determine it")]
    : [];
  const idle = calibration.idleFactor(found);
  if (idle >= 0)
    warnings.push(
      warning(
        "undetermined",
        `factor ${idle + 1} has next to no volatility, so fewer factors fit these quotes as well`,
      ),
    );
  return warnings;
}

/** `held` is what the user has fixed, and the quotes could determine. */
export function obstacleWarnings(
  calibration: Calibration,
  freedom: Freedom,
  held: Freedom,
  miss: number,
): Diagnostic[] {
  if (miss < NOTABLE_GAIN.absolute || !(held.kappa || held.shift)) return [];
  const isNotable = (better: number, worse: number): boolean =>
    worse - better > Math.max(NOTABLE_GAIN.absolute, NOTABLE_GAIN.share * worse);
  const all = { kappa: freedom.kappa || held.kappa, shift: freedom.shift || held.shift };
  const least = calibration.bestMiss(all);
  if (!isNotable(least, miss)) return [];

  // Where both are held, only one is blamed if freeing that one alone does about as well.
  const isNeeded = (name: keyof Freedom, other: keyof Freedom): boolean =>
    held[name] && (!held[other] || isNotable(least, calibration.bestMiss({ ...all, [name]: false })));
  const blamesKappa = isNeeded("kappa", "shift");
  const blamesShift = held.shift && (!blamesKappa || isNeeded("shift", "kappa"));
  const names = [...(blamesKappa ? ["kappa"] : []), ...(blamesShift ? ["shift target"] : [])];
  const cures = [
    ...(blamesKappa ? [option("fitKappa")] : []),
    ...(blamesShift ? [phrase`another ${option("shiftTarget")}`] : []),
  ];
  const [now, then] = [miss, least].map((one) => (1e4 * one).toFixed(1));
  const subject = `the given ${names.join(" and ")} ${names.length > 1 ? "are" : "is"} the obstacle`;
  return [
    warning(
      "poor-fit",
      phrase`${subject}: the quotes are missed by ${now} bp of normal volatility, and with ${joined(cures, " and ")} by about ${then} bp`,
    ),
  ];
}
