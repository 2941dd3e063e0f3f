import type { ScenarioChecks } from "../../simulation/checks/check.js";
import type { ScenarioFanRow } from "../../simulation/checks/fan.js";
import { termLabel } from "../../simulation/checks/probe.js";
import type { ScenarioYieldRow } from "../../simulation/checks/yields.js";
import { TIME_AXIS } from "../curve.js";
import { fanSeries } from "../fan-series.js";
import { figure } from "../figure.js";
import { type Content, fixed, html, Markup, percent, table } from "./markup.js";

const FAN_WIDTH = 400;
const FLOOR_NOTE = " Below k, a yield s has become k + m(s − k). Those marked as floored are not the model's prices.";

const shortName = ({ tenor }: ScenarioYieldRow): string => (tenor === 0 ? "Short rate" : termLabel(tenor));
const longName = (row: ScenarioYieldRow): string =>
  `${shortName(row)}${row.tenor === 0 ? "" : " yield"}${row.flooredShare > 0 ? " (floored)" : ""}`;

function fan(column: ScenarioYieldRow, rows: readonly ScenarioFanRow[]): Markup {
  const series = fanSeries(rows, ["p5", "p25", "p50", "p75", "p95", "mean"], "–");
  const panel = { title: longName(column), xLabel: TIME_AXIS, yLabel: "% a year", series };
  return new Markup(figure([panel], { width: FAN_WIDTH }));
}

export function shaded(correlation: number): Content {
  if (Number.isNaN(correlation)) return "–";
  const colour = `rgba(${correlation < 0 ? "213,94,0" : "0,114,178"},${(0.35 * Math.abs(correlation)).toFixed(2)})`;
  return html`<span class="shade" style="background:${colour}">${fixed(correlation, 3)}</span>`;
}

/** A share that is not 0 is never shown as 0. */
const share = (value: number): string => (value > 0 && value < 5e-5 ? "under 0.01%" : percent(value));

function negativeTable({ yields, fans }: ScenarioChecks): Markup {
  const isFloored = yields.some(({ flooredShare }) => flooredShare > 0);
  const shares = ["Negative, of all values", "Negative at the horizon", "Paths ever negative"];
  const rows = yields.map((row) => {
    const atHorizon = fans.filter(({ tenor }) => tenor === row.tenor).slice(-1)[0].negativeShare;
    const figures = [row.negativeShare, atHorizon, row.everNegativeShare, ...(isFloored ? [row.flooredShare] : [])];
    return [longName(row), percent(row.lowest, 3), percent(row.highest, 3), ...figures.map(share)];
  });
  return table(["Rate", "Lowest", "Highest", ...shares, ...(isFloored ? ["Moved by the floor"] : [])], rows);
}

export function yieldSections(checks: ScenarioChecks): Markup {
  const { yields, fans } = checks;
  const charts = yields.map((row) =>
    fan(
      row,
      fans.filter(({ tenor }) => tenor === row.tenor),
    ),
  );
  const correlations = yields.map((row) => [longName(row), ...row.correlations.map(shaded)]);
  return html`<h2>Fans</h2>
<p>The rates as the scenario file holds them.${checks.settings.yieldFloor ? FLOOR_NOTE : ""}</p>
<div class="charts">${charts}</div>
<h2>Correlations between tenors</h2>
<p>Of changes from one time in the file to the next, less their mean at that time. With one factor they are all near 1.</p>
${table(["", ...yields.map(shortName)], correlations)}
<h2>Negative yields</h2>
<p>Over every path, at every time after the start.</p>
${negativeTable(checks)}`;
}
