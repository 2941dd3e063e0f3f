import { expect, test } from "vitest";
import { addMonths, DAY_MS, dayOf, isoDate, parseIsoDate, partsOf } from "../../src/dates/day.js";

test("dates agree with the built-in calendar, around each year's end and leap day and on every day of 8 years", () => {
  const days = Array.from({ length: 2922 }, (_, n) => 10_000 + n);
  for (let year = 1001; year <= 9999; year++)
    for (const month of [0, 2]) for (const day of [0, 1]) days.push(Date.UTC(year, month, day) / DAY_MS);
  const wrong = days.filter((day) => {
    const text = new Date(day * DAY_MS).toISOString().slice(0, 10);
    return (
      isoDate(day) !== text || parseIsoDate(text) !== day || `${partsOf(day)}` !== `${text.split("-").map(Number)}`
    );
  });
  expect(wrong).toEqual([]);
});

test("a date that does not exist is NaN", () => {
  for (const text of ["2100-02-29", "2025-13-01", "2025-00-10", "2025-04-31", "2025-01-00", "0999-01-01", "2025-1-01"])
    expect(parseIsoDate(text)).toBeNaN();
});

test("months are added across years, and keep to a month's end", () => {
  expect(isoDate(addMonths(dayOf(2024, 1, 30), 1))).toBe("2024-02-29");
  expect(isoDate(addMonths(dayOf(2025, 2, 28), -14))).toBe("2023-12-31");
});
