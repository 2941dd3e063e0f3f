import type { ComponentChildren, VNode } from "preact";
import { formatRows } from "../../io/write/format.js";
import type { Columns } from "../columns.js";
import { save } from "../files.js";
import { Chart, type Draw } from "./chart.js";
import { MOST_ROWS, Table } from "./table.js";

export { Chart } from "./chart.js";
export { Messages } from "./messages.js";

interface ResultsProps {
  /** The name of the saved files, and the table's label. */
  readonly name: string;
  readonly rows: readonly object[];
  /** For the columns that columns.ts does not describe, or that mean something else here. */
  readonly columns?: Columns;
  /** The size of the sample behind a simulation's rows. */
  readonly paths?: number;
  readonly draw?: Draw;
  readonly isStale?: boolean;
  /** Tables to show in place of the one of `rows`. */
  readonly children?: ComponentChildren;
}

/** The chart and the rows that the command would give, and buttons to save them in its formats. */
export function Results({ name, rows, columns, paths, draw, isStale = false, children }: ResultsProps): VNode {
  const saver = (label: string, extension: string, content: () => string): VNode => (
    <button type="button" disabled={isStale} onClick={() => save(`${name}.${extension}`, content())}>
      {label}
    </button>
  );
  return (
    <div class={`stack${isStale ? " stale" : ""}`}>
      {draw && <Chart draw={draw} subject={rows} />}
      {children ?? <Table name={name} rows={rows} columns={columns} paths={paths} />}
      <div class="row">
        {saver("Save CSV", "csv", () => formatRows(rows, "csv"))}
        {saver("Save JSON", "json", () => formatRows(rows, "json"))}
        {draw && saver("Save chart", "svg", () => draw({}))}
        <p class="muted">
          The files have every digit, with times in years and rates as decimals.
          {rows.length > MOST_ROWS && ` They have all ${rows.length} rows, and a table shows its first ${MOST_ROWS}.`}
        </p>
      </div>
    </div>
  );
}

export function Running({ progress, cancel }: { progress: number | undefined; cancel: () => void }): VNode | null {
  if (progress === undefined) return null;
  // The button is about to go, so the focus moves to the first control beside it.
  const stop = ({ currentTarget }: { currentTarget: HTMLElement }): void => {
    currentTarget.parentElement?.querySelector<HTMLElement>("button, input")?.focus();
    cancel();
  };
  return (
    <>
      <button type="button" onClick={stop}>
        Cancel
      </button>
      <progress value={progress} aria-label="Progress" />
    </>
  );
}

/** For work that reports no progress. It shows only if that lasts. */
export function Working(): VNode {
  return (
    <p class="muted working" role="status">
      Working…
    </p>
  );
}
