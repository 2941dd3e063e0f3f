import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { fanChart } from "../../charts/fan.js";
import type { Model } from "../../model/model.js";
import { SCHEMES, type Scheme } from "../../simulation/options.js";
import { readField } from "../draft.js";
import { save } from "../files.js";
import { attempt, type Fault, faultFor } from "../outcome.js";
import { Check, Field, plainChoices, useForm } from "../parts/fields.js";
import { Messages, Results, Running } from "../parts/results.js";
import { useJob } from "../use-job.js";
import type { JobOptions } from "../worker.js";

const NUMBERS = { horizon: "Horizon (years)", steps: "Steps", paths: "Paths", seed: "Seed" };

export function SimulateTab({ model }: { model: Model | undefined }): VNode {
  const { values, bind } = useForm({ horizon: "30", steps: "360", paths: "8000", seed: "1", scheme: "qe" });
  const [antithetic, setAntithetic] = useState(false);
  const [fault, setFault] = useState<Fault>();
  const inputs = [model, values, antithetic];
  const [summary, scenarios] = [useJob("simulate", inputs), useJob("scenarios", inputs)];

  const withOptions = (work: (model: Model, options: JobOptions<"scenarios">) => void): void => {
    const read = attempt(() => {
      const [steps, paths, seed] = (["steps", "paths", "seed"] as const).map((name) => readField(name, values[name]));
      return {
        horizon: readField("horizon", values.horizon, "time"),
        steps,
        paths,
        seed,
        scheme: values.scheme as Scheme,
        antithetic,
      };
    });
    setFault(read.fault);
    if (model && read.value) work(model, read.value);
  };
  const run = (event: Event): void => {
    event.preventDefault();
    withOptions(async (...job) => {
      setFault((await summary.start(...job)).fault);
    });
  };
  const saveScenarios = (): void =>
    withOptions(async (...job) => {
      const { value, fault } = await scenarios.start(...job);
      setFault(fault);
      if (value) save("scenarios.csv", value.file);
    });

  const simulation = summary.outcome?.value;
  const isStale = !summary.isCurrent;
  const names = Object.keys(NUMBERS) as (keyof typeof NUMBERS)[];
  return (
    <>
      <form class="stack" onSubmit={run}>
        <div class="fields">
          {names.map((name) => (
            <Field key={name} label={NUMBERS[name]} fault={faultFor(fault, name)} {...bind(name)} />
          ))}
          <Field label="Scheme" choices={plainChoices(SCHEMES)} {...bind("scheme")} />
        </div>
        <Check label="Antithetic paths" isOn={antithetic} onChange={setAntithetic} />
        <div class="row">
          <button type="submit" class="primary" disabled={!model}>
            Run
          </button>
          <button type="button" disabled={!model} onClick={saveScenarios}>
            Save scenarios
          </button>
          <Running {...summary} />
          <Running {...scenarios} />
        </div>
      </form>
      <Messages
        error={faultFor(fault, ...names) ? undefined : fault?.message}
        warnings={
          simulation && isStale && summary.progress === undefined
            ? ["these results are of an earlier model or settings; run again"]
            : simulation?.warnings
        }
      />
      {isStale && scenarios.isCurrent && <Messages warnings={scenarios.outcome?.value?.warnings} />}
      {simulation && (
        <Results
          name="simulation"
          rows={simulation.rows}
          draw={(options) => fanChart(simulation, options)}
          isStale={isStale}
        />
      )}
    </>
  );
}
