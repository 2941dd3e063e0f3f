// Numbers as ASCII, written straight into bytes. Each writer takes a position and returns the next one. It may scribble
// past that, within `cellRoom`. A number is passed as an array and an index, since a call would box a lone double.

export const MAX_DECIMALS = 20;

/** The bytes to keep free for one number and its separator. */
export function cellRoom(decimals: number | undefined): number {
  return decimals === undefined ? 26 : 26 + decimals;
}

const ZERO = 0x30;
const POINT = 0x2e;
const MINUS = 0x2d;
const LETTER_E = 0x65;

/** 0000 to 9999 as little-endian words, and how many zeros end each. */
const QUADS = new Int32Array(10_000);
const ENDING_ZEROS = new Uint8Array(10_000);

/** Smaller numbers, under about 1e-255, are left to `String`. */
const LEAST_EXPONENT = -900;
/** 10^k to 106 bits: the nearest double, and the rest. */
const TENS = new Float64Array(272);
const TENS_REST = new Float64Array(TENS.length);
/** 2^−i. */
const HALVINGS = new Float64Array(2 - LEAST_EXPONENT);

function fillTables(): void {
  for (let n = 0; n < QUADS.length; n++) {
    QUADS[n] = n === 0 ? 0x30303030 : (QUADS[(n / 10) | 0] >> 8) | ((ZERO + (n % 10)) << 24);
    ENDING_ZEROS[n] = n === 0 ? 4 : n % 10 === 0 ? ENDING_ZEROS[n / 10] + 1 : 0;
  }
  for (let k = 0, power = 1n; k < TENS.length; k++, power *= 10n) {
    TENS[k] = Number(power);
    TENS_REST[k] = Number(power - BigInt(TENS[k]));
  }
  for (let i = 0; i < HALVINGS.length; i++) HALVINGS[i] = i === 0 ? 1 : HALVINGS[i - 1] / 2;
}
fillTables();

const BITS = new DataView(new ArrayBuffer(8));
/** Veltkamp's 2^27 + 1, which splits a double into halves whose products are exact. */
const SPLITTER = 134217729;
/** In units of the last digit. The arithmetic is good to 3e-8, and a closer call than this is left to `String`. */
const DOUBT = 1e-6;

export function writeAscii(out: DataView, at: number, text: string): number {
  for (let i = 0; i < text.length; i++) out.setUint8(at + i, text.charCodeAt(i));
  return at + text.length;
}

/** Eight digits, with leading zeros. */
function writeEight(out: DataView, at: number, digits: number): void {
  const high = (digits / 10_000) | 0;
  out.setInt32(at, QUADS[high], true);
  out.setInt32(at + 4, QUADS[digits - high * 10_000], true);
}

/** A whole number from 0 to 2^31 − 1. */
function writeWhole(out: DataView, at: number, whole: number): number {
  let end = at + 1;
  for (let rest = whole; rest >= 10; rest = (rest / 10) | 0) end++;
  for (let i = end - 1, rest = whole; i >= at; i--, rest = (rest / 10) | 0) out.setUint8(i, ZERO + (rest % 10));
  return end;
}

/** Where digits that end with those of `low` end without their last zeros. */
function trimZeros(out: DataView, end: number, low: number): number {
  const zeros = ENDING_ZEROS[low % 10_000];
  let trimmed = end - zeros;
  if (zeros === 4) while (out.getUint8(trimmed - 1) === ZERO) trimmed--;
  return trimmed;
}

/** (high·10^8 + low) / 10^places, which has 16 or 17 digits and is not whole, laid out as `String` does. */
function writeDigits(out: DataView, at: number, high: number, low: number, places: number, isTiny: boolean): number {
  const lead = (high / 1e8) | 0;
  const middle = high - lead * 1e8;
  if (places >= 16 && !isTiny) {
    const end = at + 2 + places;
    out.setInt32(at, 0x30302e30, true); // 0.00
    out.setInt32(at + 4, 0x30303030, true);
    out.setUint8(places === 16 ? at : end - 17, ZERO + lead);
    writeEight(out, end - 16, middle);
    writeEight(out, end - 8, low);
    return trimZeros(out, end, low);
  }
  // The digits start one byte late, and those before the point then move back.
  const count = lead > 0 ? 17 : 16;
  out.setUint8(at + 1, ZERO + lead);
  writeEight(out, at + count - 15, middle);
  writeEight(out, at + count - 7, low);
  const point = at + (isTiny ? 1 : count - places);
  for (let i = at; i < point; i++) out.setUint8(i, out.getUint8(i + 1));
  out.setUint8(point, POINT);
  let end = trimZeros(out, at + count + 1, low);
  if (!isTiny) return end;
  if (end === point + 1) end = point;
  out.setUint8(end, LETTER_E);
  out.setUint8(end + 1, MINUS);
  return writeWhole(out, end + 2, places + 1 - count);
}

