import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { exposureChart } from "../../charts/exposure.js";
import { printable } from "../../io/write/format.js";
import type { Model } from "../../model/model.js";
import type { Measure } from "../../simulation/options.js";
import type { Columns } from "../columns.js";
import { readField } from "../draft.js";
import type { BookFiles, Profiles } from "../jobs/value.js";
import { attempt, faultFor } from "../outcome.js";
import { useJob } from "../use-job.js";
import type { Labels } from "../wording.js";
import { Field, MEASURE_CHOICES, useForm } from "./fields.js";
import { Messages, Results, Running } from "./results.js";
import { Table } from "./table.js";

const FIELDS = { horizon: "Horizon (years)", steps: "Steps", paths: "Paths", seed: "Seed", confidence: "Confidence" };
const BLANK = { horizon: "", steps: "", paths: "", seed: "", confidence: "", measure: "pricing" };

const COLUMNS: Columns = {
  valueP5: { label: "5th percentile" },
  valueP50: { label: "Median value" },
  valueP95: { label: "95th percentile" },
  pfe: { label: "PFE" },
  epe: { label: "EPE" },
  ene: { label: "ENE" },
  standardError: { label: "Standard error of EPE", kind: "error" },
  cva: { label: "CVA" },
  cvaStandardError: { label: "Standard error of CVA", kind: "error" },
};

/** Every counterparty, or one of them. */
function ExposureResults({ profiles, isStale }: { profiles: Profiles; isStale: boolean }): VNode {
  const [wanted, setWanted] = useState("");
  const names = useMemo(() => [...new Set(profiles.rows.map(({ counterparty }) => counterparty ?? ""))], [profiles]);
  // A choice is a name behind a mark, since a name may be blank.
  const choices = names.map((name) => [`=${name}`, printable(name) || "No counterparty"] as const);
  const shown = choices.some(([value]) => value === wanted) ? wanted : "";
  const { rows, shares } = useMemo(() => {
    const isShown = ({ counterparty = "" }: { counterparty?: string }): boolean =>
      !shown || shown === `=${counterparty}`;
    return { rows: profiles.rows.filter(isShown), shares: profiles.shares?.filter(isShown) ?? [] };
  }, [profiles, shown]);
  return (
    <div class="stack">
      {names.length > 1 && (
        <div class="fields">
          <Field label="Counterparty" value={shown} choices={[["", "All"], ...choices]} onChange={setWanted} />
        </div>
      )}
      <Results
        name="exposure"
        rows={rows}
        columns={COLUMNS}
        paths={profiles.paths}
        draw={(size) => exposureChart({ rows }, size)}
        isStale={isStale}
      />
      {shares.length > 0 && (
        <div class={`stack${isStale ? " stale" : ""}`}>
          <h2>Each trade's share of CVA</h2>
          <Table name="shares" rows={shares} columns={COLUMNS} />
        </div>
      )}
    </div>
  );
}

interface ExposureProps {
  readonly model: Model | undefined;
  /** Undefined while the tab's own fields have an error. */
  readonly book: BookFiles | undefined;
  /** All that `model` and `book` depend on. */
  readonly bookInputs: readonly unknown[];
  readonly labels: Labels;
}

/** The tab's book along simulated paths. It runs only when asked, since it takes far longer than today's values. */
export function ExposureSection({ model, book, bookInputs, labels }: ExposureProps): VNode {
  const form = useForm(BLANK);
  const inputs = [...bookInputs, form.values];
  const job = useJob("exposure", inputs);
  useEffect(job.cancel, inputs);
  const read = attempt(() => {
    const { measure, horizon, ...numbers } = form.values;
    const given = Object.entries(numbers).filter(([, text]) => text.trim() !== "");
    return {
      ...Object.fromEntries(given.map(([name, text]) => [name, readField(name, text)])),
      horizon: horizon.trim() ? readField("horizon", horizon, "time") : undefined,
      measure: measure as Measure,
    };
  });
  const options = model && book && read.value && { ...book, ...read.value };
  const fault = read.fault ?? (job.isCurrent ? job.outcome?.fault : undefined);
  const profiles = job.outcome?.value;
  const field = (name: keyof typeof FIELDS, placeholder: string): VNode => (
    <Field label={FIELDS[name]} placeholder={placeholder} fault={faultFor(fault, name)} {...form.bind(name)} />
  );
  return (
    <section class="stack" aria-label="Exposure">
      <h2>Exposure</h2>
      <p class="muted">
        The book's value along simulated paths, netted by counterparty. A credit file adds each counterparty's CVA.
      </p>
      <div class="fields">
        {field("horizon", "to the end")}
        {field("steps", "12 a year")}
        {field("paths", "10000")}
        {field("seed", "1")}
        {field("confidence", "95%")}
        <Field label="Measure" choices={MEASURE_CHOICES} {...form.bind("measure")} />
      </div>
      <div class="row steady">
        <button type="button" class="primary" disabled={!options} onClick={() => options && job.start(model, options)}>
          Find the exposure
        </button>
        <Running {...job} />
      </div>
      <Messages
        error={faultFor(fault, ...Object.keys(FIELDS)) ? undefined : fault}
        diagnostics={job.isCurrent && profiles ? profiles.diagnostics : []}
        columns={COLUMNS}
        labels={{ ...labels, ...FIELDS, measure: "Measure" }}
      />
      {profiles && <ExposureResults profiles={profiles} isStale={!job.isCurrent} />}
    </section>
  );
}
