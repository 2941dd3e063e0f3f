import type { Fields } from "../../io/write/csv-rows.js";
import { columnsFor, type FormatterOptions, type RowFormat, RowFormatter } from "../../io/write/format.js";
import type { SheetWriter } from "../../io/write/sheet-writer.js";

type Parts = readonly (string | Uint8Array)[];

/** Turns batches of rows into the parts of an output. */
export interface RowSink {
  next(rows: readonly object[], laterColumns?: readonly string[]): Promise<Parts>;
  end(): Promise<Parts>;
}

export function textSink(format: RowFormat, options: FormatterOptions): RowSink {
  const formatter = new RowFormatter(format, options);
  return {
    next: async (rows, laterColumns) => [formatter.next(rows, laterColumns)],
    end: async () => [formatter.end()],
  };
}

export function sheetSink(options: FormatterOptions): RowSink {
  const load = () => import("../../io/write/sheet-writer.js");
  let columns: readonly string[] | undefined;
  let sheet: SheetWriter | undefined;
  return {
    async next(rows, laterColumns = []) {
      if (rows.length === 0) return [];
      columns ??= columnsFor(rows, laterColumns, options);
      const names = columns;
      const lines = (rows as readonly Fields[]).map((row) => names.map((name) => row[name]));
      sheet ??= new (await load()).SheetWriter(names, lines);
      for (const line of lines) sheet.add(line);
      return sheet.take();
    },
    async end() {
      sheet ??= new (await load()).SheetWriter([]);
      sheet.end();
      return sheet.take();
    },
  };
}
