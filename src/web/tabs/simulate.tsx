import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { fanChart } from "../../charts/fan.js";
import { COMPOUNDINGS } from "../../dates/compounding.js";
import { badArgument } from "../../diagnostics/checks.js";
import { diagnosticsOf } from "../../diagnostics/diagnostic.js";
import { typedCoefficient, typedNumber } from "../../io/typed.js";
import { factorsOf, type Model } from "../../model/model.js";
import { type Measure, SCHEMES, type Scheme, type SimulationOptions } from "../../simulation/options.js";
import type { PickOptions } from "../../simulation/pick.js";
import { YIELD_TYPES, type YieldFloor, type YieldOptions } from "../../simulation/yield-plan.js";
import type { Columns } from "../columns.js";
import { readField } from "../draft.js";
import { save } from "../files.js";
import { readTimes } from "../lists.js";
import { attempt, faultFor } from "../outcome.js";
import { Check, Field, MEASURE_CHOICES, plainChoices, useForm } from "../parts/fields.js";
import { Folded, givenOptions } from "../parts/reading.js";
import { Messages, Results, Running } from "../parts/results.js";
import { useEvidence } from "../parts/scenario-evidence.js";
import { ScenarioVerdict } from "../parts/scenario-verdict.js";
import { useJob, useLiveJob } from "../use-job.js";

const LABELS = {
  horizon: "Horizon (years)",
  steps: "Steps",
  paths: "Paths",
  seed: "Seed",
  measure: "Measure",
  realWorldKappa: "Real-world κ",
  realWorldTheta: "Real-world θ",
  longRunRate: "Long-run rate",
  every: "Steps to a row",
  scheme: "Scheme",
  tenors: "Tenors",
  yields: "Yields",
  compounding: "Compounding",
  yieldFloor: "Yield floor",
  pick: "Paths to save",
  pickTenor: "Ranked by tenor",
};

const SAMPLING = {
  horizon: "30",
  steps: "",
  paths: "4000",
  seed: "1",
  measure: "pricing",
  realWorldKappa: "",
  realWorldTheta: "",
  longRunRate: "",
  every: "",
  scheme: "qe",
};
const QUOTING = { tenors: "1Y, 5Y, 10Y", yields: "zero", compounding: "", yieldFloor: "" };
const PICKING = { pick: "", pickTenor: "" };

const COLUMNS: Columns = {
  bondPrice: { label: "Bond price", decimals: 6 },
  expectedDiscount: { label: "Exact mean discount", decimals: 6 },
};

/** `takesParameters` is whether the real-world κ and θ are on show. */
function samplingOf(values: typeof SAMPLING, antithetic: boolean, takesParameters: boolean): SimulationOptions {
  const number = (name: keyof typeof SAMPLING): number | undefined =>
    values[name].trim() ? readField(name, values[name]) : undefined;
  const parameter = (name: keyof typeof SAMPLING): number | string | undefined =>
    takesParameters && values[name].trim() ? typedCoefficient(values[name]) : undefined;
  return {
    horizon: readField("horizon", values.horizon, "time"),
    steps: number("steps"),
    paths: number("paths"),
    seed: number("seed"),
    every: number("every"),
    scheme: values.scheme as Scheme,
    antithetic,
    measure: values.measure as Measure,
    realWorldKappa: parameter("realWorldKappa"),
    realWorldTheta: parameter("realWorldTheta"),
    longRunRate: values.measure === "real-world" ? number("longRunRate") : undefined,
  };
}

function floorOf(text: string): YieldFloor {
  const parts = text.split(",").map(typedNumber);
  if (parts.length !== 2 || !parts.every(Number.isFinite))
    throw badArgument("yieldFloor", "a threshold and a fraction, such as 0.4%, 0.2", text);
  return { threshold: parts[0], fraction: parts[1] };
}

/** Without tenors, there is nothing to quote. The floor is on show only for real-world paths. */
function quotingOf({ tenors: text, yieldFloor, ...rules }: typeof QUOTING, isRealWorld: boolean): YieldOptions {
  const tenors = readTimes("tenors", text);
  if (!tenors) return {};
  const floor = isRealWorld && yieldFloor.trim() !== "" && { yieldFloor: floorOf(yieldFloor) };
  return { ...givenOptions<YieldOptions>(rules), tenors, ...floor };
}

function pickingOf({ pick, pickTenor }: typeof PICKING): PickOptions {
  if (!pick.trim()) return {};
  return {
    pick: readField("pick", pick),
    pickTenor: pickTenor.trim() ? readField("pickTenor", pickTenor, "time") : undefined,
  };
}

