import { expect, test } from "vitest";
import { readCurveHistory, readHistory } from "../../../src/io/index.js";
import { isOneOf, mentions } from "../../../src/io/market/vocabulary.js";
import { guessUnit } from "../../../src/io/table/unit.js";

test.each([
  ["marketRate", [0.4, 4.2], undefined, "percent", true],
  ["marketRate", [0.04, 1], undefined, "decimal", false],
  ["marketRate", [0.04], "percent", "percent", false],
  ["marketRate", [420], undefined, "bp", false],
  ["tradeRate", [0.04, 0.05, 5], undefined, "decimal", true],
  ["tradeRate", [0.25, 0.5], undefined, "percent", false],
  ["tradeRate", [0.5, -4], undefined, "percent", true],
  ["tradeRate", [4], "bp", "bp", true],
  ["price", [5], undefined, "decimal", false],
  ["price", [0.99, 99], undefined, "percent", true],
  ["discountFactor", [99, 5, 2], undefined, "percent", true],
  ["strike", [0.3], undefined, "decimal", false],
  ["strike", [300], "percent", "bp", false],
  ["normalVolatility", [85], undefined, "bp", true],
  ["lognormalVolatility", [85], undefined, "percent", true],
] as const)("the unit of %s %j, stated as %s", (quantity, numbers, stated, unit, isSure) => {
  expect(guessUnit(quantity, numbers, stated)).toEqual({ unit, isSure });
});

test("a vocabulary matches whole labels or whole words, and parts only at a star", () => {
  expect(["As_Of", "as of day", "OBS_STATUS"].map(isOneOf("as of, *status"))).toEqual([true, false, true]);
  expect(["EurCap vols", "capital", "Maturities"].map(mentions("cap, matur*"))).toEqual([true, false, true]);
});

test("the market readers give each note once, as data", async () => {
  const notes: string[] = [];
  const data: { code: string; message: string }[] = [];
  const text = "Zero rates (%)\ndate,0,1Y,10Y\n2024-01-31,4,4.7,4.0\n2024-02-29,4,5.0,4.2";
  await readCurveHistory(text, { onNote: (one) => notes.push(one), onDiagnostic: (one) => data.push(one) });
  expect(data.map(({ code }) => code)).toEqual(["reading", "left-out"]);
  expect(data.map(({ message }) => message)).toEqual(notes);
  const error = await readHistory("tenor,zero rate (%)\n1Y,4\n2Y,4.1").catch((thrown) => thrown);
  expect(error.parts).toContainEqual({ kind: "command", name: "fit", values: [] });
});
