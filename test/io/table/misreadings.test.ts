import { describe, expect, test } from "vitest";
import { isoDate } from "../../../src/dates/day.js";
import { parseTenor } from "../../../src/dates/tenor.js";
import { findTenor } from "../../../src/io/market/tenors.js";
import { DateReader, looksLikeDate } from "../../../src/io/table/dates.js";
import { NumberReader } from "../../../src/io/table/numbers.js";
import { splitHeader } from "../../../src/io/table/record-header.js";
import { typedNumber, typedTime } from "../../../src/io/typed.js";

const read = (cells: string[], decimal?) => new NumberReader(cells, ";", decimal).read(cells[0]);
const dateOf = (cell: string) => isoDate(new DateReader([], undefined).read(cell));

describe("a mark before three digits", () => {
  test.each([
    ["1,250E+06", 1.25e6],
    ["-12,500e-3", -0.0125],
    ["(1,250E+06)", -1.25e6],
    ["1,250E+00%", 0.0125],
    ["1.250E+06", 1.25e6],
    ["1 250,000", 1250],
    ["1'250,500", 1250.5],
    ["1 250.500", 1250.5],
    ["1,250,000", 1.25e6],
    ["1.250 000", Number.NaN],
  ])("%s is %s", (cell, value) => {
    expect(read([cell])).toBe(value);
    expect(read([cell], "comma")).toBe(value);
  });

  test("a mantissa with a comma is ambiguous among decimal points", () => {
    expect(() => read(["1,250E+06", "2.5"])).toThrow(/could be 1.250E\+06 or 1250E\+06/);
    expect(read(["1,250E+06"], "point")).toBe(1.25e9);
  });
});

describe("what is no digit", () => {
  const marks = Array.from({ length: 0x20000 }, (_, code) => String.fromCodePoint(code)).filter(
    (mark) => /\d/.test(mark.normalize("NFKC")) && !/[0-9０-９]/.test(mark),
  );

  test("is never read as one", () => {
    expect(marks).toEqual(expect.arrayContaining(["¹", "½", "①", "⒈", "₂"]));
    const misread = [...marks, "⁻"].filter(
      (mark) =>
        [read([`25${mark}`]), read([`${mark}25`]), parseTenor(`1${mark}Y`), typedTime(`${mark}Y`)]
          .concat(typedNumber(`2${mark}`))
          .some((value) => !Number.isNaN(value)) || looksLikeDate(`2030-06-1${mark}`),
    );
    expect(misread).toEqual([]);
    expect(parseTenor("10ᵈ")).toBeNaN();
  });

  test("a footnote leaves a label its tenor and its unit", () => {
    expect(findTenor("¹5Y yield")?.years).toBe(5);
    expect(findTenor("1½ years")).toBeUndefined();
    expect(splitHeader("Rate (%)¹")).toMatchObject({ key: "rate", places: 2 });
  });

  test("full-width digits are digits", () => {
    expect([read(["２５．５"]), parseTenor("１０年"), dateOf("２０３０年６月１５日")]).toEqual([
      25.5,
      10,
      "2030-06-15",
    ]);
  });
});

test("a month is its name, or the start of it", () => {
  for (const cell of ["15 Junk 2030", "Market 2030", "Decoy 15, 2030", "15 jui 2030", "Monkey 15 Jun 2030"])
    expect(looksLikeDate(cell), cell).toBe(false);
  for (const name of ["Jun", "JUNE", "Juni", "junio", "juin", "giu"])
    expect(dateOf(`15 ${name} 2030`)).toBe("2030-06-15");
  expect(dateOf("Tues, 1ˢᵗ Sept. 2026")).toBe("2026-09-01");
});

describe("dates on one day of each month", () => {
  const series = (count: number, step: number, write) =>
    Array.from({ length: count }, (_, i) => write(((i * step) % 12) + 1, 2020 + Math.floor((i * step) / 12)));
  const monthFirst = (month, year) => `${month}/1/${year}`;
  const settle = (cells: string[]) => {
    const notes: string[] = [];
    const { order } = new DateReader(cells, undefined).orByEvenSteps(cells, { onNote: (note) => notes.push(note) });
    expect(notes).toHaveLength(order ? 1 : 0);
    return order;
  };

  test.each([1, 3, 6])("steps of %s months show the order", (step) => {
    expect(settle(series(14, step, monthFirst))).toBe("month-first");
    expect(settle(series(14, step, (month, year) => `05/${month}/${year}`).reverse())).toBe("day-first");
    expect(settle(series(14, step, monthFirst).filter((_, i) => i !== 4))).toBe("month-first");
  });

  test("they do not where both orders are even, or neither", () => {
    expect(settle(series(12, 1, monthFirst))).toBeUndefined();
    expect(settle(["1/7/2020", "1/7/2021", "1/7/2022"])).toBeUndefined();
    expect(settle(["1/2/2020", "1/3/2020", "1/4/2025"])).toBeUndefined();
  });
});