/**
 * What `String` gives: the fewest digits that read back as the same double, and the nearest such.
 *
 * As in Giulietti's Schubfach, x is scaled by the power of ten that makes the gap between doubles 1 to 10 wide. The
 * numbers that read back as x then include at most one multiple of ten, which is the answer; failing that, it is the
 * nearest whole number. The scaling is Dekker's exact product.
 */
export function writeShortest(out: DataView, start: number, values: Float64Array, index: number): number {
  const value = values[index];
  const x = Math.abs(value);
  let at = start;
  if (value < 0) out.setUint8(at++, MINUS);
  if (Math.floor(x) === x && x < 2 ** 31) return writeWhole(out, at, x | 0);

  BITS.setFloat64(0, x, true);
  const upperBits = BITS.getInt32(4, true);
  const exponent = (upperBits >> 20) - 1075;
  // Below a power of two the gap is half as wide.
  const isPowerOfTwo = ((upperBits & 0xfffff) | BITS.getInt32(0, true)) === 0;
  if (!(x < 2 ** 31) || exponent < LEAST_EXPONENT || isPowerOfTwo) return writeAscii(out, start, String(values[index]));

  const places = -((exponent * 78913) >> 18); // −⌊exponent · log₁₀2⌋
  const scale = TENS[places];
  const xHigh = SPLITTER * x - (SPLITTER * x - x);
  const xLow = x - xHigh;
  const scaleHigh = SPLITTER * scale - (SPLITTER * scale - scale);
  const scaleLow = scale - scaleHigh;
  const product = x * scale;
  const lost = xHigh * scaleHigh - product + xHigh * scaleLow + xLow * scaleHigh + xLow * scaleLow;
  let high = (product * 1e-8) | 0;
  // Offset by 100, so that it is positive and truncation rounds down.
  const rest = product - high * 1e8 + 100 + (lost + x * TENS_REST[places]);

  const nearest = (rest + 0.5) | 0;
  const nearestTen = 10 * ((rest * 0.1 + 0.5) | 0);
  const excess = Math.abs(rest - nearestTen) - scale * HALVINGS[1 - exponent];
  if (Math.abs(excess) < DOUBT || Math.abs(rest - nearest) > 0.5 - DOUBT)
    return writeAscii(out, start, String(values[index]));
  // A mask, since a branch here could not be predicted.
  let low = nearest + ((nearestTen - nearest) & -Number(excess < 0)) - 100;
  if (low < 0) {
    low += 1e8;
    high--;
  } else if (low >= 1e8) {
    low -= 1e8;
    high++;
  }
  return writeDigits(out, at, high | 0, low | 0, places, x < 1e-6);
}

/** What `toFixed` gives, but with no minus sign on a zero. */
export function fixed(value: number, decimals: number): string {
  const text = value.toFixed(decimals);
  return Number(text) === 0 ? text.replace("-", "") : text;
}

/** The same as {@link fixed}. */
export function writeFixed(
  out: DataView,
  start: number,
  values: Float64Array,
  index: number,
  decimals: number,
): number {
  const value = values[index];
  const x = Math.abs(value);
  const scale = TENS[decimals];
  let whole = x | 0;
  const scaled = (x - whole) * scale;
  let fraction = Math.floor(scaled + 0.5);
  // The product is rounded, but cannot cross a half without landing on it.
  if (!(x < 2 ** 30) || decimals > 15 || fraction - scaled >= 0.5)
    return writeAscii(out, start, fixed(values[index], decimals));
  if (fraction === scale) {
    whole++;
    fraction = 0;
  }
  let at = start;
  if (value < 0 && whole + fraction > 0) out.setUint8(at++, MINUS);
  if (whole < 10) out.setUint8(at++, ZERO + whole);
  else at = writeWhole(out, at, whole);
  if (decimals === 0) return at;
  out.setUint8(at, POINT);
  if (decimals <= 8) writeEight(out, at + 1, (fraction * TENS[8 - decimals]) | 0);
  else {
    const high = Math.floor(fraction / TENS[decimals - 8]);
    writeEight(out, at + 1, high | 0);
    writeEight(out, at + 9, ((fraction - high * TENS[decimals - 8]) * TENS[16 - decimals]) | 0);
  }
  return at + 1 + decimals;
}

/** With `decimals`, or else in full. */
export function writeNumber(
  out: DataView,
  at: number,
  values: Float64Array,
  index: number,
  decimals: number | undefined,
): number {
  return decimals === undefined ? writeShortest(out, at, values, index) : writeFixed(out, at, values, index, decimals);
}
