// A plan is plain data, so that a worker can follow it even where the model holds functions.

import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Plan } from "../../simulation/plan.js";
import type { BridgePlan } from "./bridge.js";
import type { Holding } from "./deposits.js";
import type { Scale } from "./quantiles.js";
import type { RightsPlan } from "./rights/index.js";
import type { StreamParts, StreamPlan } from "./streams.js";

export interface OptionPlan {
  readonly rights: RightsPlan;
  readonly notional: number;
  readonly spread: number;
}

/** One counterparty's trades. Its plain ones are the stream of the same number. */
export interface NettingSet {
  readonly options: readonly OptionPlan[];
  /** At each output time, the exact mean of the discounted value and payments. */
  readonly expected: readonly number[];
  /** How far the method alone may miss that. */
  readonly tolerance: number;
  /** With a credit: for each step, the chance of default in it times the share that is lost. */
  readonly losses?: readonly number[];
}

/** All that is needed to value the book on a block of paths. */
export interface PathPlan {
  /** It has a stop at every step. */
  readonly simulation: Plan;
  readonly counterparties: readonly string[];
  /** Of the output, which comes after each `every` steps. */
  readonly times: readonly number[];
  readonly every: number;
  readonly isValued: readonly boolean[];
  readonly sets: readonly NettingSet[];
  readonly streams: StreamPlan;
  /** Set if any trade has options. */
  readonly bridge?: BridgePlan;
}

/** A trade in its netting set: plain, or the set's option of this number. */
export interface Member {
  readonly id: string;
  readonly set: number;
  readonly part: Holding | number;
}

export interface ExposurePlan extends PathPlan {
  readonly confidence: number;
  /** For each row, by counterparty and then by time. */
  readonly scales: readonly Scale[];
  /** Set if any counterparty has a `cva`. */
  readonly shares?: StreamParts & { readonly members: readonly Member[] };
  readonly diagnostics: readonly Diagnostic[];
}
