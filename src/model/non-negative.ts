import { bounds, DEGREE, NODES, peak, type Samples } from "../numerics/chebyshev.js";
import { sampled, type TimeFunction } from "./coefficient.js";

/** A formula that should reach exactly 0 can miss it by the rounding of its terms, taken as a rate of 1% or more. */
const slack = (size: number): number => 4 * Number.EPSILON * Math.max(size, 1e-2);

/** The same function, which throws `refusal` wherever it is negative: also between its samples. */
export function nonNegative(f: TimeFunction, refusal: (value: number, t: number) => Error): TimeFunction {
  const checked = (value: number, t: number, allowed: number): number => {
    if (value < -allowed) throw refusal(value, t);
    return Math.max(0, value);
  };
  if (f.constant !== undefined) {
    if (f.constant < 0) throw refusal(f.constant, 0);
    return f;
  }
  const mayDip = (values: Samples): boolean => bounds(values)[0] < -slack(peak(values));
  return {
    ...f,
    at: (t) => checked(f.at(t), t, slack(0)),
    sample(times, out) {
      f.sample(times, out);
      for (let i = 0; i < NODES; i++) if (!(out[i] > 0)) out[i] = checked(out[i], times[i], slack(peak(out)));
    },
    inspect: (times, looksResolved, values) =>
      f.inspect(times, looksResolved) ??
      (looksResolved && mayDip(values ?? sampled(f, times)) ? (times[0] + times[DEGREE]) / 2 : undefined),
  };
}
