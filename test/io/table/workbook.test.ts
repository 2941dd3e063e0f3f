import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { createModel } from "../../../src/index.js";
import { priceBondFile, readCurve, readHistory, readVolatilities, valueTradeFile } from "../../../src/io/index.js";
import { collect } from "../../../src/io/source.js";
import { NumberReader } from "../../../src/io/table/numbers.js";
import { allRows, openSheets } from "../../../src/io/table/table.js";
import { BASE } from "../../support.js";
import { failed, formatted, makeWorkbook, type TestCell, typed, UNCALCULATED } from "./make-workbook.js";

const model = createModel(BASE);
const book = (rows: TestCell[][], merges: string[] = []) => makeWorkbook([{ rows, merges }]);
const cellsOf = async (bytes) => (await allRows((await openSheets(bytes, {}))[0])).map((row) => row.cells);
const readCell = async (cell: TestCell, options = {}) =>
  (await cellsOf(makeWorkbook([{ rows: [[cell]] }], options)))[0][0];
const bonds = async (source, options = {}) => (await collect(priceBondFile(model, source, options))).flat();
const CURVE = ["tenor", "zero rate (%)"];

async function warningsOf(read, source): Promise<string> {
  const warnings: string[] = [];
  await read(source, { onWarning: (warning: string) => warnings.push(warning) });
  return warnings.join("\n");
}

