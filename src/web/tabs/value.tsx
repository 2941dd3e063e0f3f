import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import exampleBook from "../../../examples/book.csv";
import exampleCreditBook from "../../../examples/credit-book.csv";
import { BOND_CONVENTIONS, SWAP_CONVENTIONS } from "../../dates/convention.js";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { withoutPlace } from "../../diagnostics/phrase.js";
import type { ColumnMap } from "../../io/source.js";
import { UNITS } from "../../io/table/unit.js";
import type { TradeFileOptions } from "../../io/trades/values.js";
import type { Model } from "../../model/model.js";
import { readField } from "../draft.js";
import type { BookFiles } from "../jobs/value.js";
import { readTimes } from "../lists.js";
import { attempt, faultFor } from "../outcome.js";
import { BookResults } from "../parts/book-results.js";
import { ColumnChoices } from "../parts/column-choices.js";
import { ExposureSection } from "../parts/exposure.js";
import { Check, DropZone, Field, plainChoices, useForm } from "../parts/fields.js";
import { Folded, FROM_FILE, givenOptions, NO_READING, ReadingFields } from "../parts/reading.js";
import { Messages, Running } from "../parts/results.js";
import { SideFile } from "../parts/side-file.js";
import { formFields, OPENING_TRADE, TradeForm } from "../parts/trade-form.js";
import { useLiveJob } from "../use-job.js";
import { CONTROLS, optionsAskedFor, type Worded } from "../wording.js";
import type { JobOptions } from "../worker.js";

const EXAMPLE = new File([exampleBook], "book.csv");
const CREDIT_EXAMPLE = new File([exampleCreditBook], "credit-book.csv");
const isExample = (file: File | undefined): boolean => file === EXAMPLE || file === CREDIT_EXAMPLE;
/** The day of the examples' prices. */
const EXAMPLE_DATE = "2025-09-26";

const MARKET_LABELS = {
  fixings: "Fixings",
  holidays: "Holidays",
  series: "Series of fixings",
  unit: "Unit of fixings",
};
const LABELS = { ...MARKET_LABELS, date: "Valuation date", tolerance: "Tolerance", credit: "Credit file" };
const FILE_OPTIONS = { ...NO_READING, convention: "" };

const LISTINGS = [
  ["values", "Values"],
  ["cash-flows", "Cash flows"],
] as const;
const NO_CONVENTIONS = { bonds: "", swaps: "" };
const NO_MAP: ColumnMap = {};
const NO_SERIES = { series: "", unit: "" };
/** More paragraphs than these would make the page slow, so the rest are only counted. */
const MOST_WARNINGS = 1000;

/** The last warning, which sums up those left out, always stays. */
function abridged(warnings: readonly Diagnostic[]): readonly Diagnostic[] {
  const more = warnings.length - MOST_WARNINGS - 1;
  if (more <= 0) return warnings;
  const count = warning("left-out", `${more} more warnings are not shown`);
  return [...warnings.slice(0, MOST_WARNINGS), count, ...warnings.slice(-1)];
}

/** A disagreement with the file's own figures goes first, since a long list of warnings scrolls. */
const rankOf = ({ code }: Diagnostic): number => (code === "disagreement" ? 0 : 1);

/** What the Credit tab hands over. */
export interface FittedCredit {
  readonly file: File;
  readonly isExample: boolean;
}

interface ValueProps {
  readonly model: Model | undefined;
  readonly fitted: FittedCredit | undefined;
  readonly isActive: boolean;
}

