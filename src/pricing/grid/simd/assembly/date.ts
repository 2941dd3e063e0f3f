// The inner loops of ../../decays.ts and ../../exercise.ts.

import { DENSITY, MIDDLE, OFFSETS, STAGE, TABLE, VALUES } from "./memory";

/** Adds weight·exp(−B·offset) to the payoff in STAGE, or else to VALUES. The table must cover every B·offset. */
export function addFlow(cells: i32, weight: f64, B: f64, isPayoff: bool): void {
  const row = isPayoff ? STAGE : VALUES;
  const top: usize = 8 * cells;
  // The partner of the odd node must be in the table too.
  store<f64>(top, 0, OFFSETS + 8);
  let at: usize = 0;
  do {
    const y = f64x2.mul(f64x2.splat(B), v128.load(at, OFFSETS));
    const k = f64x2.floor(f64x2.add(f64x2.mul(y, f64x2.splat(DENSITY)), f64x2.splat(MIDDLE + 0.5)));
    const rest = f64x2.sub(f64x2.mul(f64x2.sub(k, f64x2.splat(MIDDLE)), f64x2.splat(1 / DENSITY)), y);
    const square = f64x2.mul(rest, rest);
    const high = f64x2.add(f64x2.splat(1.0 / 24), f64x2.mul(rest, f64x2.splat(1.0 / 120)));
    const low = f64x2.add(f64x2.splat(0.5), f64x2.mul(rest, f64x2.splat(1.0 / 6)));
    const series = f64x2.add(
      f64x2.add(f64x2.splat(1), rest),
      f64x2.mul(square, f64x2.add(low, f64x2.mul(square, high))),
    );
    // Adding 2⁵² leaves a whole number in the low bits.
    const places = i32x4.shl(f64x2.add(k, f64x2.splat(4503599627370496)), 3);
    const tabled = f64x2(
      load<f64>(i32x4.extract_lane(places, 0), TABLE),
      load<f64>(i32x4.extract_lane(places, 2), TABLE),
    );
    v128.store(row + at, f64x2.add(v128.load(row + at), f64x2.mul(f64x2.splat(weight), f64x2.mul(tabled, series))));
    at += 16;
  } while (at <= top);
}

/** Takes the payoff in STAGE where `side` gains by it, and smooths the kinks. */
export function choose(cells: i32, side: f64): void {
  let gainBefore: f64 = 0;
  for (let at: usize = 0, top: usize = 8 * cells; at <= top; at += 8) {
    const payoff = load<f64>(at, STAGE);
    const gain = side * (payoff - load<f64>(at, VALUES));
    if (gain > 0) store<f64>(at, payoff, VALUES);
    if (gain > 0 !== gainBefore > 0 && at > 0) {
      const rise = gain - gainBefore;
      const share = -gainBefore / rise;
      const rest = 1 - share;
      const jump = (side * abs(rise)) / 6;
      if (at > 8) store<f64>(at - 8, load<f64>(at - 8, VALUES) + jump * rest * rest * rest, VALUES);
      store<f64>(at, load<f64>(at, VALUES) + jump * share * share * share, VALUES);
    }
    gainBefore = gain;
  }
}
