// The Estimate tab's work.

import { estimateFactors, type FactorEstimate } from "../../calibration/history/factors.js";
import { type Estimate, estimateModel, type RateHistory } from "../../calibration/history/one-rate.js";
import type { CurveHistory } from "../../calibration/history/panel.js";
import { diagnosticsOf } from "../../diagnostics/diagnostic.js";
import { curvesOrRate } from "../../io/market/any-history.js";
import { type CurveHistoryFileOptions, readCurveHistory } from "../../io/market/curve-history.js";
import { readHistory } from "../../io/market/history.js";
import type { FactorModelSpec, ModelSpec } from "../../model/spec.js";
import { listen, type Remarked, type Report } from "./listeners.js";

export interface EstimateRequest {
  readonly file: Blob;
  readonly reading: CurveHistoryFileOptions;
  /** By default, curves if the file holds them. */
  readonly kind?: "curves" | "rate";
  readonly factors: number;
  readonly shift?: number;
}

/** A model crosses between threads as its spec. */
export type PlainEstimate = Remarked & { readonly spec: ModelSpec | FactorModelSpec } & (
    | (Omit<FactorEstimate, "model"> & { readonly kind: "curves" })
    | (Omit<Estimate, "model"> & { readonly kind: "rate"; readonly history: RateHistory })
  );

type Read = [CurveHistory | RateHistory, Remarked["diagnostics"]];

async function readAs(kind: "curves" | "rate", { file, reading }: EstimateRequest): Promise<Read> {
  const { diagnostics, onDiagnostic } = listen();
  if (kind === "curves") return [await readCurveHistory(file, { ...reading, onDiagnostic }), diagnostics];
  const { quoteType, compounding, convention, ...ofRate } = reading;
  return [await readHistory(file, { ...ofRate, onDiagnostic }), diagnostics];
}

const readEither = (request: EstimateRequest): Promise<Read> =>
  curvesOrRate(
    () => readAs("curves", request),
    () => readAs("rate", request),
  );

export const estimateJobs = {
  async estimate(_: unknown, request: EstimateRequest, onProgress: Report): Promise<PlainEstimate> {
    const { kind, factors, shift } = request;
    const [history, ofFile] = await (kind ? readAs(kind, request) : readEither(request));
    const { model, ...found } =
      "curves" in history
        ? { kind: "curves" as const, ...estimateFactors(history, { factors, shift, onProgress }) }
        : { kind: "rate" as const, history, ...estimateModel(history, { shift }) };
    return { ...found, spec: { ...model }, diagnostics: [...ofFile, ...diagnosticsOf(found)] };
  },
};
