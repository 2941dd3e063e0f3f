// Payments that only some paths get, or that each gets in its own amount.

import type { Payment } from "../../../trades/contract.js";
import type { PathStep, PlanSetting } from "../plug.js";
import { stepOf } from "./pass.js";

/** A stream of the engine's, and the step of its last payment. */
export interface Stream {
  readonly id: number;
  readonly lastStep: number;
}

export function streamOf(setting: PlanSetting, payments: readonly Payment[]): Stream | undefined {
  if (payments.length === 0) return undefined;
  const last = payments.reduce((latest, { time }) => Math.max(latest, time), 0);
  return { id: setting.addStream(payments), lastStep: stepOf(setting, last) };
}

/** What the paths of a block hold. A stream is forgotten once it is paid. */
export class Holdings {
  private open: { readonly stream: Stream; readonly held: Float64Array }[] = [];

  /** `held` is kept, and may change from step to step. */
  add(stream: Stream | undefined, held: Float64Array): void {
    if (stream) this.open.push({ stream, held });
  }

  pay(step: PathStep): void {
    for (const { stream, held } of this.open) step.payStream(stream.id, held);
    this.open = this.open.filter(({ stream }) => stream.lastStep > step.index);
  }

  addValue(step: PathStep, out: Float64Array): void {
    for (const { stream, held } of this.open) {
      const values = step.valueOf(stream.id);
      for (let lane = 0; lane < held.length; lane++) out[lane] += held[lane] * values[lane];
    }
  }
}
