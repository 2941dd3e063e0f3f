import type { BondPriceOptions } from "../bond/price.js";
import { type BondRow, zeroBondPricer } from "../book/zero-bonds.js";
import { checkOptions } from "../diagnostics/checks.js";
import { type Diagnostic, note, placed, tell, warning } from "../diagnostics/diagnostic.js";
import { percentDoubt, yearDoubt } from "../diagnostics/doubts.js";
import { EcirError, located, show } from "../diagnostics/errors.js";
import type { Model } from "../model/model.js";
import { badFile, type FileContent, RECORD_OPTIONS, type RecordOptions } from "./source.js";
import { openRecords } from "./table/records.js";
import type { Row } from "./table/row.js";

/** `at`, and `rate` or `state`, apply to the rows that leave them empty. */
export interface BondFileOptions extends RecordOptions, Pick<BondPriceOptions, "at" | "rate" | "state" | "method"> {}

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

const NO_RATE = note(
  "assumed",
  "r0 is used wherever no rate or state is given, or a fitted shift where that is higher",
);
const NO_FACE = note("assumed", "1 is used wherever face is empty");

/** `priceBondFile`, with any way of pricing one bond. */
export async function* mapBondFile<Priced extends object>(
  source: FileContent,
  options: Omit<BondFileOptions, "method">,
  price: (bond: Omit<BondPriceOptions, "method">, id: string) => Priced,
): AsyncGenerator<Priced[]> {
  const { reader, batches } = await openRecords(source, LAYOUT, options);
  const isTenor = reader.labelOf("maturity") === "tenor";
  let count = 0;
  const told = new Set<string>();
  const tellOnce = (topic: string, row: Row, one: Diagnostic | undefined): void => {
    if (!one || told.has(topic)) return;
    told.add(topic);
    tell(options, placed(one, `line ${row.line}`));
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
    tellOnce("year", row, yearDoubt("maturity", written)[0]);
    if (ownRate !== undefined) tellOnce("percent", row, percentDoubt("rate", ownRate)[0]);
    if ((rate ?? state) === undefined && (at || reader.has("rate"))) tellOnce("rate", row, NO_RATE);
    if (face === undefined && reader.has("face")) tellOnce("face", row, NO_FACE);
    const id = reader.text(row, "id") ?? String(count + 1);
    if (/^(grand |sub-?)?total$/i.test(id))
      tellOnce("total", row, warning("reading", `${show(id)} is priced as a bond; remove the row if it is a sum`));
    count++;
    try {
      return price({ maturity, at, rate, state, face }, id);
    } catch (error) {
      throw located(error, reader.place(row, error instanceof EcirError ? error.field : undefined));
    }
  };
  for await (const rows of batches) yield rows.map(priceRow);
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
  checkOptions(options, [...RECORD_OPTIONS, "at", "rate", "state", "method"]);
  return mapBondFile(source, options, zeroBondPricer(model, options));
}