describe("cells", () => {
  test.each([
    [0.0425, 10, "4.25%"],
    [-0.005, 9, "-0.5%"],
    [1, "0%", "100%"],
    [-0.01, "0.0%;[Red](0.0%)", "-1%"],
    [4.25, '0.00"%"', "4.25%"],
    [4.25, "0.00\\ \\%", "4.25%"],
    [4.25, '"%"0.00', "4.25%"],
    [4.25, "0.00_%", 4.25],
    [35, '0" bps"', "35bp"],
    [6, '0"M"', "6M"],
    [6, "0\\M", "6M"],
    [2, 'General" years"', "2years"],
    [6, '[<12]0"M";0"Y"', "6M"],
    [20, '[<12]0"M";0"Y"', "20Y"],
    [5e6, '0.0,,"M"', 5e6],
    [5e3, '#,##0,"k"', 5e3],
    [5, '#,##0"k"', "5k"],
    [6, '0"-month"', "6month"],
    [6, '"M"0', "6M"],
    [5, '0.0" €m"', "5 (€m)"],
    [5, '0" MEUR"', "5MEUR"],
    [5, '0",000"', "5 (,000)"],
    [5, '0"百万"', "5百万"],
    [5, "#,##0.00 [$€-407]", 5],
    [5, '"US$"#,##0', 5],
    [5, '#,##0.00 "DKK"', 5],
    [5, "[$USD-409] #,##0.00;[Red]-0", 5],
    [5, '_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)', 5],
    [5, "0.00E+00", 5],
    [99.5, "# ??/32", 99.5],
    [99.5, "#\\ ?/8;\\-#\\ ?/8", 99.5],
    [99.5, '0"-"00"/32"', 99.5],
    [99.5, '# ??/32"nds"', 99.5],
    [99.5, "# ???/256", 99.5],
    [0.045, "# ?/8%", "4.5%"],
    [1.5, '# ?/4" years"', "1.5years"],
    [5, "#,##0 [$лв.-402]", 5],
    [5, '0.00"¹"', 5],
    [5, '0.0"x"', 5],
    [2, '"T+"0', 2],
    [2, '0" times a year"', 2],
    [5, '"S/."0', 5],
    [5, '0" F"', 5],
    [10, '0"J"', "10J"],
    [2, '0" per year"', 2],
    [5, '"Price: "0.00', 5],
    [5, '0" Mio. €"', "5Mio. €"],
    [6, '0"M Euribor"', "6M Euribor"],
    [5, 49, 5],
    [45292, 14, "2024-01-01"],
    [45292, 31, "2024-01-01"],
    [45292.75, 22, "2024-01-01"],
    [45291.9999999, "[$-409]d\\-mmm\\-yy;@", "2024-01-01"],
    [45292, "yyyy-MM-dd hh:mm:ss.000", "2024-01-01"],
    [45292, "mmmm", "2024-01-01"],
    [0.5, 20, "12:00"],
    [1.5, "[h]:mm", "36:00"],
    [0.5, "mm:ss.0", "12:00"],
    [1, 14, "1900-01-01"],
    [59, 14, "1900-02-28"],
    [60, 14, "#VALUE!"],
    [61, 14, "1900-03-01"],
    [1e9, 14, "#VALUE!"],
  ])("%s in the format %s is %s", async (value, format, expected) => {
    expect(await readCell(formatted(value, format))).toBe(expected);
  });

  test("a percentage keeps every bit, whatever the decimal separator", async () => {
    const values = fc.sample(
      fc.oneof(
        fc.double({ min: 1e-9, max: 99, noNaN: true }),
        fc.integer().map((n) => n / 7e9),
      ),
      { seed: 1, numRuns: 500 },
    );
    const cells = await cellsOf(book(values.map((value) => [formatted(value, 10)])));
    const numbers = new NumberReader(cells.flat(), undefined, "comma");
    expect(cells.map(([cell]) => numbers.read(cell))).toEqual(values);
  });

  test.each([
    ["1", "2028-01-02"],
    ["true", "2028-01-02"],
    ["on", "2028-01-02"],
    ["0", "2024-01-01"],
    ["false", "2024-01-01"],
  ])("date1904=%s, with or without a date format", async (flag, date) => {
    const properties = `<workbookPr date1904="${flag}"/>`;
    expect(await readCell(formatted(45292, 14), { properties })).toBe(date);
    const history = makeWorkbook(
      [
        {
          rows: [
            ["date", "rate (%)"],
            [45291, 3],
            [45292, 4],
          ],
        },
      ],
      { properties },
    );
    expect((await readHistory(history)).date).toBe(date);
    const trades = makeWorkbook(
      [
        {
          rows: [
            ["type", "maturity"],
            ["zero", 45292],
          ],
        },
      ],
      { properties },
    );
    const value = async (source) => (await valueTradeFile(model, source, { date: "2020-01-01" })).rows;
    expect(await value(trades)).toEqual(await value(`type,maturity\nzero,${date}`));
  });

  test.each([
    [typed("d", "<v>2024-03-28T00:00:00Z</v>"), "2024-03-28"],
    [typed("b", "<v>1</v>"), "true"],
    [typed("b", "<v>0</v>"), "false"],
    [typed("str", "<f>X()</f><v>6M</v>"), "6M"],
    [typed("n", "<f>1+1</f><v>2E0</v>"), 2],
    [
      typed("inlineStr", "<is><r><t>a &amp; </t></r>\n<r><t><![CDATA[<b>]]>&#x1F600;_x0041_</t></r></is>"),
      "a & <b>😀A",
    ],
    [typed("s", "<v>1</v>"), "金利"],
    [typed("s", "<v>2</v>"), "#VALUE!"],
    [typed("n", "<v>0x10</v>"), "#VALUE!"],
  ])("reads %j", async (cell, expected) => {
    const strings = "<si><t/></si><si><r><t>金</t></r><r><t>利</t></r><rPh><t>キンリ</t></rPh></si>";
    expect(await readCell(cell, { strings })).toBe(expected);
  });

  test("a unit in a cell and in its header counts once", async () => {
    const rows = [
      ["Maturity (years)", "Rate (%)"],
      [formatted(6, '0"M"'), formatted(0.035, 10)],
      [2, formatted(4, '0"%"')],
      [3, 5],
    ];
    expect(await bonds(book(rows))).toEqual(await bonds("maturity,rate\n0.5,0.035\n2,0.04\n3,0.05"));
  });
});

