// Using a right adds the gain on one side of its root. The state prices that will weigh the values are smooth, so the
// nodes around the root take the shares of their gains that make a sum over nodes an integral from the root on.

import { add, affine, both, first, mul, second, sub } from "../../../../../numerics/simd/assembly/pairs";
import { size } from "./frame";
import { FIRST, GAINS, HELD, KINK_PLACES, KINK_SLOPES, SPREAD } from "./memory";
import { BEFORE, CARDINALS, LINE, mirrored, SPAN, tailWeights } from "./polynomial";

/** In cells. Newton's next step would be its square, and an error in a root is of second order in a value. */
const LAST_STEP: f64 = 1e-3;
const MAX_STEPS: i32 = 12;

/** The gains around a kink, and their polynomial. */
const AROUND = memory.data(8 * SPAN, 16);
const TERMS = memory.data(8 * SPAN, 16);
/** 32-bit: the node to the left of each kink. */
const LEFTS = FIRST;

/** The plain choice at each node. Returns the number of cells in which it changes. */
function takeGains(side: f64): i32 {
  let kinks = 0;
  // A bit for each of a pair of nodes, both as the last node before them.
  let before: i32 = side * (load<f64>(GAINS) - load<f64>(HELD)) > 0 ? 3 : 0;
  for (let at: usize = 0, end = size; at < end; at += 16) {
    const held = v128.load(HELD + at);
    const gain = sub(v128.load(GAINS + at), held);
    const isTaken = f64x2.gt(mul(both(side), gain), both(0));
    v128.store(GAINS + at, gain);
    v128.store(HELD + at, add(held, v128.and(gain, isTaken)));
    const taken = i64x2.bitmask(isTaken);
    if (taken === before) continue;
    const node = <i32>(at >> 3);
    if ((taken & 1) !== (before & 1)) store<i32>(LEFTS + 4 * kinks++, node - 1);
    if ((taken & 1) !== taken >> 1) store<i32>(LEFTS + 4 * kinks++, node);
    before = 3 * (taken >> 1);
  }
  return kinks;
}

/** The root of the polynomial through AROUND, as a share of the cell, by Newton's method within a bracket. */
function findRoot(kink: i32): f64 {
  for (let power: usize = 0; power < LINE; power += 16) {
    let sum = both(0);
    for (let node = 0; node < SPAN; node++)
      sum = affine(v128.load64_splat(AROUND + 8 * node), v128.load(CARDINALS + LINE * node + power), sum);
    v128.store(TERMS + power, sum);
  }
  const rise = load<f64>(AROUND + 8 * (BEFORE + 1)) - load<f64>(AROUND + 8 * BEFORE);
  let low: f64 = 0;
  let high: f64 = 1;
  let share = -load<f64>(AROUND + 8 * BEFORE) / rise;
  store<f64>(KINK_SLOPES + 8 * kink, rise);
  for (let step = 0; step < MAX_STEPS; step++) {
    let value: f64 = 0;
    let slope: f64 = 0;
    for (let power = SPAN - 1; power >= 0; power--) {
      slope = slope * share + value;
      value = value * share + load<f64>(TERMS + 8 * power);
    }
    if (value * rise > 0) high = share;
    else low = share;
    const next = share - value / slope;
    const isInside = next >= low && next <= high;
    if (isInside && abs(next - share) < LAST_STEP) {
      store<f64>(KINK_SLOPES + 8 * kink, slope);
      return next;
    }
    share = isInside ? next : (low + high) / 2;
  }
  return share;
}

function addTo(row: usize, node: i32, pair: v128): void {
  const one = mirrored(row, node, <i32>size / 8);
  store<f64>(one, load<f64>(one) + first(pair));
  const other = mirrored(row, node + 1, <i32>size / 8);
  store<f64>(other, load<f64>(other) + second(pair));
}

/**
 * Lets `side` swap HELD for the payoff in GAINS, which then holds the payoff's excess. Returns the number of kinks. Unless
 * `shares` is 0, that row gets the share of its gain that each node took.
 * In cells so wide that SPREAD is below `leastSpread`, the plain choice stands.
 */
export function choose(side: f64, leastSpread: f64, shares: usize): i32 {
  const kinks = takeGains(side);
  if (shares !== 0)
    for (let at: usize = 0; at < size; at += 8) store<f64>(shares + at, side * load<f64>(GAINS + at) > 0 ? 1 : 0);
  for (let kink = 0; kink < kinks; kink++) {
    const left = load<i32>(LEFTS + 4 * kink);
    for (let node = 0; node < SPAN; node++)
      store<f64>(AROUND + 8 * node, load<f64>(mirrored(GAINS, left - BEFORE + node, <i32>size / 8)));
    const share = findRoot(kink);
    store<f64>(KINK_PLACES + 8 * kink, left + share);
    if (load<f64>(SPREAD + 8 * left) < leastSpread) continue;
    const way = both(side * load<f64>(AROUND + 8 * (BEFORE + 1)) > 0 ? 1 : -1);
    for (let node = 0; node < SPAN; node += 2) {
      const taken = mul(way, tailWeights(8 * node, both(share)));
      addTo(HELD, left - BEFORE + node, mul(taken, v128.load(AROUND + 8 * node)));
      if (shares !== 0) addTo(shares, left - BEFORE + node, taken);
    }
  }
  return kinks;
}
