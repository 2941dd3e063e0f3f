import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { CurveHistoryFileOptions } from "../../io/market/curve-history.js";
import type { EvidenceFiles } from "../jobs/simulate.js";
import { CONTROLS } from "../wording.js";
import { Field, FileButton, useForm } from "./fields.js";
import { NO_QUOTING, QuoteFields } from "./quotes.js";
import { FileOptions, FROM_FILE, givenOptions, NO_READING } from "./reading.js";

const NO_PICK = { series: "", from: "", to: "" };

function chooser(label: string, file: File | undefined, onFile: (file: File | undefined) => void): VNode {
  return (
    <div class="row">
      <FileButton label={label} onFile={onFile} />
      {file && <span class="muted">{file.name}</span>}
      {file && (
        <button type="button" aria-label={`Remove ${file.name}`} onClick={() => onFile(undefined)}>
          Remove
        </button>
      )}
    </div>
  );
}

/** The history and the criteria that a set is judged by, and the controls that choose them. */
export function useEvidence(): [files: EvidenceFiles, controls: VNode] {
  const [history, setHistory] = useState<File | undefined>(undefined);
  const [criteria, setCriteria] = useState<File | undefined>(undefined);
  const [pick, quoting, reading] = [useForm(NO_PICK), useForm(NO_QUOTING), useForm(NO_READING)];
  const files = useMemo(() => {
    const given = givenOptions<CurveHistoryFileOptions>({ ...pick.values, ...quoting.values, ...reading.values });
    return { history, criteria, reading: given };
  }, [history, criteria, pick.values, quoting.values, reading.values]);
  const chooseHistory = (file: File | undefined): void => {
    pick.update(NO_PICK);
    quoting.update(NO_QUOTING);
    reading.update(NO_READING);
    setHistory(file);
  };
  const controls = (
    <>
      <p class="muted">
        To see whether real-world paths are believable, give a history of rates, or your own criteria.
      </p>
      {chooser("Choose a history", history, chooseHistory)}
      {history && (
        <FileOptions form={reading} askedFor={[]}>
          <Field label={CONTROLS.series} placeholder={FROM_FILE} {...pick.bind("series")} />
          <Field label="From" kind="date" {...pick.bind("from")} />
          <Field label="To" kind="date" {...pick.bind("to")} />
          <QuoteFields form={quoting} isCurve />
        </FileOptions>
      )}
      {chooser("Choose criteria", criteria, setCriteria)}
    </>
  );
  return [files, controls];
}