describe("what a sheet shows", () => {
  const hiding = (rows: TestCell[][]) =>
    makeWorkbook([{ rows }], { edit: (xml) => xml.replace(/<row r="[34]"/g, '$& hidden="1"') });
  const history = [1, 2, 3, 4, 5].map((day) => [`2024-01-0${day}`, 3 + day / 10]);
  const quotes = [1, 2, 3, 4].map((years) => [`${years}Y`, 3 + years / 10]);

  test.each([
    ["bonds", bonds, [["maturity"], [1], [2], [3]]],
    ["a curve", readCurve, [CURVE, ...quotes]],
    ["a history", readHistory, [["date", "rate (%)"], ...history]],
    ["volatilities", readVolatilities, [["normal (bp)", "1Y", "5Y"], ...quotes.map(([expiry]) => [expiry, 80, 90])]],
  ])("hidden rows of %s are read and counted", async (_name, read, rows) => {
    expect(await warningsOf(read, hiding(rows))).toMatch(/2 rows in use are hidden or filtered out .*line 3/);
    expect(await warningsOf(read, book(rows))).not.toMatch(/hidden/);
    expect(await read(hiding(rows))).toEqual(await read(book(rows)));
  });

  test("an unknown word beside a number gets a warning", async () => {
    const bytes = book([
      ["maturity", "face"],
      [1, formatted(5, '0" lots"')],
    ]);
    expect(await warningsOf(bonds, bytes)).toMatch(/cell B2 shows "lots" beside its number.* read as 5/);
  });

  test("a raised digit does not join the number before it", async () => {
    const runs = '<r><t>25</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>1</t></r><r><t>0</t></r>';
    expect(await readCell(typed("inlineStr", `<is>${runs}</is>`))).toBe("25¹0");
  });
});

