import type { ScenarioChecks } from "../../simulation/checks/check.js";
import { criterionName, limitsOf, type ScenarioCriterionRow } from "../../simulation/checks/criteria.js";
import { FIGURES, type Figure, rateName, type ScenarioFigures } from "../../simulation/checks/figures.js";
import type { ScenarioFloorEffect } from "../../simulation/checks/floor-effect.js";
import { termLabel } from "../../simulation/checks/probe.js";
import type { ScenarioRealism } from "../../simulation/checks/realism.js";
import type { ScenarioCheckVerdict } from "../../simulation/checks/verdict.js";
import { type Content, html, percent, table } from "./markup.js";
import { shaded } from "./yields.js";

export const REALISM_HEADLINES: Readonly<Record<ScenarioCheckVerdict, string>> = {
  pass: "Believable, on the evidence given",
  fail: "NOT believable",
  inconclusive: "Not established",
};

const LABELS: Partial<Record<Figure, string>> = {
  mean: "Mean",
  volatility: "Volatility",
  negativeShare: "Negative",
  invertedShare: "Inverted",
  lowForLongShare: "Low for long",
};

const heading = (tenor: number): string => rateName(tenor).replace(/^s/, "S");
const cells = (row: ScenarioFigures): string[] =>
  FIGURES.map((name) => percent(row[name], name.endsWith("Share") ? 1 : 2));

/** The main figures of each rate at the horizon, each followed by its history's. */
export function horizonRows({ figures, history = [] }: ScenarioRealism): Record<string, string | number>[] {
  const { horizon } = figures[figures.length - 1];
  const main = (series: string, row: ScenarioFigures): Record<string, string | number> => {
    const { mean, p1, p99, volatility, negativeShare, invertedShare, lowForLongShare } = row;
    return { series, mean, p1, p99, volatility, negativeShare, invertedShare, lowForLongShare };
  };
  return figures
    .filter((row) => row.horizon === horizon)
    .flatMap((row) => [
      main(`${heading(row.tenor)} at ${termLabel(horizon)}`, row),
      ...history.filter(({ tenor }) => tenor === row.tenor).map((past) => main(`${heading(row.tenor)}, history`, past)),
    ]);
}

function criteriaSection(rows: readonly ScenarioCriterionRow[]): Content {
  const lines = rows.map((row) => {
    const isAbsent = Number.isNaN(row.simulated);
    const words = { pass: "pass", fail: "FAIL", inconclusive: isAbsent ? "not in the set" : "too close to call" };
    const interval = isAbsent ? "–" : `${percent(row.low)} to ${percent(row.high)}`;
    return [
      criterionName(row),
      limitsOf(row),
      percent(row.simulated),
      interval,
      html`<span class="${row.verdict}">${words[row.verdict]}</span>`,
    ];
  });
  return html`<h2>Your criteria</h2>${table(["Figure", "Limits", "Paths", "95% interval", "Verdict"], lines)}`;
}

function floorSection({ isApplied, threshold, fraction, rows }: ScenarioFloorEffect): Content {
  const lines = rows.map(({ tenor, before, after }) => [
    heading(tenor),
    ...(["negativeShare", "p1", "mean"] as const).map((name) => `${percent(before[name])} → ${percent(after[name])}`),
  ]);
  return html`<h2>${isApplied ? "What the floor does" : "What a floor would do"}</h2>
<p>At the horizon, without and with a yield floor of k = ${percent(threshold)} and m = ${fraction}.</p>
${table(["Rate", "Negative", "p1", "Mean"], lines)}`;
}

function correlationSection({ yields }: ScenarioChecks, history: NonNullable<ScenarioRealism["history"]>): Content {
  if (history.length < 2) return "";
  const places = history.map(({ tenor }) => yields.findIndex((row) => row.tenor === tenor));
  const lines = history.flatMap((past, n) => [
    [`${heading(past.tenor)}, paths`, ...places.map((i) => shaded(yields[places[n]].correlations[i]))],
    [`${heading(past.tenor)}, history`, ...places.map((i) => shaded(past.correlations[i]))],
  ]);
  return html`<h3>Correlations of changes</h3>${table(["", ...history.map(({ tenor }) => termLabel(tenor))], lines)}`;
}

export function realismSections(checks: ScenarioChecks): Content {
  const { realism, yields } = checks;
  if (!realism) return "";
  const { figures, history = [], criteria, floor } = realism;
  const tables = yields.map(({ tenor }) => {
    const ours = figures.filter((row) => row.tenor === tenor).map((row) => [termLabel(row.horizon), ...cells(row)]);
    const theirs = history
      .filter((row) => row.tenor === tenor)
      .map((row) => [`History, ${row.years.toFixed(1)} years`, ...cells(row)].map((cell) => html`<b>${cell}</b>`));
    return html`<h3>${heading(tenor)}</h3>${table(["Horizon", ...FIGURES.map((name) => LABELS[name] ?? name)], [...ours, ...theirs])}`;
  });
  return html`${criteria ? criteriaSection(criteria) : ""}
<h2>How the rates behave</h2>
<p>Over the paths at each horizon, and over the dates of a history. p1 to p99 are percentiles. Volatility is that of changes over
one output step, scaled to a year. Inverted is how often the rate is above the ${rateName(Math.max(...yields.map(({ tenor }) => tenor)))}.
Low for long is how often it has averaged under 1% over the five years before.</p>
${tables}${correlationSection(checks, history)}${floor ? floorSection(floor) : ""}`;
}
