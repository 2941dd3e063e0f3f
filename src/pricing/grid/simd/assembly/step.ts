// The inner loops of ../../axis.ts and ../../tridiagonal.ts.

import { LOWER, OFFSETS, PIVOTS, STAGE, UPPER, VALUES, WEIGHTS } from "./memory";

export function factorInnerRows(
  cells: i32,
  origin: f64,
  push: f64,
  pull: f64,
  spread: f64,
  dt: f64,
  corner: f64,
  largestMinor: f64,
): void {
  let minor: f64 = 1;
  let coupling = load<f64>(UPPER);
  let extra = corner;
  for (let at: usize = 8, end: usize = 8 * cells; at < end; at += 8) {
    const z = load<f64>(at, OFFSETS);
    const x = origin + z;
    const downAndUp = f64x2.add(
      f64x2.mul(f64x2.splat(push - pull * z), v128.load(at << 2, WEIGHTS)),
      f64x2.mul(f64x2.splat(x > 0 ? spread * x : 0), v128.load(at << 2, WEIGHTS + 16)),
    );
    const down = f64x2.extract_lane(downAndUp, 0);
    const up = f64x2.extract_lane(downAndUp, 1);
    const next = (1 + dt * z + down + up) * minor - down * coupling;
    const pivot = minor / next;
    const above = up + down * extra;
    store<f64>(at, pivot, PIVOTS);
    store<f64>(at, down * pivot, LOWER);
    store<f64>(at, above * pivot, UPPER);
    coupling = above * minor;
    minor = next;
    extra = 0;
    if (!(abs(minor) < largestMinor)) {
      minor = 1;
      coupling = load<f64>(at, UPPER);
    }
  }
}

function solve(from: usize, out: usize, top: usize, corner: f64): void {
  let last = load<f64>(from) * load<f64>(PIVOTS);
  store<f64>(out, last);
  for (let at: usize = 8; at < top; at += 16) {
    const scaled = f64x2.mul(v128.load(from + at), v128.load(at, PIVOTS));
    const near = f64x2.extract_lane(scaled, 0);
    const first = load<f64>(at, LOWER);
    const second = load<f64>(at, LOWER + 8);
    store<f64>(out + at, near + first * last);
    last = f64x2.extract_lane(scaled, 1) + second * near + second * first * last;
    store<f64>(out + at, last, 8);
  }
  for (let at = top; at > 0; ) {
    at -= 16;
    const near = load<f64>(out + at, 8);
    const first = load<f64>(at, UPPER + 8);
    const second = load<f64>(at, UPPER);
    store<f64>(out + at, near + first * last, 8);
    last = load<f64>(out + at) + second * near + second * first * last;
    store<f64>(out + at, last);
  }
  store<f64>(out, last + corner * load<f64>(out, 16));
}

/** Takes VALUES back over a step, and leaves the first stage in STAGE. Each row has room for the odd node's partner. */
export function stepBack(cells: i32, corner: f64, gain: f64, loss: f64): void {
  const top: usize = 8 * cells;
  const gains = f64x2.splat(gain);
  const losses = f64x2.splat(loss);
  solve(VALUES, STAGE, top, corner);
  for (let at: usize = 0; at <= top; at += 16) {
    v128.store(at, f64x2.sub(f64x2.mul(gains, v128.load(at, STAGE)), f64x2.mul(losses, v128.load(at, VALUES))), VALUES);
  }
  solve(VALUES, VALUES, top, corner);
}
