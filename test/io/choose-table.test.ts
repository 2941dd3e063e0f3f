import { describe, expect, it } from "vitest";
import { readCurve, readHistory } from "../../src/io/index.js";
import { failed, makeWorkbook } from "./table/make-workbook.js";

async function read(source, options = {}) {
  const [notes, warnings] = [[], []];
  const listeners = { onNote: (one) => notes.push(one), onWarning: (one) => warnings.push(one) };
  const { quotes } = await readCurve(source, { ...options, ...listeners });
  return { rates: quotes.map(({ quote }) => quote), notes: notes.join("\n"), warnings: warnings.join("\n") };
}

const CURVE = "maturity,zero rate (%)\n1Y,4\n5Y,5";
const RATES = [0.04, 0.05];
const HISTORY = "date,policy rate (%)\n2024-01-31,2\n2024-02-29,3";
const OTHERS = [
  "Bond,Price,Coupon\nA,99.5,4\nB,101,5",
  "id,maturity,coupon\nA,2030-01-01,4\nB,2031-01-01,3",
  "maturity,forward rate (%)\n1Y,6\n5Y,7",
  "maturity,real zero rate (%)\n2Y,1\n10Y,2",
  "Forward rates\nmaturity,rate (%)\n1Y,6\n5Y,7",
  HISTORY,
];
const sheetOf = (text) => ({ rows: text.split("\n").map((line) => line.split(",")) });

describe("a curve beside another table", () => {
  it.each(OTHERS)("is found below and above %j", async (other) => {
    for (const text of [`${other}\n\n${CURVE}`, `${other}\n${CURVE}`, `${CURVE}\n\n${other}`]) {
      const notes = expect.stringMatching(/holds 2 tables; read the one on lines/);
      expect(await read(text)).toMatchObject({ rates: RATES, notes, warnings: "" });
    }
  });

  it.each(OTHERS)("is found on the sheet after %j", async (other) => {
    expect(await read(makeWorkbook([other, CURVE].map(sheetOf)))).toMatchObject({ rates: RATES, warnings: "" });
  });

  it.each(["Bond,Price,Coupon\nA,99.5,\nB,101,5", "Coupon,Price,Bond\n4,99.5,A\n5,101,B"])(
    "is found below the untidy %j",
    async (other) => {
      expect((await read(`${other}\n\n,zero rate (%),maturity\n,4,1Y\n,5,5Y`)).rates).toEqual(RATES);
    },
  );

  it("leaves the history to be read as one", async () => {
    expect((await readHistory(`${CURVE}\n\n${HISTORY}`)).rates).toEqual([0.02, 0.03]);
  });

  it.each([`maturity,par yield (%)\n2Y,3\n3Y,3\n\n${CURVE}`, `EUR\nmaturity,zero rate (%)\n1Y,2\n\nUSD\n${CURVE}`])(
    "is refused if both would do: %j",
    (text) => expect(read(text)).rejects.toThrow(/2 tables of rates, one below another, at lines [12], [56]/),
  );

  it.each(["abc,1\n5Y,2\n6x,3", "1Y,1\nabc,2.5\n6x,3"])("does not stand in for the spoilt curve %j", async (rows) => {
    const book = makeWorkbook([`maturity,zero rate (%)\n${rows}`, CURVE].map(sheetOf));
    await expect(read(book)).rejects.toThrow(/expected years|no maturities/);
  });

  it("keeps the title of the whole file", async () => {
    const { rates, warnings } = await read(`Real rates\n\n${OTHERS[2]}\n\n${CURVE}`);
    expect([rates, warnings]).toEqual([RATES, expect.stringMatching(/real rates/)]);
  });

  it.each([
    "Short\nmaturity,zero rate (%)\n1Y,4\n\nLong\nTenor,Zero (%)\n5Y,5",
    "maturity,zero rate (%)\n1Y,4\n\nSource,a broker\n5Y,5",
    "Date,1Y zero,5Y zero\n2024-01-02,2,3\nDate,1Y zero,5Y zero\n2024-01-02,2,3.1\n2024-01-03,4,5",
  ])("is one table where it only goes on: %j", async (text) => {
    const { rates, notes } = await read(text);
    expect(rates).toEqual(RATES);
    expect(notes).not.toMatch(/tables/);
  });
});

it.each(["real", "inflation"])("takes the whole spot curve from a workbook of %s rates", async (kind) => {
  const sheet = (title, ...rates) => ({
    rows: [[`UK implied ${kind} ${title}`], ["years:", 2.5, 5], [failed("#VALUE!"), 8, 9], [45931, ...rates]],
  });
  const sheets = [sheet("forward curve", 1, 2), sheet("spot curve, short end", 2, 3), sheet("spot curve", 4, 5)];
  expect(await read(makeWorkbook(sheets))).toMatchObject({ rates: RATES, warnings: expect.stringContaining(kind) });
});
