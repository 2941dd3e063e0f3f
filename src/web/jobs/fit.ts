// The Fit tab's work. Reading is apart from fitting, so that a change of settings does not open the files again.

import { bootstrapCurve } from "../../calibration/curve/bootstrap.js";
import { type CurveFit, fitCurve, judgeFit } from "../../calibration/curve/fit.js";
import type { MarketCurve } from "../../calibration/curve/quotes.js";
import { fitVolatility, type VolatilityFit, type VolatilityFitOptions } from "../../calibration/volatility/fit.js";
import type { MarketVolatilities } from "../../calibration/volatility/quotes.js";
import { openCurveFile } from "../../io/market/curve.js";
import type { CurveFileOptions } from "../../io/market/curve-options.js";
import { readVolatilities, type VolatilityFileOptions } from "../../io/market/volatility/read.js";
import { createModel } from "../../model/model.js";
import type { FactorModelSpec, ModelSpec } from "../../model/spec.js";
import { tenorText } from "../cells.js";
import { attempt, type Outcome } from "../outcome.js";
import type { Report } from "./index.js";
import { listen, type Remarks } from "./remarks.js";

type Spec = ModelSpec | FactorModelSpec;

export interface CurveReading extends Remarks {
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

/** The reader's note ends with the curve's span in years, as in "0.0833 to 30 years". */
function withTenors(note: string, curve: MarketCurve | undefined): string {
  const maturities = curve?.quotes.map(({ maturity }) => maturity).sort((a, b) => a - b);
  if (!maturities) return note;
  const [first, last] = [maturities[0], maturities[maturities.length - 1]].map(tenorText);
  return note.replace(/, [\d.]+ to [\d.]+ years$/, `, ${first} to ${last}`);
}

export const fitJobs = {
  async readCurve(_: unknown, { file, ...given }: CurveFileOptions & { file: Blob }): Promise<CurveReading> {
    const [listeners, { notes, warnings }] = listen();
    const options = { ...given, ...listeners };
    const curves = await openCurveFile(file, options);
    const curve = attempt(() => curves.curve(options));
    const dates = curve.value ? curves.dates(given) : [];
    const span = dates.length > 1 ? [`the file has ${dates.length} dates, from ${dates[0]} to ${dates.at(-1)}`] : [];
    const worded = notes.map((note) => withTenors(note, curve.value));
    return { series: curves.series, curve, notes: [...worded, ...span], warnings };
  },

  async readVolatilities(
    _: unknown,
    { file, ...given }: VolatilityFileOptions & { file: Blob },
  ): Promise<Remarks & { volatilities: MarketVolatilities }> {
    const [listeners, remarks] = listen();
    return { volatilities: await readVolatilities(file, { ...given, ...listeners }), ...remarks };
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
