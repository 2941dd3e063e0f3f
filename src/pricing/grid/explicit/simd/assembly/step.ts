// L·V = q·x·V_xx + (a − κx)·V_x − (x − centre)·V, where q = σ²/2.

import { add, affine, both, mul, sub } from "../../../../../numerics/simd/assembly/pairs";
import { reachesZero, size } from "./frame";
import { CARRIED, DIFFUSED, DIFFUSION, FIRST, GHOSTS, OWN, PACE, SECOND, SPREAD, VELOCITY, WARP, X } from "./memory";

/** Central differences of eighth order, by the distance of the node. */
const SLOPE_1: f64 = 4.0 / 5;
const SLOPE_2: f64 = -1.0 / 5;
const SLOPE_3: f64 = 4.0 / 105;
const SLOPE_4: f64 = -1.0 / 280;
const BEND_0: f64 = -205.0 / 72;
const BEND_1: f64 = 8.0 / 5;
const BEND_2: f64 = -1.0 / 5;
const BEND_3: f64 = 8.0 / 315;
const BEND_4: f64 = -1.0 / 560;
/** Their largest eigenvalues. */
const STEEPEST: f64 = 1.74;
const SHARPEST: f64 = 6.51;

/** Values go straight on beyond an end other than x = 0. A mirror there would bend them, and send ripples upstream. */
function extend(row: usize): void {
  const last = row + size - 8;
  for (let at: usize = 8; at <= GHOSTS; at += 8) {
    store<f64>(row - at, reachesZero ? load<f64>(row + at - 8) : 2 * load<f64>(row) - load<f64>(row + at));
    store<f64>(last + at, 2 * load<f64>(last) - load<f64>(last - at));
  }
}

function mirror(row: usize, sign: f64): void {
  for (let at: usize = 0; at < GHOSTS; at += 8) {
    store<f64>(row - 8 - at, sign * load<f64>(row + at));
    store<f64>(row + size + at, sign * load<f64>(row + size - 8 - at));
  }
}

/**
 * For the distances 2, 3 and 4: the weights of the second and the first difference, over those of distance 1. They are read
 * from memory, since engines make a constant vector anew at each use.
 */
const RATIOS = memory.data<f64>([
  BEND_2 / BEND_1,
  SLOPE_2 / SLOPE_1,
  BEND_3 / BEND_1,
  SLOPE_3 / SLOPE_1,
  BEND_4 / BEND_1,
  SLOPE_4 / SLOPE_1,
]);

function bendRatio(distance: usize): v128 {
  return v128.load64_splat(RATIOS + 16 * (distance - 2));
}

function slopeRatio(distance: usize): v128 {
  return v128.load64_splat(RATIOS + 16 * (distance - 2), 8);
}

/** Sets each node's weights on its two differences and on its own value. q, a and κ come multiplied by the step in time. */
export function setOperator(q: f64, a: f64, kappa: f64, dt: f64, centre: f64): void {
  const diffusions = both(BEND_1 * q);
  const middles = both(BEND_0 * q);
  const warps = both(SLOPE_1 * q);
  const pushes = both(SLOPE_1 * a);
  const pulls = both(SLOPE_1 * kappa);
  const dts = both(dt);
  const centres = both(centre);
  for (let at: usize = 0, end = size; at < end; at += 16) {
    const x = v128.load(at, X);
    const spread = v128.load(at, SPREAD);
    const drift = mul(sub(pushes, mul(pulls, x)), v128.load(at, PACE));
    v128.store(at, mul(diffusions, spread), DIFFUSION);
    v128.store(at, sub(drift, mul(warps, v128.load(at, WARP))), VELOCITY);
    v128.store(at, affine(middles, spread, mul(dts, sub(centres, x))), OWN);
  }
}

