import { exp } from "../../../../../numerics/simd/assembly/elementary";
import { add, affine, both, div, mul, sub } from "../../../../../numerics/simd/assembly/pairs";
import { PACE, SPREAD, WARP, X } from "./memory";

/** The length of the rows in use, in bytes. */
export let size: usize = 0;
/** Whether the first node is the one beside x = 0. */
export let reachesZero = false;

/** See ../../frame.ts: x = width²·sinh²u + centre²·tanh²u, at u = (first + node + ½)·step. */
export function setFrame(centre: f64, width: f64, step: f64, first: f64, count: i32): void {
  size = 8 * count;
  reachesZero = first === 0;
  const one = both(1);
  const inner = both(centre * centre);
  const outer = both(width * width);
  let places = f64x2(first + 0.5, first + 1.5);
  for (let at: usize = 0; at < size; at += 16) {
    const grown = exp(mul(places, both(step)));
    const cosh = mul(both(0.5), add(grown, div(one, grown)));
    const sinh = sub(grown, cosh);
    const sinh2 = mul(sinh, sinh);
    const sech2 = div(one, mul(cosh, cosh));
    const x = mul(sinh2, affine(inner, sech2, outer));
    const slope = mul(mul(both(2 * step), mul(sinh, cosh)), affine(inner, mul(sech2, sech2), outer));
    const innerBend = mul(mul(inner, sech2), affine(both(3), sech2, both(-2)));
    const bend = mul(both(2 * step * step), affine(outer, affine(both(2), sinh2, one), innerBend));
    const pace = div(one, slope);
    const spread = mul(x, mul(pace, pace));
    v128.store(at, x, X);
    v128.store(at, pace, PACE);
    v128.store(at, spread, SPREAD);
    v128.store(at, mul(spread, mul(bend, pace)), WARP);
    places = add(places, both(2));
  }
}
