import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import exampleQuotes from "../../../examples/cds-quotes.csv";
import { creditChart } from "../../charts/credit.js";
import type { CreditFileOptions } from "../../io/market/credit/read.js";
import { badMap } from "../../io/table/column-map.js";
import { splitPair } from "../../io/table/map-file.js";
import { UNITS } from "../../io/table/unit.js";
import { printable } from "../../io/write/format.js";
import { createCredit } from "../../model/credit.js";
import type { Model } from "../../model/model.js";
import type { Columns } from "../columns.js";
import { save } from "../files.js";
import type { CreditRequest, PlainCreditFit } from "../jobs/credit.js";
import { readOptional } from "../optional.js";
import { attempt, faultFor } from "../outcome.js";
import { Check, DropZone, Field, plainChoices, useForm } from "../parts/fields.js";
import { FileOptions, Folded, FROM_FILE, givenOptions, NO_READING } from "../parts/reading.js";
import { Messages, Results, Running } from "../parts/results.js";
import { SideFile } from "../parts/side-file.js";
import { MOST_ROWS } from "../parts/table.js";
import { useLiveJob } from "../use-job.js";
import { CONTROLS, optionsAskedFor } from "../wording.js";

const EXAMPLE = new File([exampleQuotes], "cds-quotes.csv");

const LABELS = {
  date: "Quote date",
  recovery: "Recovery",
  kappa: "Intensity's κ",
  sigma: "Intensity's σ",
  keepGoing: "Leave out bad issuers",
  volatilities: "Option volatilities",
  base: "Model of the spread",
};
const COLUMNS: Columns = {
  maturity: { label: "Maturity", unit: "years", decimals: 2 },
  quote: { label: "Quote", kind: "bp", decimals: 2 },
  fitted: { label: "Model", kind: "bp", decimals: 2 },
  survival: { label: "Survival", kind: "percent", decimals: 3 },
  intensity: { label: "Intensity", kind: "percent", decimals: 3 },
};
const NO_CHOICES = { date: "", unit: "", map: "" };
const NUMBERS = ["recovery", "kappa", "sigma"] as const;

function readMap(text: string): Record<string, string> {
  const pairs = text
    .split("\n")
    .filter((line) => line.trim())
    .map(splitPair);
  if (pairs.includes(undefined)) throw badMap("expected HEADER=FIELD on each line");
  return Object.fromEntries(pairs.filter((pair) => pair !== undefined));
}

/** Every issuer, or one of them. */
function CreditResults({ fit, isStale }: { fit: PlainCreditFit; isStale: boolean }): VNode {
  const [wanted, setWanted] = useState("");
  const credit = useMemo(() => createCredit(JSON.parse(fit.text)), [fit]);
  const names = Object.keys(credit.issuers).slice(0, MOST_ROWS);
  const shown = names.includes(wanted) ? wanted : "";
  const rows = useMemo(() => fit.rows.filter(({ issuer }) => shown === "" || issuer === shown), [fit, shown]);
  const choices = [["", "Every issuer"] as const, ...names.map((name) => [name, printable(name)] as const)];
  return (
    <>
      {names.length > 1 && (
        <div class="fields">
          <Field label="Show" value={shown} choices={choices} onChange={setWanted} />
        </div>
      )}
      <Results
        name="credit-fit"
        rows={rows}
        columns={COLUMNS}
        draw={(size) => creditChart({ credit, rows }, size)}
        isStale={isStale}
      />
    </>
  );
}

interface CreditProps {
  readonly model: Model | undefined;
  readonly isActive: boolean;
  /** Hands the credit file to the Value tab. */
  readonly onCredit: (file: File, isExample: boolean) => void;
}