/** out = base + share·L·from. */
export function addChange(out: usize, base: usize, from: usize, share: f64): void {
  extend(from);
  const bend2 = bendRatio(2);
  const slope2 = slopeRatio(2);
  const bend3 = bendRatio(3);
  const slope3 = slopeRatio(3);
  const bend4 = bendRatio(4);
  const slope4 = slopeRatio(4);
  const shares = both(share);
  const end = size;
  let at: usize = 0;
  do {
    // Each pair of neighbours serves both differences, so that it is loaded once.
    const left = from - GHOSTS + at;
    let before = v128.load(left, 24);
    let after = v128.load(left, 40);
    let bend = add(after, before);
    let slope = sub(after, before);
    before = v128.load(left, 16);
    after = v128.load(left, 48);
    bend = affine(bend2, add(after, before), bend);
    slope = affine(slope2, sub(after, before), slope);
    before = v128.load(left, 8);
    after = v128.load(left, 56);
    bend = affine(bend3, add(after, before), bend);
    slope = affine(slope3, sub(after, before), slope);
    before = v128.load(left);
    after = v128.load(left, 64);
    bend = affine(bend4, add(after, before), bend);
    slope = affine(slope4, sub(after, before), slope);
    const own = mul(v128.load(at, OWN), v128.load(left, 32));
    const change = affine(v128.load(at, VELOCITY), slope, affine(v128.load(at, DIFFUSION), bend, own));
    v128.store(out + at, affine(shares, change, v128.load(base + at)));
    at += 16;
  } while (at < end);
}

/** The sum of a node's neighbours at a distance. */
function around(node: usize, distance: usize): v128 {
  return add(v128.load(node + 8 * distance), v128.load(node - 8 * distance));
}

/** The right one less the left. */
function across(node: usize, distance: usize): v128 {
  return sub(v128.load(node + 8 * distance), v128.load(node - 8 * distance));
}

function movedFrom(at: usize, distance: usize): v128 {
  const diffused = mul(bendRatio(distance), around(DIFFUSED + at, distance));
  return sub(diffused, mul(slopeRatio(distance), across(CARRIED + at, distance)));
}

/** out = base + share·Lᵀ·from, in which the weights go inside the differences. */
function addTransposed(out: usize, base: usize, from: usize, share: f64): void {
  const end = size;
  for (let at: usize = 0; at < end; at += 16) {
    v128.store(DIFFUSED + at, mul(v128.load(at, DIFFUSION), v128.load(from + at)));
    v128.store(CARRIED + at, mul(v128.load(at, VELOCITY), v128.load(from + at)));
  }
  mirror(DIFFUSED, 1);
  mirror(CARRIED, -1);
  for (let at: usize = 0; at < end; at += 16) {
    const nearest = sub(around(DIFFUSED + at, 1), across(CARRIED + at, 1));
    const moved = add(add(nearest, movedFrom(at, 2)), add(movedFrom(at, 3), movedFrom(at, 4)));
    const change = affine(v128.load(at, OWN), v128.load(from + at), moved);
    v128.store(out + at, affine(both(share), change, v128.load(base + at)));
  }
}

/** Multiplies a row by exp(L) or its transpose, by Taylor's series to the fourth power, some number of times. */
export function advance(isTransposed: bool, row: usize, repeats: i32): void {
  for (let n = 0; n < repeats; n++) {
    for (let power = 4, from = row; power > 0; power--) {
      const out = power === 1 ? row : power === 3 ? SECOND : FIRST;
      if (isTransposed) addTransposed(out, row, from, 1.0 / power);
      else addChange(out, row, from, 1.0 / power);
      from = out;
    }
  }
}

/** About the largest eigenvalue of L, for coefficients within these bounds. */
export function fastestRate(q: f64, aLow: f64, aHigh: f64, kappaLow: f64, kappaHigh: f64): f64 {
  const decay = load<f64>(size - 8, X) - load<f64>(X);
  let most: f64 = 0;
  for (let at: usize = 0; at < size; at += 8) {
    const x = load<f64>(at, X);
    const pace = load<f64>(at, PACE);
    const warp = q * load<f64>(at, WARP);
    const velocity = max(abs((aHigh - kappaLow * x) * pace - warp), abs((aLow - kappaHigh * x) * pace - warp));
    const diffusion = SHARPEST * q * load<f64>(at, SPREAD);
    most = max(most, sqrt(diffusion * diffusion + STEEPEST * STEEPEST * velocity * velocity));
  }
  return most + decay;
}
