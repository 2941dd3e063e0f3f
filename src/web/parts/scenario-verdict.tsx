import type { VNode } from "preact";
import type { Columns } from "../columns.js";
import { save } from "../files.js";
import type { ScenarioReport } from "../jobs/simulate.js";
import type { Labels } from "../wording.js";
import { Messages } from "./messages.js";
import { Table } from "./table.js";

const COLUMNS: Columns = { inconclusive: { label: "Too few paths" } };
const TONES = { pass: "good", fail: "error", inconclusive: "warning" };

interface VerdictProps {
  readonly report: ScenarioReport;
  readonly isStale: boolean;
  readonly labels: Labels;
}

/** The head of the scenario report, and a button to save the whole. */
export function ScenarioVerdict({ report, isStale, labels }: VerdictProps): VNode {
  const { verdict, headline, counts, diagnostics, file } = report;
  return (
    <div class={`stack verdict${isStale ? " stale" : ""}`}>
      <p class={`message ${isStale ? "warning" : TONES[verdict]}`} role="status">
        <b>{isStale ? "These tests are of an earlier set. Check again" : headline}.</b>
      </p>
      <Messages diagnostics={isStale ? [] : diagnostics} labels={labels} />
      <Table name="tests" rows={counts} columns={COLUMNS} />
      <div class="row">
        <button type="button" disabled={isStale} onClick={() => save("scenario-report.html", file)}>
          Save report
        </button>
        <p class="muted">One HTML file, with every test and the fan of each tenor.</p>
      </div>
    </div>
  );
}
