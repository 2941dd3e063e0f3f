import type { ReadOptions } from "../source.js";
import { DateReader } from "./dates.js";
import type { Row } from "./row.js";

/** How many rows may wait for a date that shows whether the day or the month comes first. */
const MAX_WAITING_ROWS = 200_000;

function isAmbiguous(dates: DateReader, cell: string): boolean {
  try {
    dates.read(cell);
    return false;
  } catch {
    return true;
  }
}

/** Gives each batch the reader of its dates. Rows with a date such as 01/02/2030 wait for one that settles the order. */
export async function* withDateReader(
  batches: AsyncIterable<Row[]>,
  datesOf: (row: Row) => string[],
  options: ReadOptions,
  earliestYear: number,
): AsyncGenerator<[Row[], DateReader]> {
  let order = options.dateOrder;
  let waiting: Row[][] = [];
  let count = 0;
  function* release(): Generator<[Row[], DateReader]> {
    function* cells(): Generator<string> {
      for (const rows of waiting) yield* new Set(rows.flatMap(datesOf));
    }
    const evidence = (): Iterable<string> => (order === undefined && count > 0 ? cells() : []);
    const dates = new DateReader(evidence(), order, undefined, earliestYear).orByEvenSteps(evidence(), options);
    order = dates.order;
    for (const rows of waiting) yield [rows, dates];
    [waiting, count] = [[], 0];
  }
  for await (const rows of batches) {
    waiting.push(rows);
    if (order === undefined) {
      // Dots only suggest that the day is first, so they are hidden while proof may yet come.
      const cells = [...new Set(rows.flatMap(datesOf))].map((cell) => cell.replaceAll(".", "/"));
      const trial = new DateReader(cells, undefined);
      order = trial.order;
      if (count > 0 || cells.some((cell) => isAmbiguous(trial, cell))) count += rows.length;
    }
    if (order !== undefined || count === 0 || count > MAX_WAITING_ROWS) yield* release();
  }
  yield* release();
}
