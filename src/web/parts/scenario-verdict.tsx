import type { VNode } from "preact";
import type { Columns } from "../columns.js";
import { save } from "../files.js";
import type { ScenarioReport } from "../jobs/simulate.js";
import type { Labels } from "../wording.js";
import { Messages } from "./messages.js";
import { Table } from "./table.js";

const COLUMNS: Columns = { inconclusive: { label: "Too few paths" } };
const FIGURE_LABELS = {
  mean: "Mean",
  p1: "1st percentile",
  p99: "99th percentile",
  volatility: "Volatility",
  negativeShare: "Negative",
  invertedShare: "Inverted",
  lowForLongShare: "Low for long",
};
const FIGURE_COLUMNS: Columns = {
  series: { label: "Rate" },
  ...Object.fromEntries(
    Object.entries(FIGURE_LABELS).map(([name, label]) => [name, { label, kind: "percent", decimals: 2 }]),
  ),
};
const EVIDENCE_LABELS = { history: "Choose a history", criteria: "Choose criteria" };
const TONES = { pass: "good", fail: "error", inconclusive: "warning" };

interface VerdictProps {
  readonly report: ScenarioReport;
  readonly isStale: boolean;
  readonly labels: Labels;
}

/** The head of the scenario report, and a button to save the whole. */
export function ScenarioVerdict({ report, isStale, labels }: VerdictProps): VNode {
  const { verdict, headline, counts, diagnostics, realism, file } = report;
  return (
    <div class={`stack verdict${isStale ? " stale" : ""}`}>
      <p class={`message ${isStale ? "warning" : TONES[verdict]}`} role="status">
        {realism && !isStale && "Do the paths follow the model? "}
        <b>{isStale ? "These tests are of an earlier set. Check again" : headline}.</b>
      </p>
      <Messages diagnostics={isStale ? [] : diagnostics} labels={labels} />
      <Table name="tests" rows={counts} columns={COLUMNS} />
      {realism && !isStale && (
        <>
          <p class={`message ${TONES[realism.verdict]}`} role="status">
            Are the paths believable? <b>{realism.headline}.</b>
          </p>
          <Messages diagnostics={realism.diagnostics} labels={{ ...EVIDENCE_LABELS, ...labels }} />
          <Table name="figures" rows={realism.rows} columns={FIGURE_COLUMNS} />
        </>
      )}
      <div class="row">
        <button type="button" disabled={isStale} onClick={() => save("scenario-report.html", file)}>
          Save report
        </button>
        <p class="muted">One HTML file, with every test and the fan of each tenor.</p>
      </div>
    </div>
  );
}
