// Bids and asks, whose middle is the curve unless a series is asked for.

import type { ReadOptions } from "../source.js";
import { hasUnit, NumberReader } from "../table/numbers.js";
import { type Cell, labelKey } from "../table/row.js";
import { isMissing } from "./labels.js";
import type { MarketTable } from "./layout.js";

const BID = /(?<!\p{L})bid(?!\p{L})/iu;
const ASK = /(?<!\p{L})(ask|asked|offer)(?!\p{L})/iu;

function middleOf(bid: Cell, ask: Cell, numbers: NumberReader): Cell {
  if (isMissing(bid) || isMissing(ask)) return isMissing(bid) ? ask : bid;
  const [low, high] = [numbers.read(bid), numbers.read(ask)];
  // A spoilt side stays as it is, to be reported.
  if (Number.isNaN(low + high)) return Number.isNaN(low) ? bid : ask;
  if (hasUnit(bid) !== hasUnit(ask)) return `${bid} / ${ask}`;
  // A rate can be 0, so only a side that is 0 more than 25 bp from the other, in percent, means no quote.
  const scale = hasUnit(bid) ? 100 : 1;
  const isOneSided = low * high === 0 && Math.abs(high - low) * scale > 0.25;
  const middle = Number((isOneSided ? low + high : (low + high) / 2).toPrecision(15));
  return hasUnit(bid)
    ? `${Number((100 * middle).toPrecision(15))}%`.replace(".", /,/.test(`${bid}${ask}`) ? "," : ".")
    : middle;
}

/** Adds a column for the middle of each bid and its ask, unless the file has one. `sides` are the columns of those pairs. */
export function withMiddles(table: MarketTable, { decimal }: ReadOptions): { table: MarketTable; sides: number[] } {
  const { header, valueColumns, captions } = table;
  const asMiddle = (column: number, side: RegExp): string => String(header[column] ?? "").replace(side, "mid");
  const pairs = valueColumns
    .filter((column) => BID.test(String(header[column] ?? "")))
    .flatMap((bid) => {
      const label = asMiddle(bid, BID);
      const ask = valueColumns.find(
        (other) => ASK.test(String(header[other])) && labelKey(asMiddle(other, ASK)) === labelKey(label),
      );
      return ask === undefined ? [] : [{ bid, ask, label }];
    });
  const isRepeated = new Set(pairs.map(({ label }) => label)).size < pairs.length;
  if (pairs.length === 0 || isRepeated) return { table, sides: [] };
  const sides = pairs.flatMap(({ bid, ask }) => [bid, ask]);
  const added = pairs.filter(({ label }) => !header.some((own) => labelKey(own) === labelKey(label)));
  const cells = table.rows.slice(0, 500).flatMap((row) => sides.map((column) => row.cells[column] ?? ""));
  const numbers = new NumberReader(cells, table.sheet.delimiter, decimal);
  const rows = table.rows.map((row) => ({
    ...row,
    cells: [
      ...header.map((_, column) => row.cells[column] ?? ""),
      ...added.map(({ bid, ask }) => middleOf(row.cells[bid] ?? "", row.cells[ask] ?? "", numbers)),
    ],
  }));
  return {
    sides,
    table: {
      ...table,
      rows,
      header: [...header, ...added.map(({ label }) => label)],
      valueColumns: [...valueColumns, ...added.map((_, n) => header.length + n)],
      captions: [...header.keys(), ...added.map(({ bid }) => bid)].map(
        (column) => captions[column] ?? { names: [], remarks: [] },
      ),
    },
  };
}
