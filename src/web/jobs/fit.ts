// The Fit tab's work. Reading is apart from fitting, so that a change of settings does not open the files again.

import { bootstrapCurve } from "../../calibration/curve/bootstrap.js";
import { type CurveFit, fitCurve, judgeFit } from "../../calibration/curve/fit.js";
import type { MarketCurve } from "../../calibration/curve/quotes.js";
import { fitVolatility, type VolatilityFit, type VolatilityFitOptions } from "../../calibration/volatility/fit.js";
import type { MarketVolatilities } from "../../calibration/volatility/quotes.js";
import { note } from "../../diagnostics/diagnostic.js";
import { openCurveFile } from "../../io/market/curve.js";
import type { CurveFileOptions } from "../../io/market/curve-options.js";
import { readVolatilities, type VolatilityFileOptions } from "../../io/market/volatility/read.js";
import { createModel } from "../../model/model.js";
import type { FactorModelSpec, ModelSpec } from "../../model/spec.js";
import { attempt, type Outcome } from "../outcome.js";
import { listen, type Remarked, type Report } from "./listeners.js";

type Spec = ModelSpec | FactorModelSpec;

export interface CurveReading extends Remarked {
  /** Known even where the curve is not, since the user may have to pick one. */
  readonly series: readonly string[];
  readonly curve: Outcome<MarketCurve>;
}

export interface FitRequest {
  readonly curve: MarketCurve;
  readonly volatilities?: MarketVolatilities;
  readonly options: VolatilityFitOptions;
  /** A model to set beside the quotes as it is, in place of a fit. */
  readonly compared?: Spec;
}

/** A model crosses between threads as its spec. */
export type PlainFit = (Omit<CurveFit, "model"> | Omit<VolatilityFit, "model">) & {
  readonly spec: Spec;
  readonly curve: MarketCurve;
  readonly volatilities?: MarketVolatilities;
  readonly isFitted: boolean;
};

export const fitJobs = {
  async readCurve(_: unknown, { file, ...given }: CurveFileOptions & { file: Blob }): Promise<CurveReading> {
    const { diagnostics, onDiagnostic } = listen();
    const options = { ...given, onDiagnostic };
    const curves = await openCurveFile(file, options);
    const curve = attempt(() => curves.curve(options));
    const dates = curve.value ? curves.dates(given) : [];
    if (dates.length > 1)
      onDiagnostic(note("reading", `the file has ${dates.length} dates, from ${dates[0]} to ${dates.at(-1)}`));
    return { series: curves.series, curve, diagnostics };
  },

  async readVolatilities(
    _: unknown,
    { files, ...given }: VolatilityFileOptions & { files: readonly File[] },
  ): Promise<Remarked & { volatilities: MarketVolatilities }> {
    const { diagnostics, onDiagnostic } = listen();
    // Messages name a file only where there are several.
    const source = files.length === 1 ? files[0] : files.map((content) => ({ name: content.name, content }));
    return { volatilities: await readVolatilities(source, { ...given, onDiagnostic }), diagnostics };
  },

  fit(_: unknown, { curve, volatilities, options, compared }: FitRequest, onProgress: Report): PlainFit {
    const solve = (): CurveFit => {
      if (compared) return judgeFit(createModel(compared), curve, bootstrapCurve(curve));
      return volatilities ? fitVolatility(curve, volatilities, { ...options, onProgress }) : fitCurve(curve, options);
    };
    const { model, ...fit } = solve();
    return { ...fit, spec: { ...model }, curve, volatilities, isFitted: !compared };
  },
};
