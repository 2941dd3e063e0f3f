// The Credit tab's work.

import { fitCredit } from "../../calibration/credit/fit.js";
import type { CreditFitOptions, CreditRow } from "../../calibration/credit/types.js";
import { diagnosticsOf } from "../../diagnostics/diagnostic.js";
import { formatCredit } from "../../io/credit-file.js";
import { type CreditFileOptions, readCreditQuotes } from "../../io/market/credit/read.js";
import { readCreditVolatilities } from "../../io/market/credit/volatilities.js";
import { readSpec } from "../../io/model-file.js";
import { createModel } from "../../model/model.js";
import type { ModelSpec } from "../../model/spec.js";
import { readBeside } from "./beside.js";
import { listen, type Remarked, type Report } from "./listeners.js";

export interface CreditRequest extends Pick<CreditFitOptions, "kappa" | "sigma" | "recovery" | "keepGoing"> {
  readonly file: Blob;
  readonly reading: CreditFileOptions;
  readonly volatilities?: File;
  readonly base?: File;
}

export interface PlainCreditFit extends Remarked {
  /** The issuers cross between threads as their credit file. */
  readonly text: string;
  readonly rows: readonly CreditRow[];
}

export const creditJobs = {
  async credit(spec: ModelSpec, request: CreditRequest, onProgress: Report): Promise<PlainCreditFit> {
    const { file, reading, volatilities, base, ...given } = request;
    const { diagnostics, onDiagnostic } = listen();
    const told = { ...reading, onDiagnostic };
    const quotes = await readCreditQuotes(file, { ...told, modelDate: spec.date });
    const fit = fitCredit(createModel(spec), quotes, {
      ...given,
      volatilities: await readBeside(volatilities, told, readCreditVolatilities),
      base: await readBeside(base, told, (own) => readSpec(own, { onDiagnostic })),
      onProgress,
    });
    return { text: formatCredit(fit.credit), rows: fit.rows, diagnostics: [...diagnostics, ...diagnosticsOf(fit)] };
  },
};
