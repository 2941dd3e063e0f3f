// exp(−y) is a tabled value times a short series. That is good to rounding, and several times as quick as Math.exp.

/** Entries for each unit of y. The rest is at most 1/128, whose sixth power over 720 is 3e-16. */
const DENSITY = 64;
/** The table covers |y| up to 16. */
const MIDDLE = 16 * DENSITY;
export const TABLE = new Float64Array(2 * MIDDLE + 1).map((_, k) => Math.exp((MIDDLE - k) / DENSITY));

export function isTabled(B: number, offsets: Float64Array): boolean {
  return Math.abs(B) * Math.max(-offsets[0], offsets[offsets.length - 1]) * DENSITY < MIDDLE;
}

/** Fills `out` with exp(−B·offset), for ascending offsets. */
export function fillDecays(B: number, offsets: Float64Array, out: Float64Array): Float64Array {
  if (!isTabled(B, offsets)) {
    for (let i = 0; i < out.length; i++) out[i] = Math.exp(-B * offsets[i]);
    return out;
  }
  const table = TABLE;
  for (let i = 0; i < out.length; i++) {
    const y = B * offsets[i];
    const k = (y * DENSITY + (MIDDLE + 0.5)) | 0;
    const rest = (k - MIDDLE) * (1 / DENSITY) - y;
    const square = rest * rest;
    out[i] = table[k] * (1 + rest + square * (1 / 2 + rest * (1 / 6) + square * (1 / 24 + rest * (1 / 120))));
  }
  return out;
}
