import { type BondOptions, type BondPrice, bondPrice } from "../bond/price.js";
import { checkOptions } from "../checks.js";
import { EcirError, located } from "../errors.js";
import { type Model, percentWarning } from "../model/model.js";
import { openRecords } from "./records.js";
import { badFile, READ_OPTIONS, type ReadOptions, type Source } from "./source.js";

/** `at` and `rate` apply to the rows that leave them empty. */
export interface BondFileOptions extends ReadOptions, Pick<BondOptions, "at" | "rate" | "method"> {}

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
  source: Source,
  options: Omit<BondFileOptions, "method">,
  price: (bond: Omit<BondOptions, "method">, id: string) => Priced | Promise<Priced>,
): AsyncGenerator<Priced[]> {
  const { reader, batches } = await openRecords(source, LAYOUT, options);
  let count = 0;
  let hasWarnedOfPercent = false;
  let hasWarnedOfRate = false;
  for await (const rows of batches) {
    const priced: Priced[] = [];
    for (const row of rows) {
      const maturity = reader.time(row, "maturity");
      const at = reader.time(row, "at") ?? options.at;
      const ownRate = reader.number(row, "rate");
      const rate = ownRate ?? options.rate;
      const face = reader.number(row, "face");
      if (maturity === undefined) throw badFile(`${reader.place(row, "maturity")}: the cell is empty`);
      if (ownRate !== undefined && Math.abs(ownRate) >= 1 && !hasWarnedOfPercent) {
        hasWarnedOfPercent = true;
        options.onNote?.(`line ${row.line}: ${percentWarning("rate", ownRate)}`);
      }
      if (at && rate === undefined && !hasWarnedOfRate) {
        hasWarnedOfRate = true;
        options.onNote?.(`line ${row.line}: no rate is given for time ${at}; r0 is used wherever there is none`);
      }
      count++;
      try {
        const result = price({ maturity, at, rate, face }, reader.text(row, "id") ?? String(count));
        priced.push(result instanceof Promise ? await result : result);
      } catch (error) {
        throw located(error, reader.place(row, error instanceof EcirError ? error.field : undefined));
      }
    }
    yield priced;
  }
}

/**
 * Prices a table of zero-coupon bonds with the column `maturity` and optionally `id`, `at`, `rate` and `face`. Rows
 * come in batches, in the file's order, so memory does not grow with a text file.
 *
 * @throws {@link EcirError} naming the line and column of the first bad row.
 * @example
 * ```ts
 * import { createModel } from "ecir";
 * import { priceBondFile } from "ecir/io";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
 * for await (const rows of priceBondFile(model, "id;maturity;rate\nA;6M;3,5%")) console.log(rows);
 * ```
 */
export function priceBondFile(model: Model, source: Source, options: BondFileOptions = {}): AsyncGenerator<BondRow[]> {
  checkOptions(options, [...READ_OPTIONS, "at", "rate", "method"]);
  const { method } = options;
  return mapBondFile(source, options, ({ maturity, at, rate, face }, id) => {
    // Field by field: spreading takes a fifth of the time of a large file.
    const { price, zeroRate, forwardRate, A, B, errorEstimate } = bondPrice(model, {
      maturity,
      at,
      rate,
      face,
      method,
    });
    return { id, maturity, price, zeroRate, forwardRate, A, B, errorEstimate };
  });
}
