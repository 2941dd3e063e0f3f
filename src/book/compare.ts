// One bond's figures against those that its file states.

import { bondQuote } from "../trades/bond-quote.js";
import type { AnyBondTrade } from "../trades/bonds/trade.js";
import { resolveTerms } from "../trades/conventions.js";
import { attempt } from "./outcome.js";
import {
  type FigureName,
  type Printed,
  QUOTE_FIELDS,
  STATED_FIGURES,
  type Stated,
  type StatedFigure,
} from "./stated.js";

export type Figures = Readonly<Record<string, number>>;

/** A row, as it was read or as it might have been meant. */
export interface Case {
  readonly trade: AnyBondTrade;
  readonly stated: Stated;
  readonly date: string | undefined;
  /** Our figures as the file's author would have put them. */
  readonly restate?: (figures: Figures, trade: AnyBondTrade) => Figures;
}

export interface Comparison {
  readonly name: FigureName;
  /** Ours less the file's: a decimal for a yield, money for a market value, and otherwise per unit of face. */
  readonly difference: number;
  /** The difference as a multiple of what rounding explains. */
  readonly miss: number;
}

export const agrees = ({ miss }: Comparison): boolean => miss <= 1;

/**
 * What two careful systems may differ by, however many digits they print: 0.1 bp of yield, 0.0001 per 100 of face,
 * and 0.1% of a duration.
 */
function slack({ kind }: StatedFigure, ours: number): number {
  return kind === "yield" ? 1e-5 : kind === "duration" ? 1e-3 * Math.abs(ours) : 1e-6;
}

/** What a printed number is multiplied by. Units lie far apart, so the one that comes nearest to ours is meant. */
function scaleOf({ kind }: StatedFigure, { value, hasUnit }: Printed, ours: number, notional: number): number {
  if (kind === "amount") return 1 / notional;
  if (hasUnit || kind === "duration") return 1;
  const scales = kind === "accrued" ? [0.01, 1, 1 / notional] : [0.01, 1];
  const distance = (scale: number): number => Math.abs(Math.log(Math.abs((scale * value) / ours)));
  return scales.reduce((best, scale) => (distance(scale) < distance(best) ? scale : best));
}

/** The field comes first, since one that is added after a spread gives each copy a shape of its own, which is slow. */
const withTerm = (trade: AnyBondTrade, field: string, value: number): AnyBondTrade =>
  Object.assign({ [field]: value, ...trade }, { [field]: value });

/** A bond's quote, from the row that its valuation or `bondQuote` has just given. */
export function quoteIn(row: object, trade: AnyBondTrade): Figures | undefined {
  const { marketPrice, accruedInterest, marketYield, yieldToWorst, yieldToCall, modifiedDuration } = row as Figures;
  // The row of a zero or a floater has only a part of its quote.
  if (marketPrice === undefined || accruedInterest === undefined || yieldToWorst === undefined) return undefined;
  const { marketDirtyPrice = marketPrice + accruedInterest } = trade;
  return { marketPrice, accruedInterest, marketDirtyPrice, marketYield, yieldToWorst, yieldToCall, modifiedDuration };
}

function figuresOf({ date, restate }: Case, trade: object): Figures {
  const quote = attempt(() => bondQuote(trade as AnyBondTrade, { date })) as unknown as Figures;
  return restate && !("fault" in quote) ? restate(quote, trade as AnyBondTrade) : quote;
}

/** Our figures for a bond, and how far the rounding of its quote and coupon can move each. */
class Reckoning {
  readonly figures: Figures;
  private moved: Figures[] | undefined;

  constructor(
    private readonly one: Case,
    private readonly trade: AnyBondTrade,
    known?: Figures,
  ) {
    this.figures = known ?? figuresOf(one, trade);
  }

  play(name: string): number {
    const terms = this.trade as unknown as Figures;
    const { quote, coupon } = this.one.stated.rounding;
    const field = QUOTE_FIELDS.find((name) => terms[name] !== undefined) ?? "marketPrice";
    this.moved ??= Object.entries({ [field]: quote, coupon })
      .filter(([, step]) => step > 0)
      .map(([term, step]) => figuresOf(this.one, { ...terms, [term]: terms[term] + step }));
    return this.moved.reduce((sum, moved) => sum + (Math.abs(moved[name] - this.figures[name]) || 0), 0);
  }
}

/** Each stated figure that we have too. `settlementDays` replaces the trade's own. `known` saves quoting it again. */
export function compare(one: Case, settlementDays?: number, known?: Figures): Comparison[] {
  const { stated } = one;
  const trade = settlementDays === undefined ? one.trade : withTerm(one.trade, "settlementDays", settlementDays);
  const notional = trade.notional ?? 1;
  const middle = new Reckoning(one, trade, known);
  const comparisons: Comparison[] = [];
  for (const [name, printed] of Object.entries(stated.figures) as [FigureName, Printed | undefined][]) {
    const figure = STATED_FIGURES[name];
    const { side, kind } = figure;
    if (!printed || (side && stated[side] === undefined)) continue;
    // A market value needs the face that is outstanding, and one in percent is a weight.
    if (kind === "amount" && (!trade.notional || trade.redemptions || printed.hasUnit)) continue;
    const reckoning = side ? new Reckoning(one, { ...trade, marketPrice: stated[side] }) : middle;
    const against = (column: string): Comparison => {
      const ours = reckoning.figures[column];
      const scale = scaleOf(figure, printed, ours, notional);
      const gap = ours - scale * printed.value;
      let allowed = Math.abs(scale * printed.step) / 2 + slack(figure, ours);
      if (Math.abs(gap) > allowed) allowed += reckoning.play(column);
      return { name, difference: kind === "amount" ? notional * gap : gap, miss: Math.abs(gap) / allowed };
    };
    if (!Number.isFinite(reckoning.figures[figure.ours])) continue;
    const first = against(figure.ours);
    // Some files leave accrued interest out of a market value, and a broker's "bid yield" is often to worst.
    const other =
      kind === "amount" ? "marketPrice" : side && figure.ours === "marketYield" ? "yieldToWorst" : undefined;
    const second = other && !agrees(first) ? against(other) : first;
    comparisons.push(agrees(second) ? second : first);
  }
  return comparisons;
}

/** In business days: a file settles on the trade date, or a day or two later. */
const LAGS = [0, 1, 2];

/** The comparisons for the settlement at which most agree, with its lag if that is not the trade's own. */
export function compareAtBestLag(one: Case, lags = LAGS, known?: Figures): { comparisons: Comparison[]; lag?: number } {
  let best: ReturnType<typeof compareAtBestLag> = { comparisons: compare(one, undefined, known) };
  for (const lag of one.date === undefined ? [] : lags) {
    if (best.comparisons.every(agrees)) break;
    if (known && lag === resolveTerms(one.trade).settlementDays) continue;
    const comparisons = compare(one, lag);
    if (comparisons.filter(agrees).length > best.comparisons.filter(agrees).length) best = { comparisons, lag };
  }
  return best;
}
