// How a contract with options plugs into the engine. It is given at its spread and per unit of notional, and the
// engine scales what it reports. Every array has a number for each path of the block, and is only lent for the call.

import type { Dynamics } from "../../model/model.js";
import type { Market } from "../../pricing/market.js";
import type { Payment } from "../../trades/contract.js";

export interface PlanSetting {
  readonly market: Market;
  /** How each factor moves, if the measure is the real-world one. */
  readonly motions?: readonly Dynamics[];
  /** The edges of the steps, from 0. Step n ends at `times[n]`. */
  readonly times: readonly number[];
  /** Whether values are wanted at each of `times`. */
  readonly isValued: readonly boolean[];
  /** For each factor, an x that hardly any path passes by the horizon. */
  readonly highest: readonly number[];
  /** Has the engine follow these payments, fixed or floating, and returns their number for a {@link PathStep}. */
  addStream(payments: readonly Payment[]): number;
}

export interface PathPoint {
  readonly time: number;
  /** Each factor's x. */
  readonly factors: readonly Float64Array[];
  /** exp(−∫r) from time 0, with the shift. */
  readonly discount: Float64Array;
}

/** It covers the dates after `from.time` + INSTANT, up to `to.time` + INSTANT. Step 0 is time 0 alone. */
export interface PathStep {
  readonly index: number;
  readonly from: PathPoint;
  readonly to: PathPoint;
  /** On a bridge between the ends, which is the same whoever asks, and in any order. */
  at(time: number): PathPoint;
  /** What a stream's later payments are worth at `to`, with its running periods. Only where `isValued`. */
  valueOf(stream: number): Float64Array;
  /** Adds a stream's payments in this step to the trade's, each path's times its number in `held`. */
  payStream(stream: number, held: ArrayLike<number>): void;
  /** Adds a payment to the trade's. The engine discounts it. `time` is in this step. */
  pay(time: number, amounts: ArrayLike<number>): void;
}

/** One trade on one block of paths. It keeps each path's exercise. */
export interface RightsOnPaths {
  /** Called for each step in turn, from 0. Uses the rights that fall in it, and reports its payments. */
  advance(step: PathStep): void;
  /** Called after `advance`, where `isValued`. Fills `out` with the value at `step.to`, not discounted. */
  value(step: PathStep, out: Float64Array): void;
}