export function SimulateTab({ model, isActive }: { model: Model | undefined; isActive: boolean }): VNode {
  const [form, quoteForm] = [useForm(SAMPLING), useForm(QUOTING)];
  const pickForm = useForm(PICKING);
  const picking = useMemo(() => attempt(() => pickingOf(pickForm.values)), [pickForm.values]);
  const [antithetic, setAntithetic] = useState(false);
  const [factorColumns, setFactorColumns] = useState(false);
  const isRealWorld = form.values.measure === "real-world";
  const takesParameters = isRealWorld && (!model || factorsOf(model).length === 1);

  const inputs = [model, form.values, antithetic];
  const setInputs = [...inputs, quoteForm.values];
  const sampling = useMemo(() => attempt(() => samplingOf(form.values, antithetic, takesParameters)), inputs);
  const quoting = useMemo(
    () => attempt(() => quotingOf(quoteForm.values, isRealWorld)),
    [quoteForm.values, isRealWorld],
  );
  const options = model && sampling.value;
  const summary = useLiveJob("simulate", model, isActive ? options : undefined, inputs);
  const [evidence, evidenceControls] = useEvidence();
  const report = useJob("scenarioReport", [...setInputs, evidence]);
  const scenarios = useJob("scenarios", [...setInputs, factorColumns, picking]);
  useEffect(report.cancel, [...setInputs, evidence]);
  useEffect(scenarios.cancel, [...setInputs, factorColumns, picking]);

  const simulation = summary.outcome?.value;
  // A set is saved only beside its own summary, which holds the warnings about it.
  const set = summary.isCurrent && simulation && options && quoting.value && { ...options, ...quoting.value };
  const saveScenarios = async (): Promise<void> => {
    const file = set && (await scenarios.start(model, { ...set, ...picking.value, factorColumns })).value;
    if (file) save("scenarios.csv", file);
  };

  const [summaryFault, ...setFaults] = [summary, report, scenarios].map((job) =>
    job.isCurrent ? job.outcome?.fault : undefined,
  );
  const pathFault = sampling.fault ?? summaryFault;
  const setFault = quoting.fault ?? picking.fault ?? setFaults.find(Boolean);
  const described = (name: keyof typeof LABELS): { label: string; fault: string | undefined } => ({
    label: LABELS[name],
    fault: faultFor(name in QUOTING || name in PICKING ? setFault : pathFault, name),
  });
  const path = (name: keyof typeof SAMPLING) => ({ ...described(name), ...form.bind(name) });
  const quote = (name: keyof typeof QUOTING) => ({ ...described(name), ...quoteForm.bind(name) });
  const picked = (name: keyof typeof PICKING) => ({ ...described(name), ...pickForm.bind(name) });
  const pathError = pathFault?.field === "measure" || !faultFor(pathFault, ...Object.keys(SAMPLING));
  return (
    <>
      <div class="fields">
        <Field {...path("horizon")} />
        <Field {...path("steps")} placeholder="12 a year" />
        <Field {...path("paths")} placeholder="10000" />
        <Field {...path("seed")} placeholder="1" />
        <Field label={LABELS.measure} {...form.bind("measure")} choices={MEASURE_CHOICES} />
        {takesParameters && <Field {...path("realWorldKappa")} placeholder="the model's" />}
        {takesParameters && <Field {...path("realWorldTheta")} placeholder="the model's" />}
        {isRealWorld && <Field {...path("longRunRate")} placeholder="the model's" />}
      </div>
      <Folded isNeeded={faultFor(pathFault, "every", "scheme") !== undefined}>
        <Field {...path("every")} placeholder="1" />
        <Field {...path("scheme")} choices={plainChoices(SCHEMES)} />
        <Check label="Antithetic paths" isOn={antithetic} onChange={setAntithetic} />
      </Folded>
      <div class="row steady">
        <button type="button" disabled={!options} onClick={() => options && summary.start(model, options)}>
          Run
        </button>
        <Running {...summary} />
      </div>
      <Messages
        error={pathError ? pathFault : undefined}
        diagnostics={summary.isCurrent && simulation ? diagnosticsOf(simulation) : []}
        columns={COLUMNS}
        labels={LABELS}
      />
      {simulation && (
        <Results
          name="simulation"
          rows={simulation.rows}
          columns={COLUMNS}
          paths={simulation.paths}
          draw={(size) => fanChart(simulation, size)}
          isStale={!summary.isCurrent}
        />
      )}

      <h2>Scenario set</h2>
      <div class="fields">
        <div class="double">
          <Field {...quote("tenors")} placeholder="1M, 1Y, 10Y" />
        </div>
        <Field {...quote("yields")} choices={plainChoices(YIELD_TYPES)} />
        <Field {...quote("compounding")} choices={plainChoices(COMPOUNDINGS, "default")} />
        {isRealWorld && <Field {...quote("yieldFloor")} placeholder="such as 0.4%, 0.2" />}
        <Field {...picked("pick")} placeholder="all" />
        {pickForm.values.pick.trim() !== "" && <Field {...picked("pickTenor")} placeholder="20Y" />}
      </div>
      <Check label="A column for each factor" isOn={factorColumns} onChange={setFactorColumns} />
      {evidenceControls}
      <div class="row">
        <button
          type="button"
          class="primary"
          disabled={!set}
          onClick={() => set && report.start(model, { ...set, ...evidence })}
        >
          Check scenarios
        </button>
        <button type="button" disabled={!set || !picking.value} onClick={saveScenarios}>
          Save scenarios
        </button>
        <Running {...report} />
        <Running {...scenarios} />
      </div>
      <Messages
        error={faultFor(setFault, ...Object.keys({ ...QUOTING, ...PICKING })) ? undefined : setFault}
        labels={LABELS}
      />
      {report.outcome?.value && (
        <ScenarioVerdict report={report.outcome.value} isStale={!report.isCurrent} labels={LABELS} />
      )}
    </>
  );
}
