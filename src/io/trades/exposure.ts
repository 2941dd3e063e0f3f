// A reader of trades, joined to the exposure of a book.

import { Currencies } from "../../book/currencies.js";
import { UnusedHolidays, withDefaults } from "../../book/defaults.js";
import { runExposure } from "../../book/exposure/exposure.js";
import { checkExposureOptions, EXPOSURE_OPTIONS, type ExposurePlan, planEntries } from "../../book/exposure/plan.js";
import { summariseExposure } from "../../book/exposure/summary.js";
import type { Exposure, ExposureOptions } from "../../book/exposure/types.js";
import { Reconciliation } from "../../book/reconcile.js";
import { type BookOptions, settingsOf } from "../../book/settings.js";
import { checkOptions } from "../../diagnostics/checks.js";
import { type Diagnostic, tell, warning } from "../../diagnostics/diagnostic.js";
import type { Model } from "../../model/model.js";
import { collect, type FileContent, RECORD_OPTIONS, type RecordOptions } from "../source.js";
import { openTrades, yearOf } from "./read.js";

export interface ExposureFileOptions
  extends RecordOptions,
    ExposureOptions,
    Pick<BookOptions, "convention" | "holidays" | "keepGoing"> {}

/** The plan's diagnostics include the reader's, and no listener is told of them. @internal */
export async function planExposureOfFile(
  model: Model,
  source: FileContent,
  options: ExposureFileOptions,
): Promise<ExposurePlan> {
  checkExposureOptions(model, options);
  const settings = settingsOf(model, options);
  const said: Diagnostic[] = [];
  const listeners = { onNote: undefined, onWarning: undefined, onDiagnostic: (one: Diagnostic) => said.push(one) };
  const reading = { ...options, ...listeners, hasCounterparties: true };
  const file = await openTrades(source, reading, yearOf(options.date ?? model.date));
  const entries = (await collect(file.batches)).flat();
  const reconciliation = new Reconciliation(file, settings, { date: options.date ?? model.date });
  const withTerms = entries.map((entry) => ({
    ...entry,
    trade: withDefaults(entry.trade, settings),
    onValued: entry.stated && ((figures: object) => reconciliation.check(entry, { rows: [figures] })),
  }));
  const plan = planEntries(model, withTerms, options);
  const [holidays, currencies] = [new UnusedHolidays(settings), new Currencies(settings)];
  for (const entry of entries.filter(({ trade, fault }) => trade && !fault)) {
    holidays.add(entry.id, entry.trade);
    currencies.add(entry, { rows: [] });
  }
  if (currencies.codes.length > 1) {
    const mixed = `the trades are in ${currencies.codes.join(" and ")}`;
    said.push(warning("approximation", `${mixed}, but all are valued with one curve and netted with no exchange rate`));
  }
  // Its notes are about figures that only `value` prints.
  said.push(...reconciliation.findings().filter(({ severity }) => severity === "warning"));
  return { ...plan, diagnostics: [...said, ...holidays.doubts(), ...plan.diagnostics] };
}

/**
 * The `exposure` of a file of trades: a JSON list, or a CSV or xlsx table, which may have a `counterparty` column.
 *
 * @throws `EcirError` naming the id and line of each trade that is bad or cannot be taken.
 * @example
 * ```ts
 * import { createModel } from "ecir";
 * import { exposureOfFile } from "ecir/io";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
 * const book = "counterparty,type,right,start,maturity,strike,frequency\nACME,swap,payer,0,5Y,3.5%,1";
 * console.log((await exposureOfFile(model, book, { every: 12, paths: 2000 })).rows);
 * ```
 */
export async function exposureOfFile(
  model: Model,
  source: FileContent,
  options: ExposureFileOptions = {},
): Promise<Exposure> {
  checkOptions(options, [...RECORD_OPTIONS, ...EXPOSURE_OPTIONS, "convention", "holidays", "keepGoing"]);
  const plan = await planExposureOfFile(model, source, options);
  const result = summariseExposure(plan, runExposure(plan, options));
  tell(options, ...(result.diagnostics ?? []));
  return result;
}
