import { badArgument } from "../../diagnostics/checks.js";
import { type Diagnosed, diagnosticsOf } from "../../diagnostics/diagnostic.js";
import { partsOf, spell, type Words, wordsIn } from "../../diagnostics/phrase.js";
import { factorsOf, type Model } from "../../model/model.js";
import type { ScenarioChecks } from "../../simulation/checks/check.js";
import { termLabel } from "../../simulation/checks/probe.js";
import { criticalScore, FALSE_ALARM, type ScenarioCheckVerdict } from "../../simulation/checks/verdict.js";
import { type Content, html, Markup, percent } from "./markup.js";
import { REALISM_HEADLINES, realismSections } from "./realism.js";
import { STYLE } from "./style.js";
import { testSections, testSummary } from "./tests.js";
import { yieldSections } from "./yields.js";

export const HEADLINES: Readonly<Record<ScenarioCheckVerdict, string>> = {
  pass: "The set passes",
  fail: "The set FAILS",
  inconclusive: "Too few paths to judge",
};

const RISK_NEUTRAL =
  "The paths follow the pricing (risk-neutral) measure: a cash flow's value is the mean of its amount times the path's discount.";
const REAL_WORLD =
  "The paths are real-world, so the martingale and repricing tests do not apply: the mean of a discounted cash flow is not its value. Means and variances are tested against the exact real-world moments instead.";

const asJson = (value: unknown): string =>
  JSON.stringify(value, (_, inner) => (typeof inner === "function" ? "(a function)" : inner));

function sentence(words: Words): Markup {
  const text = spell(partsOf(words), ({ kind, name, values }) =>
    kind === "option" ? [`“${name}”`, ...values].join(" ") : undefined,
  );
  return html`<p>${text[0].toUpperCase()}${text.slice(1)}.</p>`;
}

/** The strings decide what is shown, since a program may have edited them. */
function warningWords({ warnings, diagnostics }: Diagnosed): Words[] {
  return warnings.map((message) => wordsIn(diagnostics?.find((one) => one.message === message) ?? { message }));
}

function banner(model: Model, checks: ScenarioChecks): Markup {
  const { verdict, rows } = checks;
  const own = checks.warnings.filter((message) => !checks.realism?.warnings.includes(message));
  const warnings = [{ ...checks, warnings: own }, model].flatMap(warningWords);
  const passed = rows.filter((row) => row.verdict === "pass").length;
  const rest = passed < rows.length ? "; the rest have too few paths to judge" : "";
  const messages = verdict === "pass" ? [`${passed} of ${rows.length} tests pass${rest}`, ...warnings] : warnings;
  return html`<div class="banner ${verdict}"><p>Do the paths follow the model?</p><strong>${HEADLINES[verdict]}</strong>${messages.map(sentence)}</div>`;
}

function realismBanner({ realism }: ScenarioChecks): Content {
  if (!realism) return "";
  const messages = diagnosticsOf(realism).map(wordsIn).map(sentence);
  return html`<div class="banner ${realism.verdict}"><p>Are the paths believable?</p><strong>${REALISM_HEADLINES[realism.verdict]}</strong>${messages}</div>`;
}

function settingsList(model: Model, { settings, version, fans }: ScenarioChecks): Markup {
  const { paths, firstPath, antithetic, at, horizon, steps, every, yieldFloor, realWorldKappa, realWorldTheta } =
    settings;
  const factors = factorsOf(model).length;
  const count = (value: number): string => value.toLocaleString("en-US");
  const entries = {
    Model: html`<a href="#model">${factors} ${factors > 1 ? "factors" : "factor"}</a>${model.date ? `, of ${model.date}` : ""}`,
    Measure: settings.measure,
    Seed: settings.seed,
    Paths: `${count(paths)}${antithetic ? ", in antithetic pairs" : ""}${firstPath > 0 ? `, from path ${firstPath}` : ""}`,
    Scheme: settings.scheme,
    Time: `${at === 0 ? 0 : termLabel(at)} to ${termLabel(horizon)}`,
    Steps: `${count(steps)} of ${termLabel((horizon - at) / steps)}${every > 1 ? `, written every ${every}` : ""}`,
    "Short rate at the start": percent(fans[0].mean, 4),
    ...(factors > 1 && { "Factors at the start": settings.state.map((x) => percent(x, 4)).join(", ") }),
    Yields: settings.yields ? `${settings.yields}, ${settings.compounding}` : "none",
    Floor: yieldFloor ? `k = ${percent(yieldFloor.threshold, 3)}, m = ${yieldFloor.fraction}` : "none",
    ...(realWorldKappa !== undefined && { "Real-world κ": asJson(realWorldKappa) }),
    ...(realWorldTheta !== undefined && { "Real-world θ": asJson(realWorldTheta) }),
    ...(settings.longRunRate !== undefined && { "Long-run rate": percent(settings.longRunRate, 3) }),
    Version: `ecir ${version}`,
  };
  return html`<dl>${Object.entries(entries).map(([name, value]) => html`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>`;
}

function method({ rows, settings }: ScenarioChecks): Markup {
  const tolerances =
    settings.measure === "real-world"
      ? "0.01 bp for a mean and 0.1% of a variance"
      : "0.001% of a bond's price and 1% of an option's";
  return html`<h2>How to read the tests</h2>
<p>A test fails if the mean over the paths misses the exact value by more than a tolerance (${tolerances}) plus
${criticalScore(rows.length).toFixed(2)} standard errors, or more where the sample is skewed. That limit allows for there being
${rows.length} tests: it is set so that chance fails a sound set about once in ${1 / FALSE_ALARM} seeds, or less. Each error bar shows the mean and two
standard errors each way; the line is the exact value, and the band is the range that passes. Tests share their paths, so
neighbours miss in the same direction. “Too few paths” marks a test with too small, too skewed or too noisy a sample, as when
few paths exercise an option, or when its range is too wide to catch a gross error. These tests show that the paths follow the model, not that the model fits the market.</p>`;
}

/** The model file, with a field to a line. */
function modelText(model: Model): string {
  const fields = Object.entries(model)
    .filter(([, value]) => value !== undefined)
    .map(
      ([key, value]) =>
        `  "${key}": ${key === "factors" ? `[\n    ${value.map(asJson).join(",\n    ")}\n  ]` : asJson(value)}`,
    );
  return `{\n${fields.join(",\n")}\n}`;
}

/**
 * The checks of a scenario set as the text of one HTML page, with no script and no outside resource.
 *
 * @example
 * ```ts
 * import { checkScenarios, createModel } from "ecir";
 * import { scenarioReport } from "ecir/charts";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
 * console.log(scenarioReport(model, checkScenarios(model, { horizon: 5, paths: 2000 })));
 * ```
 */
export function scenarioReport(model: Model, checks: ScenarioChecks): string {
  factorsOf(model);
  if (!Array.isArray(checks?.fans)) throw badArgument("checks", "the result of checkScenarios", checks);
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Scenario report: ${HEADLINES[checks.verdict]}${checks.realism ? `. ${REALISM_HEADLINES[checks.realism.verdict]}` : ""}</title><style>${new Markup(STYLE)}</style></head>
<body><h1>Scenario report</h1>
${banner(model, checks)}
${realismBanner(checks)}
${settingsList(model, checks)}
<p>${checks.settings.measure === "real-world" ? REAL_WORLD : RISK_NEUTRAL}</p>
${testSummary(checks.rows)}
${realismSections(checks)}
${yieldSections(checks)}
${method(checks)}
${testSections(checks.rows)}
<h2 id="model">Model</h2><pre>${modelText(model)}</pre>
</body></html>
`.text;
}
