import fc from "fast-check";
import { expect, it } from "vitest";
import { displayer } from "../../src/io/write/display.js";
import { formatRows, RowFormatter } from "../../src/io/write/format.js";

function onTerminal(width, ...batches) {
  const formatter = new RowFormatter("table", { width });
  return batches.map((rows) => formatter.next(rows)).join("") + formatter.end();
}

it.each([
  ["meanDiscount", { meanDiscount: 0.822241023241, standardError: 5.6e-4 }, "0.8222"],
  ["value", { value: 1009343.491007, errorEstimate: 0.061 }, "1009343.49"],
  ["value", { value: 1009343.491007, errorEstimate: 600 }, "1009300"],
  ["value", { value: -1e-9, errorEstimate: 4e-3 }, "0.000"],
  ["value", { value: 1.23456e-9, errorEstimate: 4e-11 }, "1.23e-9"],
  ["price", { price: 0.9676551338741, errorEstimate: 9e-16 }, "0.967655133874"],
  ["cleanPrice", { cleanPrice: 0.99123456, dirtyPrice: 1, value: 1e6, errorEstimate: 50 }, "0.99123"],
  ["meanRate", { meanRate: 0.0312345678, rateVariance: 0.0016 }, "0.0312"],
  ["dv01", { dv01: 633.7711754 }, "633.77"],
  ["gamma", { gamma: -77371885.2 }, "-77372000"],
  ["value", { value: 0.194, standardError: 5 }, "0.2"],
  ["oas", { oas: 0.000451260798 }, "0.000451"],
  ["standardError", { standardError: 0.0101 }, "0.010"],
  ["zeroRate", { zeroRate: 0.04240729, price: 0.5, maturity: 10, errorEstimate: 2e-4 }, "0.04241"],
  ["rateP95", { rateP95: 0.0312345678, rateVariance: 0.0007 }, "0.0312"],
  ["rateVariance", { rateVariance: 0.00312345 }, "0.00312"],
  ["missBp", { missBp: -6.9e-14 }, "0.00"],
])("shows %s of %o as %s", (column, row, text) => {
  expect(displayer(column)(row[column], row)).toBe(text);
});

it("rounds by at most a sixth of the error, or in the eighth digit", () => {
  const size = fc.double({ min: -14, max: 13, noNaN: true }).map((power) => 10 ** power);
  fc.assert(
    fc.property(size, size, fc.constantFrom(1, -1), (magnitude, errorEstimate, sign) => {
      const value = sign * magnitude;
      const miss = Math.abs(Number(displayer("value")(value, { value, errorEstimate })) - value);
      expect(miss).toBeLessThanOrEqual(Math.max(errorEstimate / 5.99, 5.1e-8 * magnitude));
    }),
    { seed: 1, numRuns: 5000 },
  );
});

it("lines up decimal points", () => {
  expect(formatRows([{ dv01: 1234.56 }, { dv01: -0.5 }, { dv01: 0 }])).toBe("      dv01\n1234.6\n  -0.50000\n   0\n");
});

const BOOK = ["a", "国債", "c"].map((id, n) => ({
  id,
  ...Object.fromEntries(Array.from({ length: 20 }, (_, k) => [`keyRate${k}Y`, (n + 1) * 1.7 ** k])),
}));
const cellsOf = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => line.split(/ +/));

it.each([30, 80, 120])("wraps into blocks of %i that repeat the id and lose nothing", (width) => {
  const text = onTerminal(width, BOOK);
  for (const line of text.split("\n")) expect(line.replace("国債", "wide").length).toBeLessThanOrEqual(width);
  const blocks = text.split("\n\n").map(cellsOf);
  for (const block of blocks) expect(block.map(([id]) => id)).toEqual(["id", "a", "国債", "c"]);
  const joined = blocks[0].map(([id], n) => [id, ...blocks.flatMap((block) => block[n].slice(1))]);
  expect(joined).toEqual(cellsOf(formatRows(BOOK)));
});

it("gives a long id its own line", () => {
  const rows = [{ ...BOOK[0], id: "x".repeat(70) }, BOOK[2]];
  for (const line of onTerminal(80, rows).split("\n")) expect(line.length).toBeLessThanOrEqual(80);
});

it("shows a lone row down a terminal's page, and across a pipe", () => {
  const row = { id: "a", dv01: 12.5, vega: -300 };
  expect(onTerminal(80, [row], [])).toBe("id    a\ndv01    12.500\nvega  -300.00\n");
  expect(formatRows([row])).toBe("id    dv01     vega\na   12.500  -300.00\n");
  expect(onTerminal(80, [row], [row])).toBe(formatRows([row, row]));
});
