// Volatilities as a table with one quote a row.

import { DEFAULT_FREQUENCIES } from "../../../calibration/volatility/quotes.js";
import { note, tell } from "../../../diagnostics/diagnostic.js";
import { located, show } from "../../../diagnostics/errors.js";
import { badFile, collect, type ReadOptions } from "../../source.js";
import { hasUnit, movePoint } from "../../table/numbers.js";
import { splitHeader } from "../../table/record-header.js";
import { openRecords } from "../../table/records.js";
import type { Cell, Row } from "../../table/row.js";
import { guessUnit } from "../../table/unit.js";
import { isMissing } from "../labels.js";
import { doubtGaps } from "../observations.js";
import { isOneOf } from "../vocabulary.js";
import { checkedDisplacement } from "./displacement.js";
import { fixingIn } from "./fixing.js";
import { pairIn, type Written } from "./grid.js";
import { isAtTheMoney, isOffsetKey, offsetsAmong } from "./offsets.js";
import { CAP_PAIR } from "./pairs.js";
import { type Spread, withSpreadColumn } from "./spreads.js";

const SHIFTED_LABELS = ["shifted", "shiftedlognormal", "shiftedblack", "sln"];
const VOLATILITY_LABELS = [
  "",
  "normal",
  "lognormal",
  "black",
  "bachelier",
  "implied",
  "atm",
  "flat",
  ...SHIFTED_LABELS,
].flatMap((kind) => [`${kind}vol`, `${kind}volatility`]);
const LAYOUT = {
  columns: {
    type: ["instrument"],
    expiry: ["optionexpiry", "optiontenor", "start"],
    tenor: ["swaptenor", "term", "length", "tail"],
    maturity: [],
    volatility: [...VOLATILITY_LABELS, "quote", "normal", "lognormal", "shiftedlognormal", "shiftedblack", "sln"],
    strike: [],
    offset: [],
    fixing: [],
    frequency: [],
    date: ["asof"],
    convention: ["voltype", "volatilitytype", "quotetype", "model"],
    shift: ["displacement"],
    weight: ["weights", "wt"],
  },
  nameOf: (key: string) => (isOffsetKey(key) ? "offset" : undefined),
  required: ["volatility"],
  text: ["type", "date", "convention", "fixing"],
} as const;

const isCap = isOneOf("cap, caps, floor, floors");
const isSwaption = isOneOf("swaption, swaptions, payer, payers, receiver, receivers");

export const isVolatility = (cell: Cell): boolean =>
  (LAYOUT.columns.volatility as readonly string[]).includes(splitHeader(cell).key.replace(/^atmf?(?=.*vol)/, ""));
export const isMoneyVolatility = (label: string): boolean => splitHeader(label).key.startsWith("atm");

/** The key of a column to add to the ATM volatility. A plain "spread" is one only if another column has the strike. */
function spreadKeys(header: Row, label: string): string[] {
  const keys = isMoneyVolatility(label) ? header.cells.map((cell) => splitHeader(cell).key) : [];
  const hasStrikes = keys.some((key) => key === "strike" || (key !== "spread" && isOffsetKey(key)));
  const isSpread = (key: string): boolean =>
    /vol.*(spread|diff)|spread.*vol|^(vol)?skew/.test(key) ? !/bid|ask/.test(key) : key === "spread" && hasStrikes;
  return keys.filter(isSpread);
}

/** What the titles say of a table, and its first and last lines. */
interface Context {
  readonly isOfCaps: boolean;
  readonly hasOffset: boolean;
  readonly areRelative: boolean;
  readonly header: Row;
  /** The column of labels such as 1Yx10Y, or -1. */
  readonly pairsAt: number;
  readonly lines: readonly [first: number, last: number];
}

