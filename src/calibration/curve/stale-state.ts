import { bondPrice } from "../../bond/price.js";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { hasFactors } from "../../model/forms.js";
import { createModel } from "../../model/model.js";
import type { Base } from "./base.js";
import type { Bootstrap } from "./bootstrap.js";

/** Well above a factor model's miss of its own history, which is tens of basis points on a bad day. */
const NOTABLE_GAP = 0.01;

/**
 * A base's factors keep their starts, so the shift takes up the whole gap between its curve and the market's. Prices are
 * right, but the shift never reverts: real-world rates end up that far from the level that was estimated. A long-run rate sets
 * that level anew, which leaves nothing to warn of.
 */
export function staleStateDoubts(base: Base, { rows }: Bootstrap, longRunRate: number | undefined): Diagnostic[] {
  if (longRunRate !== undefined || !hasFactors(base) || !base.factors.some(({ realWorld }) => realWorld)) return [];
  const model = createModel(base);
  const gaps = rows.map(({ maturity, zeroRate }) => ({
    maturity,
    gap: zeroRate - bondPrice(model, { maturity }).zeroRate,
  }));
  const { maturity, gap } = gaps.reduce((a, b) => (Math.abs(b.gap) > Math.abs(a.gap) ? b : a));
  if (Math.abs(gap) <= NOTABLE_GAP) return [];
  const distance = `${Math.round(1e4 * Math.abs(gap))} bp ${gap > 0 ? "above" : "below"}`;
  return [
    warning(
      "disagreement",
      phrase`the curve is ${distance} the base model's own, at ${show(Number(maturity.toPrecision(3)))} years. The shift takes up the gap, so real-world rates no longer revert to the base's level; estimate from a history that ends nearer the curve's date, or set the level with ${option("longRunRate")}`,
    ),
  ];
}
