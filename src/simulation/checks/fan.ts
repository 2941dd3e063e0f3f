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

/** A histogram over the range of its first values. The two outer bins take what falls beyond it. */
export class Fan {
  private readonly pilot: number[] = [];
  private readonly counts = new Uint32Array(BINS + 2);
  private low = 0;
  private width = 0;
  private count = 0;
  private sum = 0;
  private negatives = 0;

  add(value: number): void {
    this.sum += value;
    if (value < 0) this.negatives++;
    if (++this.count > PILOT) this.bin(value);
    else if (this.pilot.push(value) === PILOT) this.settleRange();
  }

  private settleRange(): void {
    this.low = Math.min(...this.pilot);
    this.width = (Math.max(...this.pilot) - this.low) / BINS;
    for (const value of this.pilot.splice(0)) this.bin(value);
  }

  private bin(value: number): void {
    this.counts[value > this.low ? Math.min(BINS + 1, Math.ceil((value - this.low) / this.width)) : 0]++;
  }

  private quantile(level: number): number {
    let [bin, rank] = [0, level * this.count];
    while (this.counts[bin] < rank) rank -= this.counts[bin++];
    return this.low + this.width * Math.max(0, Math.min(BINS, bin - 1 + rank / this.counts[bin]));
  }

  row(tenor: number, time: number): ScenarioFanRow {
    if (this.pilot.length > 0) this.settleRange();
    const [p5, p25, p50, p75, p95] = [0.05, 0.25, 0.5, 0.75, 0.95].map((level) => this.quantile(level));
    const [mean, negativeShare] = [this.sum / this.count, this.negatives / this.count];
    return { tenor, time, mean, p5, p25, p50, p75, p95, negativeShare };
  }
}
