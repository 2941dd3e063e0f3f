import { checkOptions } from "../../diagnostics/checks.js";
import { type Diagnosed, type Diagnostic, diagnosed, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { factorsOf, type Model } from "../../model/model.js";
import { VERSION } from "../../version.js";
import { scenarioBlocks } from "../columns.js";
import { SIMULATION_OPTIONS } from "../options.js";
import type { PathOptions } from "../scenarios.js";
import type { ProgressOptions } from "../simulate.js";
import { YIELD_OPTIONS } from "../yield-plan.js";
import type { ScenarioFanRow } from "./fan.js";
import { martingaleProbes } from "./martingales.js";
import type { Probe, ScenarioCheckKind } from "./probe.js";
import { momentProbes } from "./real-world.js";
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
  /** `fail` if any test fails, and `inconclusive` unless half or more of each kind could be judged. */
  readonly verdict: ScenarioCheckVerdict;
  readonly rows: readonly ScenarioCheckRow[];
  /** At up to 61 times, for the short rate and each tenor. */
  readonly fans: readonly ScenarioFanRow[];
  readonly yields: readonly ScenarioYieldRow[];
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

function overallVerdict(rows: readonly ScenarioCheckRow[]): ScenarioCheckVerdict {
  if (rows.some(({ verdict }) => verdict === "fail")) return "fail";
  const isJudged = (kind: ScenarioCheckKind): boolean => {
    const ofKind = rows.filter((row) => row.kind === kind);
    return 2 * ofKind.filter(({ verdict }) => verdict === "pass").length >= ofKind.length;
  };
  return rows.every(({ kind }) => isJudged(kind)) ? "pass" : "inconclusive";
}

function explain(verdict: ScenarioCheckVerdict, rows: readonly ScenarioCheckRow[]): Diagnostic[] {
  if (verdict === "pass") return [];
  const culprits = rows.filter((row) => row.verdict === verdict);
  const count = `${culprits.length} of its ${rows.length} tests`;
  if (verdict === "inconclusive")
    return [
      warning("sampling", phrase`the scenario set has too few paths to judge ${count}; raise ${option("paths")}`),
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
export function* checkInBlocks(model: Model, options: PathOptions): Generator<number, ScenarioChecks> {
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
  yield 0;

  // An antithetic pair is one sample.
  const partners = new Float64Array(probes.length);
  for (let n = 0; n < blocks.count; n++) {
    const block = blocks.at(n);
    for (const path of drawYields(run, block)) yields.add(path);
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
  return {
    verdict,
    rows,
    fans: yields.fanRows(),
    yields: yields.rows(),
    settings,
    version: VERSION,
    ...diagnosed(diagnostics),
  };
}

/**
 * Tests the paths that {@link simulatePaths} gives for the same options, in memory that does not grow with their number.
 * Risk-neutral paths must discount to today's bond prices and reprice options. Real-world paths must have the exact
 * means and variances. Without `tenors`, those of 1, 5 and 10 years are checked.
 *
 * @example
 * ```ts
 * import { checkScenarios, createModel } from "ecir";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
 * const { verdict, rows } = checkScenarios(model, { horizon: 5, paths: 2000, tenors: [1, 10] });
 * console.log(verdict, rows.at(-1));
 * ```
 */
export function checkScenarios(model: Model, options: PathOptions & ProgressOptions): ScenarioChecks {
  checkOptions(options, [...SIMULATION_OPTIONS, ...YIELD_OPTIONS, "onProgress"]);
  const work = checkInBlocks(model, options);
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    options.onProgress?.(step.value);
  }
}
