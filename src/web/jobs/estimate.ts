// The Estimate tab's work.

import { estimateFactors, type FactorEstimate } from "../../calibration/history/factors.js";
import { type Estimate, estimateModel, type RateHistory } from "../../calibration/history/one-rate.js";
import type { CurveHistory } from "../../calibration/history/panel.js";
import { mentionsIn } from "../../diagnostics/mentions.js";
import { type CurveHistoryFileOptions, readCurveHistory } from "../../io/market/curve-history.js";
import { readHistory } from "../../io/market/history.js";
import type { FactorModelSpec, ModelSpec } from "../../model/spec.js";
import type { Report } from "./index.js";
import { listen, type Remarks } from "./remarks.js";

export interface EstimateRequest {
  readonly file: Blob;
  readonly reading: CurveHistoryFileOptions;
  /** By default, curves if the file holds them. */
  readonly kind?: "curves" | "rate";
  readonly factors: number;
  readonly shift?: number;
}

/** A model crosses between threads as its spec. */
export type PlainEstimate = Remarks & { readonly spec: ModelSpec | FactorModelSpec } & (
    | (Omit<FactorEstimate, "model"> & { readonly kind: "curves" })
    | (Omit<Estimate, "model"> & { readonly kind: "rate"; readonly history: RateHistory })
  );

type Read = [CurveHistory | RateHistory, Remarks];

async function readAs(kind: "curves" | "rate", { file, reading }: EstimateRequest): Promise<Read> {
  const [listeners, remarks] = listen();
  if (kind === "curves") return [await readCurveHistory(file, { ...reading, ...listeners }), remarks];
  const { quoteType, compounding, convention, ...ofRate } = reading;
  return [await readHistory(file, { ...ofRate, ...listeners }), remarks];
}

const optionsIn = (error: unknown): string[] =>
  error instanceof Error ? mentionsIn(error.message).map(({ name }) => name) : [];

/** Where both readers refuse, the file is one of curves if their reader asks for an option, or the other points to it. */
async function readEither(request: EstimateRequest): Promise<Read> {
  return readAs("curves", request).catch((ofCurves) =>
    readAs("rate", request).catch((ofRate) => {
      throw optionsIn(ofCurves).length > 0 || optionsIn(ofRate).includes("factors") ? ofCurves : ofRate;
    }),
  );
}

export const estimateJobs = {
  async estimate(_: unknown, request: EstimateRequest, onProgress: Report): Promise<PlainEstimate> {
    const { kind, factors, shift } = request;
    const [history, { notes, warnings }] = await (kind ? readAs(kind, request) : readEither(request));
    const { model, ...found } =
      "curves" in history
        ? { kind: "curves" as const, ...estimateFactors(history, { factors, shift, onProgress }) }
        : { kind: "rate" as const, history, ...estimateModel(history, { shift }) };
    return { ...found, spec: { ...model }, notes, warnings: [...warnings, ...found.warnings] };
  },
};
