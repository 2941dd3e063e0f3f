import { log } from "../../../../../numerics/simd/assembly/elementary";
import { add, affine, both, div, first, mul, second, sub } from "../../../../../numerics/simd/assembly/pairs";
import { size } from "./frame";
import { FIRST, X } from "./memory";
import { BEFORE, fillWeights, LINE, mirrored, SPAN, WEIGHTS } from "./polynomial";

/** Twice the u of a pair of x; see `coordinateOf` in ../../frame.ts. */
function coordinatesOf(x: v128, centre: f64, width: f64): v128 {
  const one = both(1);
  const root = f64x2.sqrt(x);
  const near = mul(sub(root, both(centre)), both(1 / width));
  const far = mul(add(root, both(centre)), both(1 / width));
  const nearSize = add(f64x2.abs(near), f64x2.sqrt(affine(near, near, one)));
  const farSize = add(far, f64x2.sqrt(affine(far, far, one)));
  return log(v128.bitselect(div(farSize, nearSize), mul(farSize, nearSize), f64x2.lt(near, both(0))));
}

/**
 * Takes a row from the given frame, beyond whose ends it is constant, to the frame in use, and scales it. The transpose
 * goes the other way.
 */
export function transfer(
  isTransposed: bool,
  row: usize,
  scale: f64,
  centre: f64,
  width: f64,
  step: f64,
  start: f64,
  count: i32,
): void {
  // The row on the given frame, with its mirror images on both sides.
  const padded = FIRST + LINE;
  for (let node = -SPAN; node < count + SPAN; node++)
    store<f64>(padded + 8 * node, isTransposed ? 0 : load<f64>(mirrored(row, node, count)));

  for (let at: usize = 0, end = size; at < end; at += 16) {
    const free = affine(coordinatesOf(v128.load(at, X), centre, width), both(0.5 / step), both(-start - 0.5));
    const places = f64x2.pmin(f64x2.pmax(both(-0.5), free), both(count - 0.5));
    const cells = f64x2.floor(places);
    fillWeights(sub(places, cells));
    const one = padded + 8 * (<i32>first(cells) - BEFORE);
    const other = padded + 8 * (<i32>second(cells) - BEFORE);
    if (isTransposed) {
      const own = mul(both(scale), v128.load(row + at));
      for (let node: usize = 0; node < LINE; node += 8) {
        const parts = mul(own, v128.load(WEIGHTS + 2 * node));
        store<f64>(one + node, load<f64>(one + node) + first(parts));
        store<f64>(other + node, load<f64>(other + node) + second(parts));
      }
    } else {
      let sum = both(0);
      for (let node: usize = 0; node < LINE; node += 8)
        sum = affine(v128.load(WEIGHTS + 2 * node), f64x2(load<f64>(one + node), load<f64>(other + node)), sum);
      v128.store(row + at, mul(both(scale), sum));
    }
  }

  if (!isTransposed) return;
  memory.fill(row, 0, 8 * count);
  for (let node = -SPAN; node < count + SPAN; node++) {
    const address = mirrored(row, node, count);
    store<f64>(address, load<f64>(address) + load<f64>(padded + 8 * node));
  }
}