describe("the package", () => {
  const rows = [
    ["maturity", "rate"],
    [5, formatted(0.035, 10)],
  ];
  test.each<[string, (xml: string) => string | Uint8Array]>([
    ["namespace prefixes", (xml) => xml.replace(/<(\/?)(?=\w)/g, "<$1x:").replaceAll("r:id", "rel:id")],
    ["absolute targets", (xml) => xml.replace(/Target="(xl\/)?/g, 'Target="/XL/')],
    ["targets with dots", (xml) => xml.replace(/Target="(?!xl)/g, 'Target="../xl/./')],
    ["no references", (xml) => xml.replace(/ r="\w+"/g, "")],
    ["indented XML", (xml) => xml.replaceAll("><", ">\r\n  <")],
    ["single quotes", (xml) => xml.replaceAll('"', "'")],
    ["UTF-16", (xml) => Buffer.from(`\uFEFF${xml}`, "utf16le")],
  ])("may have %s", async (_name, edit) => {
    expect(await cellsOf(makeWorkbook([{ rows }], { edit }))).toEqual([
      ["maturity", "rate"],
      [5, "3.5%"],
    ]);
  });

  test("text survives the seams of a long sheet", async () => {
    const cells = await cellsOf(book(Array.from({ length: 3000 }, () => ["é&amp;".repeat(200)])));
    expect(cells).toEqual(Array(3000).fill(["é&".repeat(200)]));
  });

  test("hidden sheets are read only by name", async () => {
    const sheet = (rate: number, state: string) => ({ rows: [CURVE, ["1Y", rate], ["5Y", rate]], state });
    const bytes = makeWorkbook([sheet(1, "hidden"), sheet(2, "veryHidden"), sheet(3, "visible")]);
    const notes: string[] = [];
    expect((await readCurve(bytes, { onNote: (note) => notes.push(note) })).quotes[0].quote).toBe(0.03);
    expect(notes[0]).toMatch(/hidden sheets "S1", "S2"/);
    expect((await readCurve(bytes, { sheet: "s2" })).quotes[0].quote).toBe(0.02);
    await expect(readCurve(makeWorkbook([sheet(1, "hidden")]))).rejects.toThrow(/every sheet is hidden/);
  });

  test("is refused if it is cut short, too large or no workbook", async () => {
    for (const end of [/<\/sheetData>.*/, /<\/c><\/row><\/sheetData>.*/])
      await expect(bonds(makeWorkbook([{ rows }], { edit: (xml) => xml.replace(end, "") }))).rejects.toThrow(
        /"S1".*not valid XML/,
      );
    await expect(bonds(zipSync({ "a.pdf": strToU8("1") }))).rejects.toThrow(/zip archive of "a.pdf"/);
    const large = Buffer.from(zipSync({ "a.xml": strToU8("1") }, { level: 0 }));
    large.writeUInt32LE(400 << 20, large.indexOf("PK\x01\x02") + 24);
    await expect(bonds(large)).rejects.toThrow(/above the limit of 300/);
    const wide = makeWorkbook([{ rows: Array(2000).fill([1]) }], { edit: (xml) => xml.replace('"A1"', '"XFD1"') });
    await expect(bonds(wide)).rejects.toThrow(/20 million cells/);
    await expect(bonds(book(rows, ["A1:XFD1048576"]))).rejects.toThrow(/million merged cells/);
  });
});

describe.each([
  [failed("#DIV/0!"), "holds the error #DIV/0!"],
  [UNCALCULATED, "is a formula with no stored result"],
  [typed("str", "<f>X()</f>"), "is a formula with no stored result"],
])("the bad cell %j", (bad, reason) => {
  test.each<[string, (source) => Promise<unknown>, TestCell[][]]>([
    [
      "B2",
      bonds,
      [
        ["maturity", "face"],
        [5, bad],
      ],
    ],
    ["A3", bonds, [["maturity"], [5], [bad]]],
    ["A1", bonds, [[bad], [5]]],
    [
      "C2",
      (source) => valueTradeFile(model, source),
      [
        ["type", "maturity", "notional"],
        ["zero", 5, bad],
      ],
    ],
    ["B2", readCurve, [CURVE, ["1Y", bad], ["2Y", 3], ["5Y", 4]]],
    ["A2", readCurve, [CURVE, [bad, 3], ["2Y", 3], ["5Y", 4]]],
    ["B2", readCurve, [CURVE, [bad, bad], ["2Y", 3], ["5Y", 4]]],
    ["B4", readCurve, [CURVE, ["1Y", 3], ["2Y", 3], [bad, bad]]],
    ["B2", readCurve, [CURVE, ["1Y", bad], ["2Y", bad]]],
    ["C3", readCurve, [["Zero rates (%)"], ["date", "1Y", "2Y", "5Y"], ["2024-01-02", 3, bad, 4]]],
    [
      "A3",
      readHistory,
      [
        ["date", "rate (%)"],
        ["2024-01-02", 3],
        [bad, 4],
      ],
    ],
    [
      "B2",
      readVolatilities,
      [
        ["Normal (bp)", "2Y", "5Y"],
        ["1Y", bad, 80],
      ],
    ],
    [
      "A2",
      readVolatilities,
      [
        ["Normal (bp)", "2Y", "5Y"],
        [bad, 90, 80],
        ["2Y", 90, 80],
      ],
    ],
    [
      "C1",
      readVolatilities,
      [
        ["Normal (bp)", "2Y", bad],
        ["1Y", 90, 80],
      ],
    ],
    [
      "C3",
      readVolatilities,
      [
        ["expiry", "tenor", "vol"],
        [1, 5, 80],
        [2, 5, bad],
      ],
    ],
  ])("is named where it is used (%#, %s)", async (name, read, rows) => {
    await expect(read(book(rows))).rejects.toThrow(`cell ${name} ${reason}`);
  });

  test("does no harm elsewhere", async () => {
    expect(await bonds(book([[bad], ["maturity", "check"], [5, bad]]))).toEqual(await bonds("maturity\n5"));
    const days = [["Zero rates (%)"], ["date", "1Y", "5Y"], ["2024-01-02", bad, 4], ["2024-01-03", 3, 4]];
    expect((await readCurve(book(days))).quotes.map(({ quote }) => quote)).toEqual([0.03, 0.04]);
    const checked = [
      [...CURVE, "check"],
      ["1Y", 3, bad],
      ["5Y", 4, bad],
    ];
    expect((await readCurve(book(checked))).quotes).toHaveLength(2);
  });

  test("is a warning in a header", async () => {
    expect(
      await warningsOf(
        bonds,
        book([
          ["maturity", bad],
          [5, 100],
        ]),
      ),
    ).toContain(`cell B1 ${reason}`);
  });
});

test("#N/A is an error in a record, and a gap with a warning among quotes", async () => {
  const gap = failed("#N/A");
  await expect(
    bonds(
      book([
        ["maturity", "face"],
        [5, gap],
      ]),
    ),
  ).rejects.toThrow("cell B2 holds the error #N/A");
  expect(await warningsOf(readCurve, book([CURVE, ["1Y", 3], ["2Y", gap], ["5Y", 4]]))).toContain("cell B3");
  const days = [["Zero rates (%)"], ["date", "1Y", "2Y", "5Y"], ["2024-01-02", gap, 3, 4], ["2024-01-03", 3, gap, 4]];
  expect(await warningsOf(readCurve, book(days))).toBe("left out a quote: cell C4 holds the error #N/A");
  expect(
    await warningsOf(
      readVolatilities,
      book([
        ["Normal (bp)", "2Y", "5Y"],
        ["1Y", gap, 80],
      ]),
    ),
  ).toContain("cell B2");
});

test("a formula's stored 0 is not believed in a workbook that asks for recalculation", async () => {
  const sheets = [
    {
      rows: [
        ["maturity", "rate"],
        [5, { xml: "<f>X()</f><v>0</v>" }],
      ],
    },
  ];
  expect(await bonds(makeWorkbook(sheets))).toEqual(await bonds("maturity,rate\n5,0"));
  await expect(bonds(makeWorkbook(sheets, { properties: '<calcPr fullCalcOnLoad="1"/>' }))).rejects.toThrow(
    /B2.*placeholder/,
  );
});

test("other stored results get a warning there, if they are used", async () => {
  const formula = { xml: "<f>X()</f><v>80</v>" };
  const asking = (rows: TestCell[][]) => makeWorkbook([{ rows }], { properties: '<calcPr fullCalcOnLoad="true"/>' });
  const stale = /^cell B2 is a formula whose stored result may be out of date/;
  expect(
    await warningsOf(
      bonds,
      asking([
        ["maturity", "face"],
        [5, formula],
      ]),
    ),
  ).toMatch(stale);
  expect(
    await warningsOf(
      readCurve,
      asking([
        ["tenor", "zero (bp)"],
        ["1Y", formula],
        ["5Y", 90],
      ]),
    ),
  ).toMatch(stale);
  expect(
    await warningsOf(
      readVolatilities,
      asking([
        ["Normal (bp)", "2Y", "5Y"],
        ["1Y", formula, 80],
      ]),
    ),
  ).toMatch(stale);
  expect(
    await warningsOf(
      bonds,
      asking([
        ["maturity", "check"],
        [5, formula],
      ]),
    ),
  ).toBe("");
  expect(
    await warningsOf(
      bonds,
      book([
        ["maturity", "face"],
        [5, formula],
      ]),
    ),
  ).toBe("");
});

describe("merged cells", () => {
  test("hold for each row that they span, and add none", async () => {
    const rows = [["Holdings"], ["maturity", "face"], [5, 1e6], [6, 7], []];
    expect(await bonds(book(rows, ["A1:B1", "B3:B5"]))).toEqual(await bonds("maturity,face\n5,1e6\n6,1e6"));
  });

  test("make one record of two rows", async () => {
    const rows = [
      ["maturity", "face", "notes"],
      [5, 1e6, "first"],
      [null, null, "second"],
    ];
    expect(await bonds(book(rows, ["A2:A3", "B2:B3"]))).toEqual(await bonds("maturity,face\n5,1e6"));
  });

  test("hide no value under a wide header", async () => {
    const rows = [
      ["maturity", "face"],
      [5, null, 1e6],
    ];
    await expect(bonds(book(rows, ["B1:C1"]))).rejects.toThrow('cell C2 is under the merged header "face"');
  });

  test("cannot fill two columns", async () => {
    await expect(bonds(book([["maturity", "face"], [5]], ["A2:B2"]))).rejects.toThrow("cell B2 is merged into A2");
  });

  test("may join a label to the row of units", async () => {
    const rows = [
      ["tenor", "EUR zero", "USD zero"],
      [null, "%", "%"],
      ["1Y", 2, 4],
      ["5Y", 3, 5],
    ];
    expect((await readCurve(book(rows, ["A1:A2"]), { series: "USD" })).quotes[1].quote).toBe(0.05);
  });
});
