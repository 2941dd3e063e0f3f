import type { Diagnosed } from "../../diagnostics/diagnostic.js";
import type { ValueOptions } from "../../pricing/value.js";
import type { SimulationOptions } from "../../simulation/options.js";
import type { ProgressOptions } from "../../simulation/simulate.js";

/** Paths start at time 0, from the model's own state. */
export interface ExposureOptions
  extends Omit<SimulationOptions, "horizon" | "at" | "rate" | "state">,
    Pick<ValueOptions, "date" | "fixings" | "credit" | "tolerance">,
    ProgressOptions {
  /** The last time, in years. By default it is the last payment, rounded up to a month. */
  readonly horizon?: number;
  /** The quantile that `pfe` is; 0.95 by default. */
  readonly confidence?: number;
}

/** At a time, a payment due has been made and a right has been used or passed over. */
export interface ExposureRow {
  /** Empty for the trades that have none. */
  readonly counterparty: string;
  readonly time: number;
  /** This and the quantiles are of the value then, not discounted. */
  readonly meanValue: number;
  readonly valueP5: number;
  readonly valueP50: number;
  readonly valueP95: number;
  /** The quantile at `confidence` of the value's positive part. */
  readonly pfe: number;
  /** The discounted mean of the value. The real-world measure has none of the figures from here on. */
  readonly discountedValue?: number;
  /** Likewise of its positive part. */
  readonly epe?: number;
  /** Likewise of minus its negative part. */
  readonly ene?: number;
  /** Of `epe`. */
  readonly standardError?: number;
  /** With `credit`: today's worth of the loss expected up to this time. */
  readonly cva?: number;
  readonly cvaStandardError?: number;
}

/** A trade's part of its counterparty's `cva` at the horizon. It is negative if the trade offsets the others. */
export interface ExposureShare {
  /** The trade's id, or its number from 1 if it has none. */
  readonly id: string;
  readonly counterparty: string;
  readonly cva: number;
}

export interface Exposure extends Diagnosed {
  /** By counterparty, in the order of the book, and then by time. */
  readonly rows: readonly ExposureRow[];
  /** With `credit`. */
  readonly shares?: readonly ExposureShare[];
}
