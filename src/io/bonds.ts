import { type BondPrice, type BondPriceOptions, bondPrice, underflowWarnings } from "../bond/price.js";
import { stateWarnings } from "../bond/state.js";
import { checkOptions } from "../diagnostics/checks.js";
import { percentWarning, yearWarning } from "../diagnostics/doubts.js";
import { EcirError, located, show } from "../diagnostics/errors.js";
import type { Model } from "../model/model.js";
import { badFile, doubt, type FileContent, READ_OPTIONS, type ReadOptions } from "./source.js";
import { openRecords } from "./table/records.js";
import type { Row } from "./table/row.js";

/** `at`, and `rate` or `state`, apply to the rows that leave them empty. */
export interface BondFileOptions extends ReadOptions, Pick<BondPriceOptions, "at" | "rate" | "state" | "method"> {}

export interface BondRow extends BondPrice {
  /** The row's id, or its number from 1 if it has none. */
  readonly id: string;
}

const LAYOUT = {
  columns: {
    id: ["bondid"],
    maturity: ["maturities", "tenor"],
    at: [],
    rate: ["shortrate"],
    face: ["facevalue", "notional"],
  },
  required: ["maturity"],
  text: ["id"],
} as const;

/** `priceBondFile`, with any way of pricing one bond. */
export async function* mapBondFile<Priced extends object>(
  source: FileContent,
  options: Omit<BondFileOptions, "method">,
  price: (bond: Omit<BondPriceOptions, "method">, id: string) => Priced,
): AsyncGenerator<Priced[]> {
  const { reader, batches } = await openRecords(source, LAYOUT, options);
  const isTenor = reader.labelOf("maturity") === "tenor";
  let count = 0;
  const noted = new Set<string>();
  const noteOnce = (kind: string, row: Row, note: string): void => {
    if (!noted.has(kind)) {
      const message = `line ${row.line}: ${note}`;
      if (kind === "%" || kind === "year" || kind === "total") doubt(options, message);
      else options.onNote?.(message);
    }
    noted.add(kind);
  };
  const priceRow = (row: Row): Priced => {
    const written = reader.time(row, "maturity");
    const at = reader.time(row, "at") ?? options.at;
    const ownRate = reader.number(row, "rate");
    const rate = ownRate ?? options.rate;
    const state = ownRate === undefined ? options.state : undefined;
    const face = reader.number(row, "face");
    if (written === undefined) throw badFile(`${reader.place(row, "maturity")}: the cell is empty`);
    const maturity = isTenor ? (at ?? 0) + written : written;
    if (written > 1900) for (const warning of yearWarning("maturity", written)) noteOnce("year", row, warning);
    if (ownRate !== undefined && Math.abs(ownRate) >= 1) noteOnce("%", row, percentWarning("rate", ownRate)[0]);
    if ((rate ?? state) === undefined && (at || reader.has("rate")))
      noteOnce("rate", row, "r0 is used wherever no rate or state is given, or a fitted shift where that is higher");
    if (face === undefined && reader.has("face")) noteOnce("face", row, "1 is used wherever face is empty");
    const id = reader.text(row, "id") ?? String(count + 1);
    if (/^(grand |sub-?)?total$/i.test(id))
      noteOnce("total", row, `${show(id)} is priced as a bond; remove the row if it is a sum`);
    count++;
    try {
      return price({ maturity, at, rate, state, face }, id);
    } catch (error) {
      throw located(error, reader.place(row, error instanceof EcirError ? error.field : undefined));
    }
  };
  for await (const rows of batches) yield rows.map(priceRow);
}

/** Naming the fields is far quicker than spreading them, which only the loadings of several factors need. */
function withId(id: string, bond: BondPrice): BondRow {
  if ("B1" in bond) return { id, ...bond };
  const { maturity, price, zeroRate, forwardRate, A, B, errorEstimate } = bond;
  return { id, maturity, price, zeroRate, forwardRate, A, B, errorEstimate };
}

/**
 * Prices a table of zero-coupon bonds with the column `maturity` and optionally `id`, `at`, `rate` and `face`. Rows
 * come in batches, in the file's order, so memory does not grow with a text file.
 *
 * @throws `EcirError` naming the line and column of the first bad row.
 * @example
 * ```ts
 * import { createModel } from "ecir";
 * import { priceBondFile } from "ecir/io";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
 * for await (const rows of priceBondFile(model, "id;maturity;rate\nA;6M;3,5%")) console.log(rows);
 * ```
 */
export function priceBondFile(
  model: Model,
  source: FileContent,
  options: BondFileOptions = {},
): AsyncGenerator<BondRow[]> {
  checkOptions(options, [...READ_OPTIONS, "at", "rate", "state", "method"]);
  const { method } = options;
  let isFirst = true;
  let hasUnderflowed = false;
  return mapBondFile(source, options, ({ maturity, at, rate, state, face }, id) => {
    const bond = bondPrice(model, { maturity, at, rate, state, face, method });
    if (isFirst && (options.rate ?? options.state) !== undefined)
      for (const warning of stateWarnings(model, options)) doubt(options, warning);
    isFirst = false;
    if (!hasUnderflowed)
      for (const warning of underflowWarnings(bond)) {
        doubt(options, warning);
        hasUnderflowed = true;
      }
    return withId(id, bond);
  });
}
