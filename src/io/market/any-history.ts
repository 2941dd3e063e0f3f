import type { RateHistory } from "../../calibration/history/one-rate.js";
import type { CurveHistory } from "../../calibration/history/panel.js";
import { type Diagnostic, note, tell } from "../../diagnostics/diagnostic.js";
import { EcirError } from "../../diagnostics/errors.js";
import { type FileContent, wholeFile } from "../source.js";
import { type CurveHistoryFileOptions, readCurveHistory } from "./curve-history.js";
import { readHistory } from "./history.js";

const optionsIn = (error: unknown): string[] =>
  error instanceof EcirError ? error.options.map(({ name }) => name) : [];

/**
 * Tries a file as curves, and then as one rate. If both fail, the first error is the useful one when it asks for an
 * option, or when the second says that the file holds curves.
 */
export function curvesOrRate<T>(asCurves: () => Promise<T>, asRate: () => Promise<T>): Promise<T> {
  return asCurves().catch((ofCurves) =>
    asRate().catch((ofRate) => {
      throw optionsIn(ofCurves).length > 0 || optionsIn(ofRate).includes("factors") ? ofCurves : ofRate;
    }),
  );
}

/** The history to put beside a scenario set. Only the reading that succeeds has its say. */
export async function readAnyHistory(
  source: FileContent,
  options: CurveHistoryFileOptions,
): Promise<CurveHistory | RateHistory> {
  const bytes = await wholeFile(source);
  const { quoteType, compounding, convention, ...ofRate } = options;
  const said: Diagnostic[] = [];
  const onDiagnostic = (one: Diagnostic): void => void said.push(one);
  const history = await curvesOrRate<CurveHistory | RateHistory>(
    () => readCurveHistory(bytes, { ...options, onDiagnostic }),
    () => {
      said.length = 0;
      return readHistory(bytes, { ...ofRate, onDiagnostic });
    },
  );
  tell(options, ...said);
  if ("rates" in history)
    tell(options, note("assumed", "the history is of one rate, so it is put beside the short rate"));
  return history;
}
