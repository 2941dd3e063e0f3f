import { bondPrice } from "../../bond/price.js";
import { wholeShift } from "../../bond/span.js";
import { defaultRate } from "../../bond/state.js";
import { type Diagnostic, diagnosticsOf, placed } from "../../diagnostics/diagnostic.js";
import { createModel, factorsOf } from "../../model/model.js";
import type { ModelSpec } from "../../model/spec.js";
import { type DysonSeries, dysonSeries, type SeriesOptions, type SeriesRow } from "../../paper/series.js";
import { listen, type Remarked } from "./listeners.js";

/** The bond of several factors is the product of their own bonds, and of the shift's discount factor. */
export interface FactorSeries extends Remarked {
  readonly factors: readonly DysonSeries[];
  readonly state: readonly number[];
  readonly shiftDiscount: number;
  readonly exactPrice: number;
  /** The product, with each factor's series summed to the same order. */
  readonly rows: readonly Pick<SeriesRow, "order" | "price" | "resummedPrice" | "priceError" | "resummedError">[];
}

function oneFactor(spec: ModelSpec, options: SeriesOptions): DysonSeries & { readonly rate: number } {
  const model = createModel(spec);
  return { ...dysonSeries(model, options), rate: options.rate ?? defaultRate(model, options.at ?? 0) };
}

function severalFactors(spec: ModelSpec, options: SeriesOptions): FactorSeries {
  const model = createModel(spec);
  const { at = 0, maturity, state = factorsOf(model).map(({ x0 }) => x0) } = options;
  const { diagnostics: ofState, onDiagnostic } = listen();
  const exactPrice = bondPrice(model, { at, maturity, state, onDiagnostic }).price;
  const factors = (model.factors ?? []).map((factor, j) =>
    dysonSeries(createModel({ factors: [factor] }), { ...options, state: [state[j]] }),
  );
  const shiftDiscount = Math.exp(-wholeShift(factorsOf(model), at, maturity).integral(at, maturity));
  const rows = factors[0].rows.map(({ order }) => {
    const [price, resummedPrice] = (["price", "resummedPrice"] as const).map((column) =>
      factors.reduce((product, own) => product * own.rows[order][column], shiftDiscount),
    );
    return { order, price, resummedPrice, priceError: price - exactPrice, resummedError: resummedPrice - exactPrice };
  });
  // Each factor's series repeats the doubts about the state, but as if it were the only factor.
  const isOwn = ({ code }: Diagnostic): boolean => !ofState.some((one) => one.code === code);
  const ofFactors = factors.flatMap((own, j) =>
    diagnosticsOf(own)
      .filter(isOwn)
      .map((one) => placed(one, `factor ${j + 1}`)),
  );
  return { factors, state, shiftDiscount, exactPrice, rows, diagnostics: [...ofState, ...ofFactors] };
}

export const seriesJobs = {
  series: (spec: ModelSpec & { factors?: readonly unknown[] }, options: SeriesOptions) =>
    (spec.factors?.length ?? 1) > 1 ? severalFactors(spec, options) : oneFactor(spec, options),
};
