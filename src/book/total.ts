type Figures = Readonly<Record<string, number | undefined>>;

const ADDS_UP =
  /^(value|presentValue|errorEstimate|delta\d*|gamma\d*|dv01|yieldDv01|vega.*|keyRate.*|cashAmount|cs01.*|creditVega|jumpToDefault)$/;
const BASIS_POINT = 1e-4;
/** A share of the book's DV01 that cannot show in its convexity. */
const NEGLIGIBLE = 1e-9;

/** The last row of a book: sums of what adds up, with duration and convexity weighted by market value. */
export class Total {
  /** Every column so far. */
  private readonly columns = new Map<string, { readonly addsUp: boolean; sum: number }>();
  /** A trade with no quote counts at its value. */
  private marketValue = 0;
  /** Σ marketValue × duration and Σ marketValue × convexity. */
  private slope = 0;
  private bend = 0;
  /** Σ |dv01|, of all trades and of those with no convexity to weight, such as a swap at par. */
  private exposure = 0;
  private unweighted = 0;

  add(row: object): void {
    const figures = row as Figures;
    for (const column in figures) {
      let tally = this.columns.get(column);
      if (!tally) {
        tally = { addsUp: ADDS_UP.test(column), sum: 0 };
        this.columns.set(column, tally);
      }
      if (tally.addsUp) tally.sum += figures[column] ?? 0;
    }
    const { value = 0, marketValue = value, dv01 = 0, duration, convexity } = figures;
    this.marketValue += marketValue;
    if (duration === undefined || convexity === undefined) return;
    this.slope += Number.isNaN(duration) ? dv01 / BASIS_POINT : marketValue * duration;
    this.exposure += Math.abs(dv01);
    if (Number.isNaN(convexity)) this.unweighted += Math.abs(dv01);
    else this.bend += marketValue * convexity;
  }

  /** Its id says so if some trades are left out. */
  row(leftOut: number, trades: number): object {
    const id = leftOut > 0 ? `partial total (${trades - leftOut} of ${trades} trades)` : "total";
    const added = [...this.columns].filter(([, { addsUp }]) => addsUp);
    const sums = Object.fromEntries(added.map(([column, { sum }]) => [column, sum]));
    const { marketValue } = this;
    if (this.columns.has("marketValue")) sums.marketValue = marketValue;
    if (!this.columns.has("duration")) return { id, ...(added.length > 0 ? sums : { value: 0 }) };
    // Duration and convexity divide by the market value, which must be known to 1%.
    const size = Math.abs(marketValue) > 100 * sums.errorEstimate ? marketValue : Number.NaN;
    const convexity = this.unweighted > NEGLIGIBLE * this.exposure ? Number.NaN : this.bend / size;
    return { id, ...sums, duration: this.slope / size, convexity };
  }
}
