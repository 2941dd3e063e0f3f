// Lagrange's polynomial through the twelve nodes around a cell, in the share s of the way across it.

import { affine, both, mul, sub } from "../../../../../numerics/simd/assembly/pairs";
import { size } from "./frame";

export const SPAN: i32 = 12;
/** The nodes to the left of the cell's own left node. */
export const BEFORE: i32 = SPAN / 2 - 1;
/** In bytes: a number for each of the nodes, or for each power. */
export const LINE: usize = 8 * SPAN;

/** By node and then by power: the polynomial that is 1 at that node and 0 at the others. */
export const CARDINALS = memory.data(8 * SPAN * SPAN, 16);
/**
 * By power and then by node: what the node adds to the plain sum over the nodes right of the cell, to make that the
 * integral from s on.
 */
const TAILS = memory.data(8 * SPAN * (SPAN + 1), 16);
/** A pair of weights for each node. */
export const WEIGHTS = memory.data(16 * SPAN, 16);

function fillTables(): void {
  let area: f64 = 0;
  for (let node = 0; node < SPAN; node++) {
    const terms = CARDINALS + LINE * node;
    store<f64>(terms, 1);
    for (let other = 0; other < SPAN; other++) {
      if (other === node) continue;
      for (let power = SPAN - 1; power >= 0; power--) {
        const lower = power > 0 ? load<f64>(terms + 8 * (power - 1)) : 0;
        store<f64>(terms + 8 * power, (lower - (other - BEFORE) * load<f64>(terms + 8 * power)) / (node - other));
      }
    }
    for (let power = 0; power < SPAN; power++) {
      const term = load<f64>(terms + 8 * power) / (power + 1);
      store<f64>(TAILS + LINE * (power + 1) + 8 * node, -term);
      area += term;
    }
    // In each later cell the node is one place further left.
    store<f64>(TAILS + 8 * node, node > BEFORE ? area - 1 : area);
  }
}
fillTables();

/** The tail weights of two neighbours. `at` is 8 times the first. */
export function tailWeights(at: usize, s: v128): v128 {
  let sum = both(0);
  for (let power = SPAN; power >= 0; power--) sum = affine(sum, s, v128.load(TAILS + LINE * power + at));
  return sum;
}

/** Fills WEIGHTS with each node's weight in the values at two shares. */
export function fillWeights(s: v128): void {
  const one = both(1);
  let product = one;
  let distance = sub(s, both(-BEFORE));
  for (let node = 0; node < SPAN; node++) {
    v128.store(WEIGHTS + 16 * node, mul(product, v128.load64_splat(CARDINALS + LINE * node, <i32>LINE - 8)));
    product = mul(product, distance);
    distance = sub(distance, one);
  }
  product = one;
  for (let node = SPAN - 1; node >= 0; node--) {
    v128.store(WEIGHTS + 16 * node, mul(product, v128.load(WEIGHTS + 16 * node)));
    distance = f64x2.add(distance, one);
    product = mul(product, distance);
  }
}

/** The address of a node, or of its mirror image if it is beyond an end. */
export function mirrored(row: usize, node: i32, count: i32): usize {
  const inside: i32 = node < 0 ? -1 - node : node < count ? node : 2 * count - 1 - node;
  return row + 8 * inside;
}

export function valueAt(row: usize, place: f64): f64 {
  fillWeights(both(place - floor(place)));
  let sum: f64 = 0;
  for (let node = 0; node < SPAN; node++)
    sum += load<f64>(WEIGHTS + 16 * node) * load<f64>(mirrored(row, <i32>floor(place) - BEFORE + node, <i32>size / 8));
  return sum;
}

/** Adds 1 at a place, by the transpose of that. */
export function addOneAt(row: usize, place: f64): void {
  fillWeights(both(place - floor(place)));
  for (let node = 0; node < SPAN; node++) {
    const address = mirrored(row, <i32>floor(place) - BEFORE + node, <i32>size / 8);
    store<f64>(address, load<f64>(address) + load<f64>(WEIGHTS + 16 * node));
  }
}
