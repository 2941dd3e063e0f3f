import { checkScenarios } from "../../calibration/check-scenarios.js";
import type { TestCount } from "../../charts/report/tests.js";
import { badArgument } from "../../diagnostics/checks.js";
import { diagnosticsOf } from "../../diagnostics/diagnostic.js";
import { located } from "../../diagnostics/errors.js";
import { readCriteria } from "../../io/criteria.js";
import { readAnyHistory } from "../../io/market/any-history.js";
import type { CurveHistoryFileOptions } from "../../io/market/curve-history.js";
import { blockRoom, longCsv, scenarioColumns } from "../../io/write/scenario-csv.js";
import { createModel } from "../../model/model.js";
import type { ModelSpec } from "../../model/spec.js";
import type { ScenarioCheckVerdict } from "../../simulation/checks/verdict.js";
import { columnsOf, drawColumns, scenarioBlocks } from "../../simulation/columns.js";
import type { SimulationOptions } from "../../simulation/options.js";
import { type PickOptions, withPicks } from "../../simulation/pick.js";
import { planSimulation } from "../../simulation/plan.js";
import type { PathOptions } from "../../simulation/scenarios.js";
import { runPlan } from "../../simulation/simulate.js";
import { type Simulation, summarise } from "../../simulation/summary.js";
import { setChartDocument } from "../browser-document.js";
import { listen, type Remarked, type Report } from "./listeners.js";

/** A saved file is built in memory. At about 16 characters a number this is 200 MB, which a browser tab can hold. */
const MAX_SCENARIO_NUMBERS = 12.5e6;

export interface ScenarioReport extends Remarked {
  readonly verdict: ScenarioCheckVerdict;
  readonly headline: string;
  /** A row for each kind of test. */
  readonly counts: readonly Omit<TestCount, "kind">[];
  /** The answer to the second question, for real-world paths or with evidence. */
  readonly realism?: Remarked & {
    readonly verdict: ScenarioCheckVerdict;
    readonly headline: string;
    /** Each rate at the horizon, and in the history. */
    readonly rows: readonly Readonly<Record<string, string | number>>[];
  };
  readonly file: Blob;
}

export interface EvidenceFiles {
  readonly history?: File;
  readonly criteria?: File;
  /** Of the history. */
  readonly reading?: CurveHistoryFileOptions;
}

async function opened<T>(file: File | undefined, read: (file: File) => Promise<T>): Promise<T | undefined> {
  return file && read(file).catch((error) => Promise.reject(located(error, file.name)));
}

export const simulateJobs = {
  simulate(spec: ModelSpec, options: SimulationOptions, onProgress: Report): Simulation & { paths: number } {
    const model = createModel(spec);
    const plan = planSimulation(model, options);
    const simulation = summarise(model, plan, runPlan(plan, { onProgress }), options);
    return { ...simulation, paths: plan.paths };
  },

  /** Draws each path once. Any doubts about them come with the summary. */
  scenarios(
    spec: ModelSpec,
    { factorColumns, ...options }: PathOptions & PickOptions & { factorColumns: boolean },
    report: Report,
  ): Blob {
    const model = createModel(spec);
    const plan = withPicks(model, planSimulation(model, options), options, report);
    const columns = columnsOf(plan, factorColumns);
    const header = scenarioColumns(plan.yields, columns);
    const mostPaths = Math.floor(MAX_SCENARIO_NUMBERS / (plan.stops.length * header.length));
    const [field, count] = plan.picked ? ["pick", plan.picked.length] : ["paths", plan.paths];
    if (count > mostPaths) {
      const limit = `at most ${mostPaths} in a saved file with these times and columns`;
      throw badArgument(field, `${limit} (the command ecir simulate writes any number)`, count);
    }
    const blocks = scenarioBlocks(plan, columns);
    const room = new Uint8Array(blockRoom(blocks.at(0).lanes, plan.stops.length, columns.length));
    const parts: BlobPart[] = [`${header.join(",")}\n`];
    for (let n = 0; n < blocks.count; n++) {
      parts.push(longCsv(drawColumns(plan, blocks.at(n), columns), room).slice());
      report((n + 1) / blocks.count);
    }
    return new Blob(parts);
  },

  async scenarioReport(
    spec: ModelSpec,
    request: PathOptions & EvidenceFiles,
    onProgress: Report,
  ): Promise<ScenarioReport> {
    const model = createModel(spec);
    const { reading, ...options } = request;
    const { diagnostics: ofFiles, onDiagnostic } = listen();
    const history = await opened(request.history, (file) => readAnyHistory(file, { ...reading, onDiagnostic }));
    const criteria = await opened(request.criteria, (file) => readCriteria(file, { onDiagnostic }));
    const checks = checkScenarios(model, { ...options, history, criteria, onProgress });
    // A worker has no DOM, so charts are drawn in the stand-in that the command uses.
    const [{ chartDocument }, { HEADLINES, scenarioReport }, { testCounts }, { REALISM_HEADLINES, horizonRows }] =
      await Promise.all([
        import("../../charts/document.js"),
        import("../../charts/report/page.js"),
        import("../../charts/report/tests.js"),
        import("../../charts/report/realism.js"),
      ]);
    setChartDocument(chartDocument);
    const { verdict, rows, realism } = checks;
    const counts = testCounts(rows).map(({ kind, ...count }) => count);
    return {
      verdict,
      headline: HEADLINES[verdict],
      counts,
      diagnostics: diagnosticsOf(checks).filter((one) => !realism?.diagnostics?.includes(one)),
      realism: realism && {
        verdict: realism.verdict,
        headline: REALISM_HEADLINES[realism.verdict],
        rows: horizonRows(realism),
        diagnostics: [...diagnosticsOf(realism), ...ofFiles],
      },
      file: new Blob([scenarioReport(model, checks)]),
    };
  },
};
