/** The paths' values of one yield at one time. */
export interface ScenarioFanRow {
  /** 0 for the short rate. */
  readonly tenor: number;
  readonly time: number;
  readonly mean: number;
  /** Quantiles, from a histogram. */
  readonly p5: number;
  readonly p25: number;
  readonly p50: number;
  readonly p75: number;
  readonly p95: number;
  readonly negativeShare: number;
}

const BINS = 1024;
/** The first values, which set the histogram's range. They miss the 5% quantile with a chance of 2e-6, or 0.1% in pairs. */
const PILOT = 256;
/** They do miss the 1% quantile, so a fan for the tails widens their range by so many times itself, each way. */
const TAIL_MARGIN = 1;

/** A histogram over the range of its first values. The two outer bins take what falls beyond it. */
export class Fan {
  private readonly pilot: number[] = [];
  private readonly counts: Uint32Array;
  private readonly bins: number;
  private least = Infinity;
  private greatest = -Infinity;
  private low = 0;
  private width = 0;
  private count = 0;
  private sum = 0;
  private negatives = 0;

  constructor(private readonly reach: "body" | "tails" = "body") {
    this.bins = reach === "tails" ? BINS * (1 + 2 * TAIL_MARGIN) : BINS;
    this.counts = new Uint32Array(this.bins + 2);
  }

  add(value: number): void {
    if (value < this.least) this.least = value;
    if (value > this.greatest) this.greatest = value;
    this.sum += value;
    if (value < 0) this.negatives++;
    if (++this.count > PILOT) this.bin(value);
    else if (this.pilot.push(value) === PILOT) this.settleRange();
  }

  private settleRange(): void {
    const range = this.greatest - this.least;
    this.low = this.least - (this.reach === "tails" ? TAIL_MARGIN * range : 0);
    this.width = range / BINS;
    for (const value of this.pilot.splice(0)) this.bin(value);
  }

  private bin(value: number): void {
    this.counts[value > this.low ? Math.min(this.bins + 1, Math.ceil((value - this.low) / this.width)) : 0]++;
  }

  quantile(level: number): number {
    if (this.pilot.length > 0) this.settleRange();
    let [bin, rank] = [0, level * this.count];
    while (this.counts[bin] < rank) rank -= this.counts[bin++];
    const value = this.low + this.width * Math.max(0, Math.min(this.bins, bin - 1 + rank / this.counts[bin]));
    // Many paths can share the least value, under a hard floor.
    return value < this.least + this.width && this.reach === "tails" ? this.least : Math.min(this.greatest, value);
  }

  row(tenor: number, time: number): ScenarioFanRow {
    const [p5, p25, p50, p75, p95] = [0.05, 0.25, 0.5, 0.75, 0.95].map((level) => this.quantile(level));
    const [mean, negativeShare] = [this.sum / this.count, this.negatives / this.count];
    return { tenor, time, mean, p5, p25, p50, p75, p95, negativeShare };
  }
}
