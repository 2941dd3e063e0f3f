// What a fit says of volatilities away from the money.

import { type Diagnostic, note, warning } from "../../diagnostics/diagnostic.js";
import type { Model } from "../../model/model.js";
import { marketOf } from "../../pricing/market.js";
import type { Calibrated } from "./calibration.js";
import type { OffsetMiss } from "./quote-rows.js";
import { describeQuote, modelVolatility, type Target } from "./quotes.js";
import { CENTRE_WEIGHT } from "./smile.js";

/** The furthest offset that most markets quote. */
const WING = 0.02;
/** In years. The example is the quote nearest 5 into 5, the middle of a grid. */
const TYPICAL_TIME = 5;
/** In basis points of normal volatility. A curvature below this is within a bid and an offer. */
const NOTABLE_CURVE = 2;

const signed = (value: number, digits: number): string => `${value > 0 ? "+" : ""}${value.toFixed(digits)}`;

function typicalOf(targets: readonly Target[]): Target {
  const distance = ({ knot, expiry, maturity }: Target): number =>
    Math.hypot(Math.log(knot / TYPICAL_TIME), Math.log((maturity - expiry) / TYPICAL_TIME));
  return targets.reduce((best, target) => (distance(target) < distance(best) ? target : best));
}

/** For quotes with no smile. It prices four options, on models that the search has already built. */
export function unknownSkewNote(targets: readonly Target[], { model, rival }: Calibrated): Diagnostic {
  const cause = "the skew is not determined, since the quotes have no smile";
  const cure = "Quotes at several strikes settle it";
  if (!rival) return note("undetermined", `${cause}: values away from the money rest on the shift. ${cure}`);
  const example = typicalOf(targets);
  const [below, above] = [-WING, WING].map((offset) => {
    const wing = { ...example, contract: example.contractAt(offset) };
    const volatilityOn = (one: Model): string => (1e4 * modelVolatility(marketOf(one), wing, "normal")).toFixed(0);
    return `from ${volatilityOn(model)} to ${volatilityOn(rival.found.model)} bp`;
  });
  const other = `A shift of ${Number((100 * rival.shift).toPrecision(3))}% fits as well`;
  const moves = `${below} at ${1e4 * WING} bp below the money, and ${above} as far above`;
  return note(
    "undetermined",
    `${cause}. ${other}, and moves the normal volatility of ${describeQuote(example)} ${moves}. ${cure}`,
  );
}

export function anchorNotes(anchors: readonly number[]): Diagnostic[] {
  const rule = `each quote at the money counts ${CENTRE_WEIGHT} times as much as the rest of its smile together`;
  return anchors.some((anchor) => anchor > 1) ? [note("assumed", `${rule}; give weights to change that`)] : [];
}

/** `normalMisses` are the fitted quotes' misses in normal volatility, whatever the type of `misses`. */
export function smileDiagnostics(misses: readonly OffsetMiss[], normalMisses: readonly OffsetMiss[]): Diagnostic[] {
  const list = misses.map(({ offset, rmseBp }) => {
    const place = offset === 0 ? "ATM" : signed(1e4 * offset, 1).replace(/\.0$/, "");
    return `${place}: ${rmseBp.toFixed(1)}`;
  });
  const table = note("result", `the root mean square miss by offset from the money, in bp, is ${list.join(", ")}`);
  const [low, high] = [normalMisses[0], normalMisses[normalMisses.length - 1]];
  const middle = normalMisses.reduce((best, one) => (Math.abs(one.offset) < Math.abs(best.offset) ? one : best));
  if (!(Math.max(low.meanBp, high.meanBp) < Math.min(0, middle.meanBp) - NOTABLE_CURVE)) return [table];
  const [left, centre, right] = [low, middle, high].map(({ meanBp }) => signed(meanBp, 1));
  const sizes = `${left} bp at the lowest strikes, ${centre} bp near the money and ${right} bp at the highest`;
  const limit = "the market's smile curves and this model's only slopes, so it undervalues options far from the money";
  return [table, warning("poor-fit", `${limit}. Its mean miss in normal volatility is ${sizes}`)];
}