/** Also returns the words of a column that names the type of volatility. */
export async function readRows(
  bytes: Uint8Array,
  { isOfCaps, hasOffset, areRelative, header, pairsAt, lines }: Context,
  label: string,
  options: ReadOptions & { frequency?: number },
): Promise<[Written[], string]> {
  // The first two claim their headers, which may be those of other columns.
  const columns = {
    expiryByTenor: [splitHeader(header.cells[pairsAt] ?? "").key].filter(Boolean),
    spreadToAtmVolatility: spreadKeys(header, label),
    ...LAYOUT.columns,
    volatility: [splitHeader(label).key],
  };
  const { reader, batches } = await openRecords(bytes, { ...LAYOUT, columns, isFixed: true }, options);
  const all = (await collect(batches)).flat().filter(({ line }) => line > lines[0] && line <= lines[1]);
  const hasSpreads = reader.has("spreadToAtmVolatility");
  const quoted = hasSpreads ? (["volatility", "spreadToAtmVolatility"] as const) : (["volatility"] as const);
  const isGap = (row: Row): boolean => quoted.every((name) => isMissing(reader.cell(row, name)));
  const isMarked = (row: Row, name: (typeof quoted)[number]): boolean =>
    hasUnit(reader.text(row, name) ?? "") || reader.hasUnit(name);
  doubtGaps(
    all.filter(isGap).flatMap((row) => reader.fault(row, "volatility") ?? []),
    options,
  );
  const rows = all.filter((row) => !isGap(row));
  const valuesOf = (name: "date" | "convention"): string[] => [
    ...new Set(rows.map((row) => reader.text(row, name) ?? "")),
  ];
  if (valuesOf("date").length > 1) throw badFile("the file has volatilities of several dates; keep those of one");
  if (valuesOf("convention").length > 1) throw badFile("the file mixes types of volatility; keep one");
  const displacementOf = (row: Row): number | undefined => {
    const shift = reader.number(row, "shift");
    try {
      return shift && checkedDisplacement(shift, hasUnit(reader.cell(row, "shift")) || reader.hasUnit("shift"));
    } catch (error) {
      throw located(error, reader.place(row, "shift"));
    }
  };
  const offsetsIn = (name: "strike" | "offset", isSaid: boolean): Map<Cell, number> => {
    const cells = rows.map((row) => reader.cell(row, name));
    return offsetsAmong(cells, { places: reader.placesOf(name), areRelative: isSaid }, reader.numbers, options);
  };
  const [inStrikes, inOffsets] = [offsetsIn("strike", areRelative && !reader.has("offset")), offsetsIn("offset", true)];
  if (reader.labelOf("offset") === "spread")
    tell(options, note("assumed", "the column spread is read as the strike's offset from the money"));
  /** Where a row has both, its strike is the rate that its offset came to on the publisher's curve. */
  const strikeOf = (row: Row): { strike?: number; offset?: number } => {
    const [cell, distance] = [reader.cell(row, "strike"), reader.cell(row, "offset")];
    const offset =
      inOffsets.get(distance) ?? (distance === "" || isAtTheMoney(distance) ? undefined : reader.number(row, "offset"));
    if (cell === "" || isAtTheMoney(cell))
      return { offset: offset ?? (reader.text(row, "strike") || distance ? 0 : undefined) };
    return inStrikes.has(cell) ? { offset: inStrikes.get(cell) } : { strike: reader.number(row, "strike") };
  };
  if (
    reader.has("offset") &&
    rows.some((row) => strikeOf(row).strike !== undefined && reader.cell(row, "offset") !== "")
  )
    tell(options, note("left-out", "where a row has a strike and an offset, the strike is used"));
  const written = rows.map((row) => {
    const fault = (name: string, problem: string): Error => badFile(`${reader.place(row, name)}: ${problem}`);
    const kind = reader.text(row, "type") ?? (isOfCaps ? "cap" : "swaption");
    if (!isCap(kind) && !isSwaption(kind))
      throw fault("type", `expected swaption or cap, got ${show(reader.text(row, "type"))}`);
    const type = isCap(kind) ? "cap" : "swaption";
    const frequency = reader.frequency(row, "frequency") ?? options.frequency;
    const pair = pairIn(row.cells[pairsAt] ?? "");
    if (pairsAt >= 0 && !pair)
      throw badFile(`line ${row.line}: expected an expiry and a tenor such as 1Yx10Y, got ${show(row.cells[pairsAt])}`);
    if (pair && type === "cap") throw badFile(`line ${row.line}: ${CAP_PAIR}`);
    const [expiry, tenor, end]: (number | undefined)[] =
      pair ?? (["expiry", "tenor", "maturity"] as const).map((name) => reader.time(row, name));
    const maturity = end ?? (tenor === undefined ? undefined : (expiry ?? 0) + tenor);
    if (maturity === undefined) throw fault("tenor", "expected a tenor or a maturity");
    if (expiry === undefined && type === "swaption")
      throw fault("expiry", "a swaption needs an expiry; for a cap, add a column type");
    const { strike, offset } = strikeOf(row);
    if (guessUnit("strike", [strike ?? 0]).unit !== "decimal")
      throw fault("strike", `${show(strike)} looks like a percentage; write it with %, or as a decimal`);
    const volatility = isMissing(reader.cell(row, "volatility")) ? 0 : (reader.number(row, "volatility") ?? 0);
    const maybeSpread = hasOffset || hasSpreads || (strike === undefined && inStrikes.size + inOffsets.size > 0);
    if (!(volatility > 0 || maybeSpread))
      throw fault("volatility", `expected a positive volatility, got ${show(volatility)}`);
    const [weight, displacement] = [reader.number(row, "weight"), displacementOf(row)];
    if ((weight ?? 0) < 0) throw fault("weight", `expected a weight of 0 or more, got ${show(weight)}`);
    // A spot cap leaves out the caplet that has already fixed.
    const quote = {
      type,
      expiry: expiry ?? 1 / (frequency ?? DEFAULT_FREQUENCIES.cap),
      maturity,
      volatility,
      strike,
      frequency,
      offset,
      ...fixingIn(reader.cell(row, "fixing"), row.line),
      ...(weight !== undefined && { weight }),
      ...(displacement !== undefined && { displacement }),
    } as const;
    return { quote, isMarked: isMarked(row, "volatility") };
  });
  /** A spread with no unit has that of the ATM volatility's header. */
  const spreadOf = (row: Row): Spread => {
    const name = "spreadToAtmVolatility";
    const value = isMissing(reader.cell(row, name)) ? undefined : reader.number(row, name);
    if (isMarked(row, name) || value === undefined) return { line: row.line, value, isMarked: true };
    return {
      line: row.line,
      value: movePoint(value, reader.placesOf("volatility")),
      isMarked: reader.hasUnit("volatility"),
    };
  };
  return [
    hasSpreads ? withSpreadColumn(written, rows.map(spreadOf), options) : written,
    valuesOf("convention")[0] ?? "",
  ];
}
