import { checkTime } from "../diagnostics/checks.js";
import type { Dynamics } from "../model/model.js";
import { NODES, newSamples, type Samples, toSeries } from "../numerics/chebyshev.js";
import { cuttingFor, evaluatePiece, PIECE_TERMS } from "../numerics/pieces.js";
import { TINY } from "../numerics/range.js";
import { nodeExponents } from "./node-exponents.js";
import type { Panel } from "./panels.js";
import { priceOverflow } from "./price.js";
import type { Span } from "./span.js";

/**
 * On a panel's last Chebyshev coefficients, relative to its smallest price. They overstate its error 10 to 100 times.
 */
const TOLERANCE = 1e-13;
/** What cutting a panel into pieces may add, relative to that price. */
const CUTTING_ERROR = 2 * Number.EPSILON;
/** Rounding grows with the ratio of a panel's largest price to its smallest. */
const MAX_RATIO = 8;
/** A panel's record: its start, its pieces per year, and the place of its first piece. */
const STRIDE = 3;
/** With this many, a search seldom has to step on to the next panel, even where widths are uneven. */
const BUCKETS_PER_PANEL = 32;
/** Room for the pieces of most curves, so that their array seldom has to grow. */
const USUAL_PIECES = 10;
const BLANK = Array.from({ length: 256 * PIECE_TERMS }, () => Number.NaN);

/** Masking an index with this lets the compiler drop its checks for overflow. */
const MAX_INDEX = 2 ** 29 - 1;
const series = new Float64Array(NODES);

/** The price from a panel's record, for a maturity inside it or a later one. NaN where there is no polynomial. */
function lookUp(records: readonly number[], pieces: readonly number[], first: number, maturity: number): number {
  let record = first;
  while (maturity >= records[record + STRIDE]) record = (record + STRIDE) | 0;
  const place = (maturity - records[record]) * records[record + 1];
  const piece = place | 0;
  return evaluatePiece(
    pieces,
    ((records[record + 2] | 0) + Math.imul(piece, PIECE_TERMS)) & MAX_INDEX,
    2 * (place - piece) - 1,
  );
}

/**
 * One factor's bond prices, as a short polynomial in the maturity on each piece of each panel. The arrays are plain
 * ones, which are several times cheaper to allocate than typed ones.
 */
export class PriceTable {
  private readonly records: number[] = [];
  /** The first piece is NaN, and stands for any panel that no polynomial describes. */
  private readonly pieces: number[];
  private used = PIECE_TERMS;
  /** The record of the first panel that reaches into each of some equal buckets: a search in constant time. */
  private readonly buckets: number[];
  private readonly bucketsPerYear: number;

  /** The panels of `span` must break wherever the shift does. */
  constructor(
    dynamics: Dynamics,
    private readonly span: Span,
    private readonly at: number,
    private readonly x: number,
  ) {
    const { panels } = span.grid;
    const count = Math.min(BUCKETS_PER_PANEL * panels.length, 1 << 20);
    this.bucketsPerYear = Math.min(count / (span.to - at), Number.MAX_VALUE);
    this.buckets = new Array<number>(count + 1).fill(0);
    this.pieces = BLANK.slice(0, (1 + USUAL_PIECES * panels.length) * PIECE_TERMS);
    const exponentsOf = nodeExponents(dynamics, span, at, x);
    const prices = newSamples();
    for (let n = 0, bucket = 0; n < panels.length; n++) {
      exponentsOf(panels[n], prices);
      for (let i = 0; i < NODES; i++) prices[i] = Math.exp(-prices[i]);
      this.addPanel(panels[n], prices);
      const last = (panels[n].to - at) * this.bucketsPerYear;
      while (bucket <= last) this.buckets[bucket++] = n * STRIDE;
    }
    this.records.push(Infinity);
  }

  private addPanel({ from, to }: Panel, prices: Samples): void {
    let least = Infinity;
    let most = 0;
    // Expanding the change from a middle price keeps rounding in proportion to that change.
    const middle = prices[NODES >> 1];
    for (let i = 0; i < NODES; i++) {
      least = Math.min(least, prices[i]);
      most = Math.max(most, prices[i]);
      prices[i] -= middle;
    }
    toSeries(prices, series);
    series[0] += middle;
    const tail = Math.abs(series[NODES - 1]) + Math.abs(series[NODES - 2]);
    const isResolved = tail <= TOLERANCE * least && most <= MAX_RATIO * least && least > TINY && to - from > TINY;
    const cutting = isResolved ? cuttingFor(series, CUTTING_ERROR * least + tail) : undefined;
    if (!cutting) {
      this.records.push(from, 0, 0);
      return;
    }
    // Just under the count, so that the panel's end is still in its last piece.
    this.records.push(from, (cutting.count * (1 - 2 * Number.EPSILON)) / (to - from), this.used);
    cutting.cut(series, this.pieces, this.used);
    this.used += cutting.count * PIECE_TERMS;
  }

  price(maturity: number): number {
    const { records, pieces, buckets, bucketsPerYear, at } = this;
    const isInside = maturity > at && maturity <= this.span.to;
    const price = isInside ? lookUp(records, pieces, buckets[((maturity - at) * bucketsPerYear) | 0], maturity) : 0;
    return price > 0 ? price : this.priceDirectly(maturity);
  }

  /** The same as `price`, with all that does not change kept out of the loop. */
  prices(maturities: Float64Array): Float64Array {
    const { records, pieces, buckets } = this;
    const at = +this.at;
    const to = +this.span.to;
    const bucketsPerYear = +this.bucketsPerYear;
    const prices = new Float64Array(maturities.length);
    let isWhole = true;
    for (let i = 0; i < prices.length; i++) {
      const maturity = maturities[i];
      const isInside = maturity > at && maturity <= to;
      const price = isInside ? lookUp(records, pieces, buckets[((maturity - at) * bucketsPerYear) | 0], maturity) : 0;
      if (!(price > 0)) isWhole = false;
      prices[i] = price;
    }
    return isWhole ? prices : prices.map((price, i) => (price > 0 ? price : this.priceDirectly(maturities[i])));
  }

  private priceDirectly(maturity: number): number {
    checkTime("maturity", maturity, this.at, this.span.to);
    if (maturity === this.at) return 1;
    const { area, B } = this.span.grid.solve(this.at, maturity);
    const price = Math.exp(-(this.span.shift.integral(this.at, maturity) + area + B * this.x));
    if (!Number.isFinite(price)) throw priceOverflow(maturity);
    return price;
  }
}