export function CreditTab({ model, isActive, onCredit }: CreditProps): VNode {
  const [file, setFile] = useState(EXAMPLE);
  const [volatilities, setVolatilities] = useState<File>();
  const [base, setBase] = useState<File>();
  const [keepGoing, setKeepGoing] = useState(false);
  const [choices, reading] = [useForm(NO_CHOICES), useForm(NO_READING)];
  const numbers = useForm({ recovery: "", kappa: "", sigma: "" });
  const requestOf = (): CreditRequest => {
    const { map, ...chosen } = choices.values;
    return {
      file,
      reading: { ...givenOptions<CreditFileOptions>({ ...chosen, ...reading.values }), map: readMap(map) },
      ...Object.fromEntries(NUMBERS.map((name) => [name, readOptional(name, numbers.values[name])])),
      volatilities,
      base,
      keepGoing,
    };
  };
  const inputs = [model, file, volatilities, base, keepGoing, choices.values, reading.values, numbers.values];
  const asked = useMemo(() => attempt(requestOf), inputs);
  const request = model && asked.value;
  const job = useLiveJob("credit", model, isActive ? request : undefined, inputs);
  const fit = job.outcome?.value;
  const current = job.isCurrent ? fit : undefined;
  const fault = asked.fault ?? (job.isCurrent ? job.outcome?.fault : undefined);
  const told = (severity: string): PlainCreditFit["diagnostics"] =>
    current?.diagnostics.filter((one) => one.severity === severity) ?? [];
  const askedFor = optionsAskedFor(fault, told("warning")).filter(
    (name) => name in { ...NO_READING, unit: "", map: "" },
  );

  const choose = (chosen: File): void => {
    choices.update(NO_CHOICES);
    reading.update(NO_READING);
    setFile(chosen);
  };
  const withFit = (label: string, use: (text: string) => void): VNode => (
    <button type="button" disabled={!current} onClick={() => current && use(current.text)}>
      {label}
    </button>
  );
  return (
    <>
      <p class="muted">
        Fit each issuer's default intensity to quotes of credit default swaps. The page's model discounts. Credit and
        rates are independent, and recovery is fixed.
      </p>
      <DropZone label="Choose a file of quotes" name={file === EXAMPLE ? "Invented quotes" : file.name} onFile={choose}>
        {file !== EXAMPLE && (
          <button type="button" onClick={() => choose(EXAMPLE)}>
            Example quotes
          </button>
        )}
      </DropZone>
      <div class="fields">
        <Field label={LABELS.date} placeholder={FROM_FILE} {...choices.bind("date")} />
        {NUMBERS.map((name) => (
          <Field
            key={name}
            label={LABELS[name]}
            placeholder={name === "recovery" ? FROM_FILE : "default"}
            fault={faultFor(fault, name)}
            {...numbers.bind(name)}
          />
        ))}
      </div>
      <Folded label="κ and σ from a file">
        <SideFile
          label={LABELS.volatilities}
          about="Black volatilities of options on the swaps."
          file={volatilities}
          onFile={setVolatilities}
        />
        <SideFile
          label={LABELS.base}
          about="A model that was estimated from a history of spreads."
          file={base}
          onFile={setBase}
        />
      </Folded>
      {file !== EXAMPLE && (
        <FileOptions form={reading} askedFor={askedFor}>
          <Field label={CONTROLS.unit} choices={plainChoices(UNITS, FROM_FILE)} {...choices.bind("unit")} />
          <Field label={CONTROLS.map} kind="lines" placeholder="Level=quotedSpread(bp)" {...choices.bind("map")} />
        </FileOptions>
      )}
      <div class="row steady">
        {withFit("Value trades with this credit", (text) =>
          onCredit(new File([text], "credit.json"), file === EXAMPLE),
        )}
        {withFit("Save credit file", (text) => save("credit.json", text))}
        <Check label={LABELS.keepGoing} isOn={keepGoing} onChange={setKeepGoing} />
        <Running {...job} />
        {request && !job.isCurrent && job.progress === undefined && (
          <button type="button" onClick={() => job.start(model, request)}>
            Fit again
          </button>
        )}
      </div>
      <div class="stack listed">
        <Messages
          error={faultFor(fault, ...NUMBERS) ? undefined : fault}
          diagnostics={told("warning")}
          labels={LABELS}
        />
      </div>
      {fit && fit.rows.length > 0 && <CreditResults fit={fit} isStale={!current} />}
      <Messages diagnostics={told("note")} labels={LABELS} />
    </>
  );
}
