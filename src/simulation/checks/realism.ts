// The second question: are the paths believable? Paths can follow their model exactly, and the model be absurd.

import { type Diagnosed, type Diagnostic, diagnosed, note, warning } from "../../diagnostics/diagnostic.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import type { Model } from "../../model/model.js";
import type { Block } from "../block.js";
import type { PathOptions } from "../scenarios.js";
import { criteriaWarnings, type ScenarioCriterion, type ScenarioCriterionRow, testCriterion } from "./criteria.js";
import { absurdities, type Difference, grossDifferences, type Rate, SHORTEST_HISTORY } from "./doubts.js";
import type { ScenarioFanRow } from "./fan.js";
import { FigureTally, inPercent, rateName, type ScenarioFigureRow } from "./figures.js";
import { FloorTally, type ScenarioFloorEffect } from "./floor-effect.js";
import { historyRows, type PastRates, type ScenarioHistoryRow } from "./history.js";
import { drawYields, planRun, type Run, type ScenarioSettings } from "./run.js";
import { shortStepDifferences } from "./short-steps.js";
import { FEWEST_SAMPLES, type ScenarioCheckVerdict } from "./verdict.js";
import type { ScenarioYieldRow } from "./yields.js";

/** What the user judges a set by. */
export interface Evidence {
  readonly criteria?: readonly ScenarioCriterion[];
  pastRates?(settings: ScenarioSettings): PastRates;
}

/** Whether a set is believable. Its warnings and notes are among those of the checks too. */
export interface ScenarioRealism extends Diagnosed {
  /** `fail` if the set is absurd, far from its history or outside a criterion. `pass` needs a history or criteria. */
  readonly verdict: ScenarioCheckVerdict;
  /** For the short rate and each tenor, at several horizons. */
  readonly figures: readonly ScenarioFigureRow[];
  /** For each of those rates that the history has. */
  readonly history?: readonly ScenarioHistoryRow[];
  readonly criteria?: readonly ScenarioCriterionRow[];
  /** Present if the set has a floor, or many negative yields. */
  readonly floor?: ScenarioFloorEffect;
}

/** A share of negative yields at the horizon that is worth a floor. */
const MANY_NEGATIVE = 0.1;

/** It is a warning unless the history has been about as negative. */
function floorRemarks(
  { isApplied, threshold, fraction, rows }: ScenarioFloorEffect,
  rates: readonly Rate[],
): Diagnostic[] {
  const [worst] = [...rows].sort((a, b) => b.before.negativeShare - a.before.negativeShare);
  if (!worst || !(isApplied || worst.before.negativeShare > MANY_NEGATIVE)) return [];
  const { tenor, before, after } = worst;
  const move = (figure: keyof typeof before): string =>
    `from ${inPercent(before[figure])} to ${inPercent(after[figure])}`;
  const effect = `negative share ${move("negativeShare")}, its 1st percentile ${move("p1")} and its mean ${move("mean")}`;
  if (isApplied) return [note("result", `at the horizon, the floor takes the ${rateName(tenor)}'s ${effect}`)];
  const pastShare = rates.find((rate) => rate.tenor === tenor)?.past?.negativeShare ?? 0;
  const remark = before.negativeShare > pastShare + MANY_NEGATIVE ? warning : note;
  const floor = option("yieldFloor", `${inPercent(threshold)},${fraction}`);
  return [
    remark(
      "unrealistic",
      phrase`the ${rateName(tenor)} is often negative at the horizon; ${floor} would take its ${effect}`,
    ),
  ];
}

/** What keeps a history from settling the question. */
function historyGaps(
  history: readonly ScenarioHistoryRow[],
  { measure }: ScenarioSettings,
  hasShortSteps: boolean,
): Diagnostic[] {
  const gap = (): ReturnType<typeof phrase> | string | undefined => {
    if (measure !== "real-world")
      return phrase`pricing paths are not meant to behave like it; give ${option("measure", "real-world")}`;
    if (history.length === 0) return phrase`its curves reach none of ${option("tenors")}`;
    if (history.every(({ years }) => years < SHORTEST_HISTORY))
      return `it covers under ${SHORTEST_HISTORY} years, which is too short to judge the level of rates`;
    if (!hasShortSteps && history.every(({ volatility }) => Number.isNaN(volatility)))
      return "it has too few dates to measure a volatility";
    return undefined;
  };
  const words = gap();
  return words ? [warning("undetermined", phrase`the history cannot show that the set is believable: ${words}`)] : [];
}

