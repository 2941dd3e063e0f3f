import { expect, it } from "vitest";
import { formatRows } from "../../src/io/index.js";
import { cellRoom, writeNumber } from "../../src/io/write/digits.js";

const COUNT = Number(process.env.ECIR_DIGIT_CASES ?? 40_000);

let state = 1;
function word(): number {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return state >>> 0;
}
const uniform = (): number => (word() + word() / 2 ** 32) / 2 ** 32;
const bits = new DataView(new ArrayBuffer(8));

function withNeighbours(value: number): number[] {
  bits.setFloat64(0, value);
  const pattern = bits.getBigUint64(0);
  return [-1n, 0n, 1n].map((step) => {
    bits.setBigUint64(0, pattern + step);
    return bits.getFloat64(0);
  });
}

function* samples(): Generator<number> {
  yield* [0, Number.NaN, Infinity, Number.MAX_VALUE, 1.005, 0.9999995, 2 ** 30 - 0.25];
  for (let power = -1074; power < 1024; power++) yield* withNeighbours(2 ** power);
  for (let power = -323; power < 309; power++)
    for (const digits of [1, 5, 9.5]) yield* withNeighbours(Number(`${digits}e${power}`));
  for (let n = 0; n < COUNT; n++) {
    bits.setUint32(0, word());
    bits.setUint32(4, word());
    yield bits.getFloat64(0);
    yield uniform() * 10 ** ((word() % 24) - 12);
    // Short decimals, ties in decimal, and ties in binary.
    yield* withNeighbours(Number(`${word() % 10 ** (1 + (word() % 9))}5e-${word() % 22}`));
    yield (word() >>> (word() % 32)) / 2 ** (word() % 60);
  }
}

function mismatches(decimalsOf: () => number | undefined, expected: (value: number, decimals: number) => string) {
  const found: unknown[] = [];
  const [values, bytes] = [new Float64Array(1), Buffer.alloc(64)];
  for (const size of samples()) {
    const decimals = decimalsOf();
    values[0] = word() % 4 ? size : -size;
    const room = new DataView(bytes.buffer, bytes.byteOffset, cellRoom(decimals) - 1);
    const text = bytes.toString("latin1", 0, writeNumber(room, 0, values, 0, decimals));
    if (text !== expected(values[0], decimals ?? 0) && found.length < 5) found.push([values[0], decimals, text]);
  }
  return found;
}

it("writes what String does", () => {
  expect(mismatches(() => undefined, String)).toEqual([]);
});

it("rounds as toFixed does, with no negative zero", () => {
  const expected = (value: number, decimals: number): string => value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "");
  expect(mismatches(() => word() % 21, expected)).toEqual([]);
});

it("rounds rows, but for text, whole columns and errors that would vanish", () => {
  const rows = [
    { id: "1.23456", order: 1, price: 1, delta: -1e-9, errorEstimate: 3.14e-16 },
    { id: "é€😀", order: 20, price: 0.98765, delta: Number.NaN, errorEstimate: 0.0126 },
  ];
  expect(formatRows(rows, "csv", { decimals: 3 })).toBe(
    "id,order,price,delta,errorEstimate\n1.23456,1,1.000,0.000,3.1e-16\né€😀,20,0.988,,0.013\n",
  );
  expect(() => formatRows(rows, "json", { decimals: 3 })).toThrow(/csv/);
  expect(() => formatRows(rows, "csv", { decimals: 21 })).toThrow(/from 0 to 20/);
});

it("keeps every cell as its buffer grows", () => {
  const rows = Array.from({ length: 300 }, (_, n) => ({ a: "€".repeat(n), b: "x".repeat(n), c: null, d: n / 7 }));
  expect(formatRows(rows, "csv")).toBe(`a,b,c,d\n${rows.map((row) => `${Object.values(row).join(",")}\n`).join("")}`);
});
