/** Sure amounts at their times. Two lists of plain numbers are several times as quick to make as a list of payments. */
export interface Flows {
  readonly times: readonly number[];
  readonly amounts: readonly number[];
}

/** Two or three steps are usual. */
const MAX_STEPS = 12;
/** A step of this size, times the longest time, leaves an error of about its cube, which is rounding. */
const LAST_STEP = 4e-6;

/**
 * The continuously compounded rate at which amounts are worth `price`, by Halley's rule on the logarithm of their worth,
 * whose derivatives are the mean and the variance of their times. NaN if an amount is negative or the rule does not
 * settle, which leaves the question to a search between bounds.
 */
export function flatRate({ times, amounts }: Flows, price: number): number {
  let longest = 0;
  for (let n = 0; n < times.length; n++) {
    if (amounts[n] < 0) return Number.NaN;
    longest = Math.max(longest, Math.abs(times[n]));
  }
  let rate = 0;
  for (let count = 0; count < MAX_STEPS; count++) {
    let worth = 0;
    let timed = 0;
    let squared = 0;
    for (let n = 0; n < times.length; n++) {
      const time = times[n];
      const part = rate === 0 ? amounts[n] : amounts[n] * Math.exp(-rate * time);
      worth += part;
      timed += part * time;
      squared += part * time * time;
    }
    const mean = timed / worth;
    if (!(mean > 0)) return Number.NaN;
    const newton = Math.log(worth / price) / mean;
    const bend = (newton * (squared / worth - mean * mean)) / (2 * mean);
    // Far from the root Halley's divisor can vanish. Newton's step is safe there, since the logarithm is convex.
    const step = Math.abs(bend) < 0.5 ? newton / (1 - bend) : newton;
    rate += step;
    if (Math.abs(step) * longest <= LAST_STEP) return rate;
  }
  return Number.NaN;
}