export function ValueTab({ model, fitted, isActive }: ValueProps): VNode {
  const [file, setFile] = useState<File | undefined>(EXAMPLE);
  const [trade, setTrade] = useState(OPENING_TRADE);
  const [fixings, setFixings] = useState<File>();
  const [holidays, setHolidays] = useState<File>();
  const [credit, setCredit] = useState<File>();
  const [map, setMap] = useState(NO_MAP);
  const [switches, setSwitches] = useState({ risk: true, total: true, keepGoing: false, differences: false });
  const form = useForm({ listing: "values", keyRates: "1Y, 2Y, 5Y, 10Y, 30Y", tolerance: "" });
  // The example's day goes with the example. A date that the user typed stays.
  const [typedDate, setTypedDate] = useState<string>();
  const date = typedDate ?? (isExample(file) ? EXAMPLE_DATE : "");
  const [reading, conventions, series] = [useForm(NO_READING), useForm(NO_CONVENTIONS), useForm(NO_SERIES)];
  const listsCashFlows = form.values.listing === "cash-flows";
  const tolerance = form.values.tolerance.trim();

  const filesOf = (): BookFiles => ({
    file: file ?? new Blob([JSON.stringify([{ id: trade.type, ...givenOptions<object>(trade) }])]),
    date: date || undefined,
    fixings,
    holidays,
    credit,
    ...givenOptions<object>({ ...reading.values, ...series.values }),
    ...(!listsCashFlows && tolerance !== "" && { tolerance: readField("tolerance", tolerance) }),
    ...(file && {
      map,
      keepGoing: switches.keepGoing,
      convention: Object.values(conventions.values).filter(Boolean) as TradeFileOptions["convention"],
    }),
  });
  const optionsOf = (): JobOptions<"value"> => ({
    ...filesOf(),
    listsCashFlows,
    ...(!listsCashFlows && { risk: switches.risk, keyRates: readTimes("keyRates", form.values.keyRates) }),
    ...(file && { total: switches.total, ...(!listsCashFlows && { differences: switches.differences }) }),
  });
  const typed = [reading, conventions, series].map(({ values }) => values);
  const bookInputs = [model, file, map, trade, fixings, holidays, credit, date, ...typed];
  const inputs = [...bookInputs, switches, form.values];
  const read = useMemo(() => attempt(optionsOf), inputs);
  const options = model && read.value;
  const job = useLiveJob("value", model, isActive ? options : undefined, inputs);
  const table = isActive && file ? { file, map, ...givenOptions(reading.values) } : undefined;
  const headers = useLiveJob("headers", undefined, table, [file, map, reading.values]).outcome?.value ?? [];

  const choose = (chosen: File | undefined): void => {
    reading.update(NO_READING);
    conventions.update(NO_CONVENTIONS);
    setMap(NO_MAP);
    if (isExample(chosen)) setTypedDate(undefined);
    setFile(chosen);
  };
  useEffect(() => {
    if (!fitted) return;
    setCredit(fitted.file);
    // The example's issuers come with trades of their own, which never replace the user's.
    if (fitted.isExample && file === EXAMPLE) choose(CREDIT_EXAMPLE);
  }, [fitted]);
  const chooseFixings = (chosen: File | undefined): void => {
    series.update(NO_SERIES);
    setFixings(chosen);
  };
  const check = (name: keyof typeof switches, label: string): VNode => (
    <Check label={label} isOn={switches[name]} onChange={(isOn) => setSwitches({ ...switches, [name]: isOn })} />
  );

  const book = job.outcome?.value;
  // The form's one trade is sent as a file, but has no place worth naming.
  const shown = <Message extends Worded>(message: Message): Message =>
    file ? message : { ...message, parts: withoutPlace(message.parts) };
  const placed = read.fault ?? (job.isCurrent ? job.outcome?.fault : undefined);
  const fault = placed && shown(placed);
  const isBesideField = faultFor(fault, "keyRates", "tolerance", ...(file ? [] : formFields(trade.type))) !== undefined;
  const diagnostics = job.isCurrent && book ? book.diagnostics : [];
  const warnings = abridged(
    diagnostics.filter(({ severity }) => severity === "warning").sort((a, b) => rankOf(a) - rankOf(b)),
  ).map(shown);
  const isAskedFor = (options: object): boolean => optionsAskedFor(fault, warnings).some((name) => name in options);
  return (
    <>
      <DropZone label="Choose a file of trades" name={isExample(file) ? "An example book" : file?.name} onFile={choose}>
        {file !== EXAMPLE && (
          <button type="button" onClick={() => choose(EXAMPLE)}>
            Example book
          </button>
        )}
        {file && (
          <button type="button" onClick={() => choose(undefined)}>
            Type one trade
          </button>
        )}
      </DropZone>
      {!file && <TradeForm trade={trade} fault={fault} onChange={setTrade} />}
      <div class="fields">
        <Field label="List" choices={LISTINGS} {...form.bind("listing")} />
        <Field label={LABELS.date} placeholder={model?.date ?? "YYYY-MM-DD"} value={date} onChange={setTypedDate} />
        {!listsCashFlows && (
          <div class="double">
            <Field
              label="Key rates"
              placeholder="none"
              fault={faultFor(fault, "keyRates")}
              {...form.bind("keyRates")}
            />
          </div>
        )}
        {!listsCashFlows && (
          <Field
            label={LABELS.tolerance}
            placeholder="default"
            fault={faultFor(fault, "tolerance")}
            {...form.bind("tolerance")}
          />
        )}
      </div>
      <div class="row steady">
        {!listsCashFlows && check("risk", "Risk and implied volatility")}
        {file && check("total", "Total")}
        {file && check("keepGoing", CONTROLS.keepGoing)}
        {file && !listsCashFlows && check("differences", CONTROLS.differences)}
        <Running {...job} />
        {options && !job.isCurrent && job.progress === undefined && (
          <button type="button" onClick={() => job.start(model, options)}>
            Value again
          </button>
        )}
      </div>
      <Folded label="Credit" isNeeded={credit !== undefined || isAskedFor({ credit })}>
        <SideFile
          label={LABELS.credit}
          about="The issuers of swaps and risky bonds, and counterparties, as the Credit tab saves them."
          file={credit}
          onFile={setCredit}
        />
      </Folded>
      <Folded label="Fixings and holidays" isNeeded={isAskedFor(MARKET_LABELS)}>
        <SideFile
          label={LABELS.fixings}
          about="A history of the overnight rate, for trades that have started."
          file={fixings}
          onFile={chooseFixings}
        />
        {fixings && <Field label={LABELS.series} placeholder={FROM_FILE} {...series.bind("series")} />}
        {fixings && <Field label={LABELS.unit} choices={plainChoices(UNITS, FROM_FILE)} {...series.bind("unit")} />}
        <SideFile
          label={LABELS.holidays}
          about="Dates that are closed, besides those of each trade's calendar."
          file={holidays}
          onFile={setHolidays}
        />
      </Folded>
      {(file ?? fixings ?? holidays) && (
        <Folded label="File options" isNeeded={isAskedFor(FILE_OPTIONS)}>
          {file && (
            <Field
              label="Convention of bonds"
              choices={plainChoices(BOND_CONVENTIONS, FROM_FILE)}
              {...conventions.bind("bonds")}
            />
          )}
          {file && (
            <Field
              label="Convention of swaps"
              choices={plainChoices(SWAP_CONVENTIONS, FROM_FILE)}
              {...conventions.bind("swaps")}
            />
          )}
          <ReadingFields form={reading} />
        </Folded>
      )}
      {file && headers.length > 0 && (
        <Folded label={CONTROLS.map} isNeeded={isAskedFor({ map })}>
          <ColumnChoices headers={headers} map={map} onChange={setMap} />
        </Folded>
      )}
      <div class="stack listed">
        <Messages error={isBesideField ? undefined : fault} diagnostics={warnings} labels={LABELS} />
      </div>
      {book && book.rows.length > 0 && <BookResults book={book} isStale={!job.isCurrent} />}
      <Messages diagnostics={diagnostics.filter(({ severity }) => severity === "note")} labels={LABELS} />
      <ExposureSection
        model={model}
        book={attempt(filesOf).value}
        bookInputs={[...bookInputs, switches.keepGoing, listsCashFlows ? "" : tolerance]}
        labels={LABELS}
      />
    </>
  );
}
