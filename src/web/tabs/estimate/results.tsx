import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { FactorEstimateRow } from "../../../calibration/history/factors.js";
import { factorChart } from "../../../charts/factors.js";
import { historyChart } from "../../../charts/history.js";
import type { ChartOptions } from "../../../charts/options.js";
import { createModel } from "../../../model/model.js";
import type { Column, Columns } from "../../columns.js";
import type { PlainEstimate } from "../../jobs/estimate.js";
import { Messages } from "../../parts/messages.js";
import { Results } from "../../parts/results.js";
import { Table } from "../../parts/table.js";

export const ESTIMATE_LABELS = { factors: "Factors", shift: "Given shift", from: "From", to: "To" };

/** Each parameter's name with its unit, and the scale to that unit. */
const PARAMETERS: Partial<Record<string, readonly [label: string, scale: number]>> = {
  kappa: ["Mean reversion κ (per year)", 1],
  theta: ["Level θ (%)", 100],
  drift: ["Drift κθ (% a year)", 100],
  sigma: ["Volatility σ", 1],
  realWorldKappa: ["Real-world κ (per year)", 1],
  realWorldTheta: ["Real-world θ (%)", 100],
  x: ["Last value (%)", 100],
  shift: ["Shift (%)", 100],
  noiseBp: ["Noise of a rate (bp)", 1],
};
const PARAMETER_COLUMNS: Columns = { value: { label: "Estimate", error: "standardError" } };
const percent = (label: string): Column => ({ label, kind: "percent", decimals: 2 });
const COMPARISON_COLUMNS: Columns = {
  historyVolatility: percent("Volatility: history"),
  earlyVolatility: percent("first year"),
  modelVolatility: percent("30 years on"),
  historyMean: percent("Mean: history"),
  modelMean: percent("30 years on"),
  historyCorrelation: { label: "Correlation with the longest: history", decimals: 2 },
  modelCorrelation: { label: "30 years on", decimals: 2 },
};

/** The command's rows in words and percent, without the misses. */
function parameterRows(rows: readonly FactorEstimateRow[]): object[] {
  const hasSeveral = rows.some(({ parameter }) => parameter === "kappa2");
  return rows.flatMap(({ parameter, value, standardError }) => {
    const [, name = "", factor] = /^(\D+)(\d*)$/.exec(parameter) ?? [];
    const known = PARAMETERS[name];
    if (!known) return [];
    const [label, scale] = known;
    const scaled = { value: Number((scale * value).toPrecision(12)), standardError: scale * standardError };
    return { ...(hasSeveral && { factor }), parameter: label, ...scaled };
  });
}

function headlineOf(estimate: PlainEstimate): string {
  const likelihood = estimate.logLikelihood.toFixed(2);
  if (estimate.kind === "rate") return `The log-likelihood of ${estimate.observations} rates is ${likelihood}.`;
  const miss = `The root mean square miss of ${estimate.states.length} curves is ${estimate.rmseBp.toFixed(2)} bp`;
  return `${miss}, and their quasi-log-likelihood is ${likelihood}.`;
}

export function EstimateResults({ estimate, isStale }: { estimate: PlainEstimate; isStale: boolean }): VNode {
  const parameters = useMemo(() => parameterRows(estimate.rows), [estimate]);
  const draw = (options: ChartOptions): string =>
    estimate.kind === "rate"
      ? historyChart(estimate.history, estimate.rows, options)
      : factorChart({ ...estimate, model: createModel(estimate.spec) }, options);
  // The headline and the tables give what was found.
  const diagnostics = estimate.diagnostics.filter(({ severity, code }) => severity === "warning" || code !== "result");
  return (
    <>
      <div class={isStale ? "stack stale" : "stack"}>
        <p>
          <b>{headlineOf(estimate)}</b>
        </p>
        <Messages diagnostics={diagnostics} labels={ESTIMATE_LABELS} />
      </div>
      <Results name="estimate" rows={estimate.rows} draw={draw} isStale={isStale}>
        <div class="tables">
          <Table name="parameters" rows={parameters} columns={PARAMETER_COLUMNS} />
          {estimate.kind === "curves" && <Table name="misses" rows={estimate.misses} />}
        </div>
        {estimate.kind === "curves" && estimate.comparison && (
          <>
            <p>
              <b>Real-world scenarios beside the history</b>
            </p>
            <Table name="comparison" rows={estimate.comparison} columns={COMPARISON_COLUMNS} />
          </>
        )}
      </Results>
    </>
  );
}
