// A solve needs a few arrays for each step. Making one costs about as much as the step, so they are used again.

/** The numbers that are kept between solves: 64 MB, which holds the longest record of a pass back. */
const MAX_KEPT = 8e6;

const spare = new Map<number, Float64Array[]>();
let kept = 0;

/** An array with any contents. */
export function borrow(length: number): Float64Array {
  const array = spare.get(length)?.pop();
  if (!array) return new Float64Array(length);
  kept -= length;
  return array;
}

export function borrowCopy(values: Float64Array): Float64Array {
  const copy = borrow(values.length);
  copy.set(values);
  return copy;
}

/** The caller must not use the array again. One that is never given back is simply collected. */
export function giveBack(array: Float64Array): void {
  if (kept + array.length > MAX_KEPT) {
    spare.clear();
    kept = 0;
  }
  kept += array.length;
  const alike = spare.get(array.length);
  if (alike) alike.push(array);
  else spare.set(array.length, [array]);
}
