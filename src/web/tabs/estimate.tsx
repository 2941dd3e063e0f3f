import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import curves from "../../../examples/curves.csv";
import type { CurveHistoryFileOptions } from "../../io/market/curve-history.js";
import type { Model } from "../../model/model.js";
import type { EstimateRequest, PlainEstimate } from "../jobs/estimate.js";
import { readOptional } from "../optional.js";
import { attempt, faultFor } from "../outcome.js";
import { DropZone, Field, plainChoices, useForm } from "../parts/fields.js";
import { Messages } from "../parts/messages.js";
import { isSameModel, Offer } from "../parts/offer.js";
import { isFileOption, NO_QUOTING, QuoteFields, SWAP_CONVENTION } from "../parts/quotes.js";
import { FileOptions, FROM_FILE, givenOptions, NO_READING } from "../parts/reading.js";
import { useLiveJob } from "../use-job.js";
import { CONTROLS, optionsAskedFor } from "../wording.js";
import { ESTIMATE_LABELS, EstimateResults } from "./estimate/results.js";

interface EstimateProps {
  readonly model: Model | undefined;
  readonly isActive: boolean;
  readonly onModel: (spec: PlainEstimate["spec"]) => void;
}

const EXAMPLE = new File([curves], "Example: 120 simulated curves");
const NO_PICK = { series: "", from: "", to: "" };
const NO_SETTINGS = { kind: "", factors: "2", shift: "" };
const FACTORS = plainChoices(["1", "2", "3", "4", "5"]);
const KINDS = [
  ["", FROM_FILE],
  ["curves", "whole curves"],
  ["rate", "one rate"],
] as const;

export function EstimateTab({ model, isActive, onModel }: EstimateProps): VNode {
  const [file, setFile] = useState(EXAMPLE);
  const [pick, quoting, reading] = [useForm(NO_PICK), useForm(NO_QUOTING), useForm(NO_READING)];
  const settings = useForm(NO_SETTINGS);
  const { kind, factors, shift } = settings.values;
  const asked = useMemo(
    () =>
      attempt(() => ({
        file,
        reading: givenOptions<CurveHistoryFileOptions>({ ...pick.values, ...quoting.values, ...reading.values }),
        kind: (kind || undefined) as EstimateRequest["kind"],
        factors: Number(factors),
        shift: readOptional("shift", shift),
      })),
    [file, pick.values, quoting.values, reading.values, settings.values],
  );
  const request = asked.value;
  const job = useLiveJob("estimate", undefined, isActive ? request : undefined, [asked]);
  const estimate = job.outcome?.value;
  const current = job.isCurrent ? estimate : undefined;
  const fault = asked.fault ?? (job.isCurrent ? job.outcome?.fault : undefined);
  const shiftFault = faultFor(fault, "shift");
  const isCurve = (kind || estimate?.kind) !== "rate";

  const choose = (chosen: File): void => {
    pick.update(NO_PICK);
    quoting.update(NO_QUOTING);
    reading.update(NO_READING);
    settings.update({ kind: "", shift: "" });
    setFile(chosen);
  };
  return (
    <>
      <p class="muted">
        Estimate constant coefficients from a history. One rate gives one factor, by exact likelihood. Whole curves give
        up to five, with real-world parameters, by a Kalman filter. Fit can then match the model to today's curve.
      </p>
      <DropZone label="Choose a history file" name={file.name} onFile={choose}>
        {file !== EXAMPLE && (
          <button type="button" onClick={() => choose(EXAMPLE)}>
            Use the example history
          </button>
        )}
      </DropZone>
      <div class="fields">
        <Field label="History of" choices={KINDS} {...settings.bind("kind")} />
        {isCurve && <Field label={ESTIMATE_LABELS.factors} choices={FACTORS} {...settings.bind("factors")} />}
        <Field label={CONTROLS.series} placeholder={isCurve ? FROM_FILE : "such as 3M"} {...pick.bind("series")} />
        <Field label={ESTIMATE_LABELS.from} kind="date" {...pick.bind("from")} />
        <Field label={ESTIMATE_LABELS.to} kind="date" {...pick.bind("to")} />
        <Field label={ESTIMATE_LABELS.shift} placeholder="such as -2%" fault={shiftFault} {...settings.bind("shift")} />
      </div>
      {file !== EXAMPLE && (
        <FileOptions form={reading} askedFor={optionsAskedFor(fault, current?.diagnostics).filter(isFileOption)}>
          <QuoteFields form={quoting} isCurve={isCurve} />
        </FileOptions>
      )}
      <Messages
        error={shiftFault ? undefined : fault}
        labels={{ ...ESTIMATE_LABELS, convention: SWAP_CONVENTION, ...(!isCurve && { factors: "History of" }) }}
      />
      <Offer
        state={current ? (isSameModel(model, current.spec) ? "taken" : "ready") : "none"}
        job={job}
        request={request}
        onTake={() => current && onModel(current.spec)}
        onRestart={() => request && job.start(undefined, request)}
      />
      {estimate && <EstimateResults estimate={estimate} isStale={!current} />}
    </>
  );
}
