import { strFromU8, unzipSync } from "fflate";
import { expect, it } from "vitest";
import { sheetSink } from "../../src/cli/output/row-sinks.js";
import { checkSheetSize } from "../../src/io/write/sheet-limits.js";

/** The cells of the workbook that these batches give, by their places. */
async function cellsOf(options, batches, laterColumns = []) {
  const sink = sheetSink(options);
  const parts = [];
  for (const rows of batches) parts.push(...(await sink.next(rows, laterColumns)));
  parts.push(...(await sink.end()));
  const xml = strFromU8(unzipSync(Buffer.concat(parts))["xl/worksheets/sheet1.xml"]);
  const cells = [...xml.matchAll(/<c r="(\w+)".*?>([^<>]+)<\/[vt]>/g)];
  return Object.fromEntries(cells.map(([, place, text]) => [place, text]));
}

it("names the columns past Z as a spreadsheet does", async () => {
  const row = Object.fromEntries(Array.from({ length: 703 }, (_, n) => [`c${n + 1}`, n + 1]));
  expect(await cellsOf({}, [[row]])).toMatchObject({ Z2: "26", AA2: "27", BA2: "53", ZZ2: "702", AAA2: "703" });
});

it("keeps each figure under its heading, across gaps and batches", async () => {
  const batches = [[{ id: "a", value: Number.NaN, dv01: 0 }], [{ oas: 0.01, value: 2, id: "b" }]];
  const headings = { A1: "id", B1: "value", C1: "dv01", D1: "oas" };
  expect(await cellsOf({}, batches, ["oas"])).toEqual({ ...headings, A2: "a", C2: "0", A3: "b", B3: "2", D3: "0.01" });
});

it("writes only the chosen columns, and a date as Excel's number for it", async () => {
  const row = { id: "a", settlementDate: "2000-01-01", value: 1 };
  const cells = await cellsOf({ columns: ["settlementDate", "id"] }, [[row]]);
  expect(cells).toEqual({ A1: "settlementDate", B1: "id", A2: "36526", B2: "a" });
});

it("counts the header among a sheet's cells", () => {
  expect(() => checkSheetSize(999_999, 20)).not.toThrow();
  expect(() => checkSheetSize(1_000_000, 20)).toThrow(/20,000,000 cells/);
});