export class RealismTally {
  private readonly figures: FigureTally;
  private readonly floor: FloorTally;
  private readonly unfloored: Run | undefined;
  private readonly history: ScenarioHistoryRow[] | undefined;
  private readonly shortSteps: Difference[];
  /** An antithetic pair is one. */
  private readonly samples: number;

  constructor(
    model: Model,
    options: PathOptions,
    private readonly run: Run,
    private readonly evidence: Evidence,
  ) {
    const { settings, times } = run;
    const tenors = [0, ...run.tenors];
    const horizons = evidence.criteria?.map(({ horizon }) => horizon) ?? [];
    const past = evidence.pastRates?.(settings);
    this.samples = settings.antithetic ? settings.paths / 2 : settings.paths;
    this.figures = new FigureTally(times, tenors, horizons, this.samples);
    this.floor = new FloorTally(run.tenors, settings.yieldFloor);
    this.unfloored = settings.yieldFloor && planRun(model, { ...options, yieldFloor: undefined });
    this.history = past && historyRows(past, tenors, times[1] - times[0]);
    this.shortSteps = past && settings.measure === "real-world" ? shortStepDifferences(model, run, past) : [];
  }

  /** `paths` are those of the block. */
  add(block: Block, paths: readonly Float64Array[][]): void {
    for (const path of paths) this.figures.add(path);
    for (const path of this.unfloored ? drawYields(this.unfloored, block) : paths) this.floor.add(path);
  }

  judge(yields: readonly ScenarioYieldRow[], fans: readonly ScenarioFanRow[]): ScenarioRealism {
    const { history, shortSteps, samples, run } = this;
    const figures = this.figures.rows();
    const rates = yields.map(({ tenor }): Rate => {
      const isOwn = (row: { tenor: number }): boolean => row.tenor === tenor;
      return { tenor, start: fans.filter(isOwn)[0].mean, rows: figures.filter(isOwn), past: history?.find(isOwn) };
    });
    const criteria = this.evidence.criteria?.map((one) => testCriterion(one, this.figures, samples));
    const isJudged = run.settings.measure === "real-world" && samples >= FEWEST_SAMPLES;
    const [absurd, gross] = isJudged
      ? [absurdities(rates), grossDifferences(rates, yields, run.times[1] - run.times[0], shortSteps)]
      : [[], []];
    const effect = this.floor.effect();
    const ofFloor = isJudged ? floorRemarks(effect, rates) : [];

    const open = history ? historyGaps(history, run.settings, shortSteps.length > 0) : [];
    if (history && samples < FEWEST_SAMPLES)
      open.push(
        warning("sampling", phrase`the set is too small to compare with the history; raise ${option("paths")}`),
      );
    if (!history && !criteria)
      open.push(
        note(
          "undetermined",
          phrase`only ${option("history")} or ${option("criteria")} can show that the set is believable`,
        ),
      );
    const isOpen = open.length > 0 || criteria?.some(({ verdict }) => verdict === "inconclusive");
    const fails = absurd.length + gross.length > 0 || criteria?.some(({ verdict }) => verdict === "fail");
    return {
      verdict: fails ? "fail" : isOpen ? "inconclusive" : "pass",
      figures,
      ...(history && { history }),
      ...(criteria && { criteria }),
      ...(ofFloor.length > 0 && { floor: effect }),
      ...diagnosed([
        ...(absurd.length > 0
          ? [warning("unrealistic", `the scenario set is not believable: ${absurd.join("; ")}`)]
          : []),
        ...(gross.length > 0
          ? [warning("disagreement", `the scenario set is far from its history: ${gross.join("; ")}`)]
          : []),
        ...criteriaWarnings(criteria ?? []),
        ...open.filter(({ severity }) => !fails || severity === "warning"),
        ...ofFloor,
      ]),
    };
  }
}
