// Payments that only some paths get, or that each gets in its own amount.

import { type Loading, loadingOf } from "../../../pricing/market.js";
import type { Payment } from "../../../trades/contract.js";
import { stepOf } from "../dates.js";
import type { PathStep, PlanSetting } from "../plug.js";

/** A fixed payment, and its loading at each output step from that on which it can first be held. */
interface Sum {
  readonly time: number;
  readonly amount: number;
  readonly step: number;
  readonly loadings: ReadonlyMap<number, Loading>;
}

/** Some payments, and the step of the last. They are a stream of the engine's, or a few `sums`. */
export interface Stream {
  readonly id?: number;
  readonly sums: readonly Sum[];
  readonly lastStep: number;
}

export function streamOf(setting: PlanSetting, payments: readonly Payment[]): Stream | undefined {
  if (payments.length === 0) return undefined;
  const last = payments.reduce((latest, { time }) => Math.max(latest, time), 0);
  return { id: setting.addStream(payments), sums: [], lastStep: stepOf(setting.times, last) };
}

/** For what is owed only briefly, from `firstStep`. The engine keeps a stream at every step, and a bond may have thousands of these. */
export function debtOf(setting: PlanSetting, payments: readonly Payment[], firstStep: number): Stream | undefined {
  if (payments.length === 0 || payments.some(({ growth }) => growth)) return streamOf(setting, payments);
  const { market, times, isValued } = setting;
  const sums = payments.map((payment): Sum => {
    const step = Math.max(firstStep, stepOf(times, payment.time));
    const loadings = new Map<number, Loading>();
    for (let n = firstStep; n < step; n++) if (isValued[n]) loadings.set(n, loadingOf(market, times[n], payment));
    return { time: payment.time, amount: payment.amount, step, loadings };
  });
  return { sums, lastStep: Math.max(...sums.map(({ step }) => step)) };
}

function addWorth(
  { weight, B }: Loading,
  factors: readonly Float64Array[],
  held: Float64Array,
  out: Float64Array,
): void {
  for (let lane = 0; lane < held.length; lane++) {
    if (held[lane] === 0) continue;
    let exponent = 0;
    for (let j = 0; j < B.length; j++) exponent += B[j] * factors[j][lane];
    out[lane] += held[lane] * weight * Math.exp(-exponent);
  }
}

/** What the paths of a block hold. A stream is forgotten once it is paid. */
export class Holdings {
  private open: { readonly stream: Stream; readonly held: Float64Array }[] = [];

  /** `held` is kept, and may change from step to step. */
  add(stream: Stream | undefined, held: Float64Array): void {
    if (stream) this.open.push({ stream, held });
  }

  pay(step: PathStep): void {
    if (this.open.length === 0) return;
    for (const { stream, held } of this.open) {
      if (stream.id !== undefined) step.payStream(stream.id, held);
      for (const { time, amount, step: due } of stream.sums) {
        if (due !== step.index) continue;
        const amounts = held.map((share) => share * amount);
        step.pay(time, amounts);
      }
    }
    this.open = this.open.filter(({ stream }) => stream.lastStep > step.index);
  }

  addValue(step: PathStep, out: Float64Array): void {
    for (const { stream, held } of this.open) {
      for (const { loadings } of stream.sums) {
        const loading = loadings.get(step.index);
        if (loading) addWorth(loading, step.to.factors, held, out);
      }
      if (stream.id === undefined) continue;
      const values = step.valueOf(stream.id);
      for (let lane = 0; lane < held.length; lane++) out[lane] += held[lane] * values[lane];
    }
  }
}
