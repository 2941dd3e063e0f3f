import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { barChart } from "../../charts/bars.js";
import { bookBars } from "../../charts/book.js";
import { printable } from "../../io/write/format.js";
import { cellText, type Row } from "../cells.js";
import { type Column, type Columns, describeColumn, unitOf } from "../columns.js";
import type { Book } from "../jobs/value.js";
import { Field } from "./fields.js";
import { Results } from "./results.js";
import { MOST_ROWS } from "./table.js";

const price = (label: string): Column => ({ label, unit: "par = 1", decimals: 6 });

const COLUMNS: Columns = {
  dirtyPrice: price("Dirty price"),
  accruedInterest: price("Accrued interest"),
  cleanPrice: price("Clean price"),
  marketPrice: price("Market price"),
  accruedInterestDifference: price("Accrued interest difference"),
  dirtyPriceDifference: price("Dirty price difference"),
  modifiedDurationDifference: { label: "Modified duration difference", unit: "years", decimals: 4 },
  marketValueDifference: { label: "Market value difference", decimals: 2 },
  annuity: { label: "Annuity", unit: "years", decimals: 4 },
  // A payment's time is seldom a whole tenor.
  time: { label: "Time", unit: "years", decimals: 4 },
  discountFactor: { label: "Discount factor", decimals: 6 },
};

/** The first trades' ids, each once. */
function idsOf({ rows, hasTotal }: Book): string[] {
  const ids = new Set<string>();
  for (let n = 0; n < rows.length - Number(hasTotal) && ids.size < MOST_ROWS; n++) ids.add(rows[n].id);
  return [...ids];
}

const HEADLINE_COLUMNS = ["value", "presentValue", "marketValue", "dv01", "duration", "cs01"];

/** The total's main figures, since its row may be far down a wide table. */
function Headline({ total, isStale }: { total: Row; isStale: boolean }): VNode {
  return (
    <dl class={`figures${isStale ? " stale" : ""}`}>
      {HEADLINE_COLUMNS.filter((key) => Number.isFinite(total[key])).map((key) => {
        const column = describeColumn(key, COLUMNS);
        const unit = unitOf(column);
        return (
          <div key={key}>
            <dt class="muted">{`${column.label}${unit ? ` (${unit})` : ""}, ${total.id}`}</dt>
            <dd>{cellText(total, key, column)}</dd>
          </div>
        );
      })}
    </dl>
  );
}

/** The whole book, or one of its trades. */
export function BookResults({ book, isStale }: { book: Book; isStale: boolean }): VNode {
  const [wanted, setWanted] = useState("");
  const ids = useMemo(() => idsOf(book), [book]);
  const shown = ids.includes(wanted) ? wanted : "";
  const { rows, bars } = useMemo(() => {
    if (shown === "") return book;
    const own = book.rows.slice(0, book.hasTotal ? -1 : undefined).filter(({ id }) => id === shown);
    return { rows: own, bars: bookBars(own) };
  }, [book, shown]);
  const choices = [["", "Whole book"] as const, ...ids.map((id) => [id, printable(id)] as const)];
  const total = book.hasTotal && shown === "" ? book.rows.at(-1) : undefined;
  return (
    <div class="stack book">
      {ids.length > 1 && (
        <div class="fields">
          <Field label="Show" value={shown} choices={choices} onChange={setWanted} />
        </div>
      )}
      {total && <Headline total={{ ...total }} isStale={isStale} />}
      <Results
        name={book.listsCashFlows ? "cash-flows" : "values"}
        rows={rows}
        columns={COLUMNS}
        draw={(size) => barChart(bars, size)}
        isStale={isStale}
      />
    </div>
  );
}
