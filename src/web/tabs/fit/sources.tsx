// The two files of a fit, each with its options and what its reader has to say.

import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import treasury from "../../../../examples/treasury.csv";
import swaptions from "../../../../examples/volatilities.csv";
import type { MarketCurve } from "../../../calibration/curve/quotes.js";
import type { MarketVolatilities } from "../../../calibration/volatility/quotes.js";
import { SWAP_CONVENTIONS } from "../../../dates/convention.js";
import { note } from "../../../diagnostics/diagnostic.js";
import type { CurveFileOptions } from "../../../io/market/curve-options.js";
import type { VolatilityFileOptions } from "../../../io/market/volatility/read.js";
import { readOptional } from "../../optional.js";
import { attempt } from "../../outcome.js";
import { DropZone, Field, plainChoices, useForm } from "../../parts/fields.js";
import { Messages } from "../../parts/messages.js";
import { isFileOption, NO_QUOTING, QuoteFields, SWAP_CONVENTION } from "../../parts/quotes.js";
import { FileOptions, FROM_FILE, givenOptions, NO_READING } from "../../parts/reading.js";
import { useLiveJob } from "../../use-job.js";
import { CONTROLS, optionsAskedFor } from "../../wording.js";
import { SETTING_LABELS } from "./settings.js";

const EXAMPLE_CURVE = new File([treasury], "Example: US Treasury par yields");
const EXAMPLE_VOLATILITIES = new File([swaptions], "Example: made-up swaption volatilities");
const NO_PICK = { date: "", series: "" };
const NO_TERMS = { volatilityType: "", displacement: "", frequency: "", convention: "", fixing: "" };
const READING = [note("reading", "reading the file")];

/** Here the date picks a day of the file. */
const CURVE_LABELS = { date: "Date", convention: SWAP_CONVENTION };
const TERM_LABELS = {
  volatilityType: "Volatility type",
  displacement: "Displacement",
  frequency: "Payments a year",
  convention: "Option convention",
  fixing: "Fixing of caps",
};

interface CurveSource {
  readonly curve: MarketCurve | undefined;
  /** As the user chose it, or blank. */
  readonly convention: string;
  readonly view: VNode;
}

export function useCurve(isActive: boolean): CurveSource {
  const [file, setFile] = useState(EXAMPLE_CURVE);
  const [pick, quoting, reading] = [useForm(NO_PICK), useForm(NO_QUOTING), useForm(NO_READING)];
  const options = { file, ...givenOptions<CurveFileOptions>({ ...pick.values, ...quoting.values, ...reading.values }) };
  const inputs = [file, pick.values, quoting.values, reading.values];
  const job = useLiveJob("readCurve", undefined, isActive ? options : undefined, inputs);
  const series = job.outcome?.value?.series ?? [];
  const { value: read, fault } = (job.isCurrent && job.outcome) || {};
  const error = fault ?? read?.curve.fault;

  const choose = (chosen: File): void => {
    pick.update(NO_PICK);
    quoting.update(NO_QUOTING);
    reading.update(NO_READING);
    setFile(chosen);
  };
  const view = (
    <>
      <DropZone label="Choose a curve file" name={file.name} onFile={choose}>
        {file !== EXAMPLE_CURVE && (
          <button type="button" onClick={() => choose(EXAMPLE_CURVE)}>
            Use the example curve
          </button>
        )}
      </DropZone>
      {file !== EXAMPLE_CURVE && (
        <>
          <div class="fields">
            <Field label={CURVE_LABELS.date} kind="date" {...pick.bind("date")} />
            {series.length > 1 && (
              <Field label={CONTROLS.series} choices={plainChoices(series, "choose")} {...pick.bind("series")} />
            )}
          </div>
          <FileOptions form={reading} askedFor={optionsAskedFor(error, read?.diagnostics).filter(isFileOption)}>
            <QuoteFields form={quoting} />
          </FileOptions>
        </>
      )}
      <Messages error={error} diagnostics={job.isCurrent ? read?.diagnostics : READING} labels={CURVE_LABELS} />
    </>
  );
  return { curve: read?.curve.value, convention: quoting.values.convention, view };
}

interface VolatilitySource {
  /** Whether there is a file, even one that is not yet read. */
  readonly isGiven: boolean;
  readonly volatilities: MarketVolatilities | undefined;
  readonly view: VNode;
}

/** As in the command, a convention that is chosen for the curve is that of the options too. */
export function useVolatilities(isActive: boolean, curveConvention: string): VolatilitySource {
  const [files, setFiles] = useState<readonly File[]>([]);
  const file = files.at(0);
  const [terms, reading] = [useForm(NO_TERMS), useForm(NO_READING)];
  const options = useMemo(
    () =>
      file &&
      attempt(() => ({
        files,
        ...givenOptions<VolatilityFileOptions>({
          ...terms.values,
          ...reading.values,
          convention: terms.values.convention || curveConvention,
        }),
        displacement: readOptional("displacement", terms.values.displacement),
        frequency: readOptional("frequency", terms.values.frequency),
      })),
    [files, terms.values, reading.values, curveConvention],
  );
  const job = useLiveJob("readVolatilities", undefined, isActive ? options?.value : undefined, [options]);
  const { value: read, fault = options?.fault } = (job.isCurrent && job.outcome) || {};

  const choose = (...chosen: File[]): void => {
    terms.update(NO_TERMS);
    reading.update(NO_READING);
    setFiles(chosen);
  };
  const names = file && files.map(({ name }) => name).join(", ");
  const view = (
    <>
      <DropZone label={SETTING_LABELS.volatilities} name={names} onFile={choose} takesSeveral>
        <button type="button" onClick={() => (file ? choose() : choose(EXAMPLE_VOLATILITIES))}>
          {file ? "Remove the volatilities" : "Use the example volatilities"}
        </button>
      </DropZone>
      {file && file !== EXAMPLE_VOLATILITIES && (
        <FileOptions form={reading} askedFor={optionsAskedFor(fault, read?.diagnostics)}>
          <Field
            label={TERM_LABELS.volatilityType}
            choices={plainChoices(["normal", "lognormal"], FROM_FILE)}
            {...terms.bind("volatilityType")}
          />
          <Field label={TERM_LABELS.displacement} placeholder="such as 3%" {...terms.bind("displacement")} />
          <Field label={TERM_LABELS.frequency} placeholder="1; caps 4" {...terms.bind("frequency")} />
          <Field
            label={TERM_LABELS.convention}
            choices={plainChoices(SWAP_CONVENTIONS, curveConvention ? "the curve's" : FROM_FILE)}
            {...terms.bind("convention")}
          />
          <Field
            label={TERM_LABELS.fixing}
            choices={plainChoices(["advance", "arrears"], FROM_FILE)}
            {...terms.bind("fixing")}
          />
        </FileOptions>
      )}
      {file && (
        <Messages error={fault} diagnostics={read || fault ? read?.diagnostics : READING} labels={TERM_LABELS} />
      )}
    </>
  );
  return { isGiven: file !== undefined, volatilities: read?.volatilities, view };
}
