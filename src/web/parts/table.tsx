import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { columnsOf } from "../../io/write/format.js";
import { cellText, type Row } from "../cells.js";
import { type Column, type Columns, describeColumn, unitOf } from "../columns.js";

/** A longer table is slow to lay out, and is better read in the saved file. */
export const MOST_ROWS = 500;

interface TableProps {
  readonly name: string;
  readonly rows: readonly object[];
  readonly columns?: Columns;
  /** The size of the sample behind a simulation's rows, which limits their digits. */
  readonly paths?: number;
}

function Heading({ column }: { column: Column }): VNode {
  const unit = unitOf(column);
  return (
    <>
      {column.label} {unit && <span class="unit">({unit})</span>}
    </>
  );
}

/** A single row is turned on its side. A column with no figure in any row is left out. */
function layOut(rows: readonly object[], own: Columns | undefined, paths: number | undefined): VNode {
  const shown = rows.slice(0, MOST_ROWS) as Row[];
  const keys = columnsOf(rows).filter((key) => !rows.every((row) => Number.isNaN((row as Row)[key])));
  const columns = keys.map((key) => ({
    key,
    column: describeColumn(key, own),
    align: shown.some((row) => typeof row[key] === "string") ? "text" : undefined,
  }));
  if (shown.length === 1) {
    return (
      <table>
        <tbody>
          {columns.map(({ key, column }) => (
            <tr key={key}>
              <th scope="row" class="text" title={key}>
                <Heading column={column} />
              </th>
              <td>{cellText(shown[0], key, column, { paths })}</td>
            </tr>
          ))}
        </tbody>
      </table>
    );
  }
  return (
    <table>
      <thead>
        <tr>
          {columns.map(({ key, column, align }) => (
            <th key={key} scope="col" class={align} title={key}>
              <Heading column={column} />
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {shown.map((row, n) => (
          <tr key={n}>
            {columns.map(({ key, column, align }) => (
              <td key={key} class={align}>
                {cellText(row, key, column, { paths })}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Rows for people to read. A header's tooltip is the column's name in a saved file. */
export function Table({ name, rows, columns, paths }: TableProps): VNode {
  const table = useMemo(() => layOut(rows, columns, paths), [rows, paths, JSON.stringify(columns)]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must take the keyboard's focus.
    <section class={rows.length === 1 ? "table narrow" : "table"} aria-label={`Table of ${name}`} tabIndex={0}>
      {table}
    </section>
  );
}
