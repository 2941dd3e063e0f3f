/** Values at given times, flat beyond both ends. */
export interface CoefficientTable {
  /** In years, strictly increasing. */
  readonly times: readonly number[];
  readonly values: readonly number[];
  /** With `step`, `values[i]` holds from `times[i]` on. */
  readonly interpolation: "step" | "linear";
}

/**
 * A function of time: a number, a formula in `t`, a table, or a pure function. A function can only be sampled, so a
 * feature of one that is narrower than a day may be missed; formulas and tables have no such limit.
 */
export type Coefficient = number | string | CoefficientTable | ((t: number) => number);

/** The shift that makes the model return a given curve: φ(t) = forwards(t) − (the forward rate of x, from x0). */
export interface FittedShift {
  /** Instantaneous forward rates at time 0, continuously compounded. */
  readonly forwards: Coefficient;
  /** The value of x at time 0. The model returns the curve when `r0` is `forwards` at time 0. */
  readonly x0: number;
  /** The level that the fit aimed the shift at. It changes no price; a later fit from this model aims there too. */
  readonly target?: number;
}

/** The paper's form: x is a sum of `dimension` squares of dX = −k X dt + sigma dW. */
export interface OrnsteinUhlenbeckForm {
  readonly k: Coefficient;
  readonly sigma: Coefficient;
  readonly dimension: Coefficient;
}

/**
 * The model dx = (a − κx) dt + σ√x dW, r = x + φ, as it stands in a model file. Give `kappa`, `sigma` and exactly
 * one of `theta`, `drift` and `dimension`; or `ou` in place of them all.
 */
export interface ModelSpec {
  /** Where an editor finds the JSON Schema. */
  readonly $schema?: string;
  /** 2 only in the spread of a model that has `factors`. */
  readonly version?: 1 | 2;
  /** Free text. */
  readonly description?: string;
  /** The calendar date of time 0, as YYYY-MM-DD. */
  readonly date?: string;
  /** The short rate at time 0, shift included. */
  readonly r0: number;
  /** The mean reversion κ. */
  readonly kappa?: Coefficient;
  /** The level θ; the drift is κθ. */
  readonly theta?: Coefficient;
  /** The drift a. */
  readonly drift?: Coefficient;
  /** The dimension 4a/σ². */
  readonly dimension?: Coefficient;
  /** The volatility σ. */
  readonly sigma?: Coefficient;
  readonly ou?: OrnsteinUhlenbeckForm;
  /** The shift φ; 0 by default. */
  readonly shift?: Coefficient | FittedShift;
  /** The values that a fit used for want of any other. Each counts only while its coefficient still has that value. */
  readonly defaults?: { readonly kappa?: number; readonly sigma?: number };
}

/** κ and the drift under the real-world measure. What is left out is as under the pricing measure, and so is σ. */
export type RealWorldSpec = Pick<ModelSpec, "kappa" | "theta" | "drift" | "dimension">;

/** One process dx = (a − κx) dt + σ√x dW. Give exactly one of `theta`, `drift` and `dimension`. */
export interface FactorSpec extends RealWorldSpec {
  /** x at time 0. */
  readonly x0: number;
  readonly kappa: Coefficient;
  readonly sigma: Coefficient;
  readonly realWorld?: RealWorldSpec;
  /** As in {@link ModelSpec}. */
  readonly defaults?: ModelSpec["defaults"];
}

/** The model r = x₁ + … + xₙ + φ of independent factors, as it stands in a model file. */
export interface FactorModelSpec extends Pick<ModelSpec, "$schema" | "description" | "date"> {
  /** A file with `realWorldCorrelation` says 3, which is read as 2. */
  readonly version?: 2;
  /** 1 to 10. */
  readonly factors: readonly FactorSpec[];
  /** The shift φ; 0 by default. A fitted one starts from the factors' own `x0`. */
  readonly shift?: Coefficient | Omit<FittedShift, "x0">;
  /** The correlation of the factors' shocks in real-world paths, with a row for each factor. It changes no price. */
  readonly realWorldCorrelation?: readonly (readonly number[])[];
}
