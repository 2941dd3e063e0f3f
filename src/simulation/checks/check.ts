import { type Diagnosed, type Diagnostic, diagnosed, diagnosticsOf, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { factorsOf, type Model } from "../../model/model.js";
import { VERSION } from "../../version.js";
import { scenarioBlocks } from "../columns.js";
import type { PathOptions } from "../scenarios.js";
import type { ScenarioFanRow } from "./fan.js";
import { martingaleProbes } from "./martingales.js";
import { type Probe, type ScenarioCheckKind, termLabel } from "./probe.js";
import { momentProbes } from "./real-world.js";
import { type Evidence, RealismTally, type ScenarioRealism } from "./realism.js";
import { optionProbes } from "./repricing.js";
import { drawStates, drawYields, planRun, type Run, type ScenarioSettings } from "./run.js";
import { criticalScore, judge, Sample, type ScenarioCheckVerdict } from "./verdict.js";
import { type ScenarioYieldRow, YieldTally } from "./yields.js";

/** One test: a mean over the paths, beside its exact value. Prices are per unit of notional. */
export interface ScenarioCheckRow {
  readonly kind: ScenarioCheckKind;
  readonly name: string;
  /** When the paths are read; an option's expiry. */
  readonly time: number;
  /** Of the bond, swap or rate from then on; 0 for the discount and the short rate. */
  readonly tenor: number;
  /** NaN except for an option. */
  readonly strike: number;
  readonly exact: number;
  /** The mean over the paths. */
  readonly simulated: number;
  readonly standardError: number;
  /** The range of `simulated` that would not fail. NaN if the sample is too small or too skewed to give one. */
  readonly lowest: number;
  readonly highest: number;
  readonly verdict: ScenarioCheckVerdict;
}

export interface ScenarioChecks extends Diagnosed {
  /**
   * Whether the paths follow the model: `fail` if any test fails, and `inconclusive` unless half or more of each kind
   * could be judged, with the discount or the means at the horizon among them.
   */
  readonly verdict: ScenarioCheckVerdict;
  readonly rows: readonly ScenarioCheckRow[];
  /** At up to 61 times, for the short rate and each tenor. */
  readonly fans: readonly ScenarioFanRow[];
  readonly yields: readonly ScenarioYieldRow[];
  /** Whether the paths are believable. For real-world paths, and for any with a history or criteria. */
  readonly realism?: ScenarioRealism;
  /** All that decides the paths, with the defaults filled in. */
  readonly settings: ScenarioSettings;
  /** Of ecir. */
  readonly version: string;
  /** Why the set does not pass, whether its steps are too long, and which tests could not be made. */
  readonly warnings: readonly string[];
}

function startsFromToday(model: Model, { times, state }: Run): boolean {
  return times[0] === 0 && factorsOf(model).every(({ x0 }, j) => Math.abs(x0 - state[j]) < 1e-14);
}

/** The first test of the discount, or of a mean, at the horizon that could not be judged. */
function openAtHorizon(rows: readonly ScenarioCheckRow[]): ScenarioCheckRow | undefined {
  const levels = rows.filter(({ kind }) => kind === "discount" || kind === "mean");
  return levels.find(({ time, verdict }) => time === levels[levels.length - 1].time && verdict === "inconclusive");
}

function shortfall(rows: readonly ScenarioCheckRow[]): string {
  const open = openAtHorizon(rows);
  if (!open) return "";
  const passed = rows.filter(
    ({ kind, tenor, verdict }) => kind === open.kind && tenor === open.tenor && verdict === "pass",
  );
  const reach = passed.length > 0 ? `reach ${termLabel(passed[passed.length - 1].time)}, and not` : "do not reach";
  const [simulated, exact] = [open.simulated, open.exact].map((value) => show(Number(value.toPrecision(3))));
  return `; they ${reach} the horizon, where the ${open.name} is inconclusive, at ${simulated} for an exact ${exact}`;
}

function overallVerdict(rows: readonly ScenarioCheckRow[]): ScenarioCheckVerdict {
  if (rows.some(({ verdict }) => verdict === "fail")) return "fail";
  const isJudged = (kind: ScenarioCheckKind): boolean => {
    const ofKind = rows.filter((row) => row.kind === kind);
    return 2 * ofKind.filter(({ verdict }) => verdict === "pass").length >= ofKind.length;
  };
  return rows.every(({ kind }) => isJudged(kind)) && !openAtHorizon(rows) ? "pass" : "inconclusive";
}

function explain(verdict: ScenarioCheckVerdict, rows: readonly ScenarioCheckRow[]): Diagnostic[] {
  if (verdict === "pass") return [];
  const culprits = rows.filter((row) => row.verdict === verdict);
  const count = `${culprits.length} of its ${rows.length} tests`;
  if (verdict === "inconclusive")
    return [
      warning(
        "sampling",
        phrase`the scenario set has too few paths to judge ${count}${shortfall(rows)}; raise ${option("paths")}`,
      ),
    ];
  const miss = ({ simulated, exact }: ScenarioCheckRow): number => Math.abs(simulated / exact - 1);
  const worst = culprits.reduce((a, b) => (miss(b) > miss(a) ? b : a));
  const [simulated, exact, share] = [worst.simulated, worst.exact, 100 * miss(worst)].map((value, i) =>
    show(Number(value.toPrecision(i < 2 ? 6 : 2))),
  );
  return [
    warning(
      "sampling",
      phrase`the scenario set fails ${count}; the worst (${worst.name}) gives ${simulated} for an exact ${exact}, a miss of ${share}%; raise ${option("steps")}`,
    ),
  ];
}

/** Yields the share of the work that is done after each block. The tests are set up, or refused, before the first. */
export function* checkInBlocks(
  model: Model,
  options: PathOptions,
  evidence: Evidence,
): Generator<number, ScenarioChecks> {
  const run = planRun(model, options);
  const { settings, times, tenors } = run;
  const blocks = scenarioBlocks(run.plan, run.columns);
  const isRealWorld = settings.measure === "real-world";
  const canReprice = startsFromToday(model, run);
  const probes: Probe[] = isRealWorld
    ? momentProbes(model, run)
    : [...martingaleProbes(model, run), ...(canReprice ? optionProbes(model, run) : [])];
  const samples = probes.map(() => new Sample());
  const probesAt = times.map((_, stop) => [...probes.keys()].filter((i) => probes[i].stop === stop));
  const yields = new YieldTally(times, [0, ...tenors], settings.yieldFloor);
  const isAsked = isRealWorld || evidence.criteria !== undefined || evidence.pastRates !== undefined;
  const behaviour = isAsked ? new RealismTally(model, options, run, evidence) : undefined;
  yield 0;

  // An antithetic pair is one sample.
  const partners = new Float64Array(probes.length);
  for (let n = 0; n < blocks.count; n++) {
    const block = blocks.at(n);
    const paths = drawYields(run, block);
    for (const path of paths) yields.add(path);
    behaviour?.add(block, paths);
    drawStates(
      run,
      block,
      (stop) => probesAt[stop].length > 0,
      (stop, lane, state, discount) => {
        for (const i of probesAt[stop]) {
          const value = probes[i].measure(state, discount);
          if (!settings.antithetic) samples[i].add(value);
          else if (lane % 2 === 0) partners[i] = value;
          else samples[i].add((partners[i] + value) / 2);
        }
      },
    );
    yield (n + 1) / blocks.count;
  }

  const score = criticalScore(probes.length);
  const rows = probes.map((probe, i): ScenarioCheckRow => {
    const { kind, name, stop, tenor, strike = Number.NaN, exact } = probe;
    return { kind, name, time: times[stop], tenor, strike, exact, ...judge(samples[i], probe, score) };
  });
  const verdict = overallVerdict(rows);
  const diagnostics = [...explain(verdict, rows), ...run.plan.diagnostics];
  if (!isRealWorld && !canReprice)
    diagnostics.push(
      warning("left-out", "no option is repriced, since exact values are for time 0 and the model's own state"),
    );
  const [fans, yieldRows] = [yields.fanRows(), yields.rows()];
  const realism = behaviour?.judge(yieldRows, fans);
  if (realism) diagnostics.push(...diagnosticsOf(realism));
  return {
    verdict,
    rows,
    fans,
    yields: yieldRows,
    ...(realism && { realism }),
    settings,
    version: VERSION,
    ...diagnosed(diagnostics),
  };
}
