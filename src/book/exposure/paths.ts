// Each counterparty's value and payments along a block of paths.

import { type Block, runBlock } from "../../simulation/block.js";
import { Bridge } from "./bridge.js";
import { lateness } from "./deposits.js";
import type { NettingSet, OptionPlan, PathPlan } from "./layout.js";
import type { PathStep, RightsOnPaths } from "./plug.js";
import { startRights } from "./rights/index.js";
import { addMultiple, addProduct, StreamPaths } from "./stream-paths.js";

/** A trade or a netting set on each path, after a step. */
export class Position {
  /** At the end of the step, and at the valuation before. */
  value: Float64Array;
  previous: Float64Array;
  /** In the step: not discounted, and as `Exposed` describes. Each is kept only if it is needed. */
  readonly payments: Float64Array;
  readonly early: Float64Array;
  readonly late: Float64Array;

  constructor(lanes: number) {
    const rows = Array.from({ length: 5 }, () => new Float64Array(lanes));
    [this.value, this.previous, this.payments, this.early, this.late] = rows;
  }

  clear(isValued: boolean): void {
    if (isValued) [this.value, this.previous] = [this.previous, this.value];
    for (const row of [this.payments, this.early, this.late]) row.fill(0);
  }
}

class OptionPosition extends Position {
  readonly rights: RightsOnPaths;

  constructor(
    readonly plan: OptionPlan,
    lanes: number,
  ) {
    super(lanes);
    this.rights = startRights(plan.rights, lanes);
  }
}

export class SetPosition extends Position {
  readonly options: readonly OptionPosition[];
  /** The discounted payments so far. */
  readonly paid: Float64Array;
  /** The part of `value` that options have gained by their spreads, which the self-test leaves out. */
  readonly accretion: Float64Array;

  constructor(
    readonly plan: NettingSet,
    lanes: number,
  ) {
    super(lanes);
    this.options = plan.options.map((option) => new OptionPosition(option, lanes));
    [this.paid, this.accretion] = [new Float64Array(lanes), new Float64Array(lanes)];
  }
}

class BookPaths {
  readonly paths: StreamPaths;
  readonly sets: readonly SetPosition[];
  private readonly times: readonly number[];
  private readonly scratch: Float64Array;
  private readonly streamValues: Float64Array[] = [];

  constructor(
    private readonly plan: PathPlan,
    private readonly block: Block,
    private readonly listsPayments: boolean,
  ) {
    this.paths = new StreamPaths(plan.simulation, plan.streams, block.lanes);
    this.sets = plan.sets.map((set) => new SetPosition(set, block.lanes));
    this.times = plan.simulation.stops.map(({ time }) => time);
    this.scratch = new Float64Array(block.lanes);
  }

  advance(step: number): void {
    const { plan, paths } = this;
    paths.advance(step);
    const from = step === 0 ? paths.to : paths.from;
    const bridge = plan.bridge && new Bridge(plan.simulation, plan.bridge, this.block, step, from, paths.to);
    for (const [stream, set] of this.sets.entries()) {
      const { paid, early, late } = plan.streams.steps[stream][step];
      set.clear(plan.isValued[step]);
      set.accretion.fill(0);
      if (plan.isValued[step]) paths.value(stream, set.value);
      if (this.listsPayments) paths.payments(stream, set.payments);
      paths.addForm(paid, set.paid);
      if (set.plan.losses) {
        paths.addForm(early, set.early);
        paths.addForm(late, set.late);
      }
      if (bridge) for (const option of set.options) this.advanceOption(set, option, bridge);
    }
  }

  private advanceOption(set: SetPosition, option: OptionPosition, bridge: Bridge): void {
    const { notional, spread } = option.plan;
    const step = this.stepFor(set, option, bridge);
    const isValued = this.plan.isValued[step.index];
    option.clear(isValued);
    option.rights.advance(step);
    if (this.listsPayments) addMultiple(set.payments, 1, option.payments);
    if (set.plan.losses) {
      addMultiple(set.early, 1, option.early);
      addMultiple(set.late, 1, option.late);
    }
    if (!isValued) return;
    const growth = Math.exp(spread * step.to.time);
    option.rights.value(step, this.scratch.fill(0));
    addMultiple(option.value.fill(0), notional * growth, this.scratch);
    addMultiple(set.value, 1, option.value);
    if (spread !== 0) addMultiple(set.accretion, notional * (growth - 1), this.scratch);
  }

  private stepFor(set: SetPosition, option: OptionPosition, bridge: Bridge): PathStep {
    const { paths, scratch, streamValues, listsPayments } = this;
    const { notional, spread } = option.plan;
    const { step: index, to, lanes } = paths;
    return {
      index,
      from: index === 0 ? to : paths.from,
      to,
      at: (time) => bridge.at(time),
      valueOf(stream) {
        streamValues[stream] ??= new Float64Array(lanes);
        const value = paths.value(stream, streamValues[stream]);
        const shrink = Math.exp(-spread * to.time);
        if (spread !== 0) for (let lane = 0; lane < lanes; lane++) value[lane] *= shrink;
        return value;
      },
      payStream: (stream, held) => {
        const { paid, early, late } = this.plan.streams.steps[stream][index];
        if (paid.entries.length === 0) return;
        addProduct(set.paid, notional, held, paths.addForm(paid, scratch.fill(0)));
        if (listsPayments) addProduct(option.payments, notional, held, paths.payments(stream, scratch));
        if (!set.plan.losses) return;
        addProduct(option.early, notional, held, paths.addForm(early, scratch.fill(0)));
        addProduct(option.late, notional, held, paths.addForm(late, scratch.fill(0)));
      },
      pay: (time, amounts) => {
        const { discount } = bridge.at(time);
        const [scale, late] = [notional * Math.exp(spread * time), lateness(this.times, index, time)];
        addProduct(set.paid, notional, amounts, discount);
        if (listsPayments) addMultiple(option.payments, scale, amounts);
        if (set.plan.losses)
          addProduct(late < 0 ? option.early : option.late, scale * Math.abs(late), amounts, discount);
      },
    };
  }
}

/** Calls `observe` after each step, from step 0, which is time 0 alone. */
export function followBook(
  plan: PathPlan,
  block: Block,
  listsPayments: boolean,
  observe: (paths: StreamPaths, sets: readonly SetPosition[]) => void,
): void {
  const book = new BookPaths(plan, block, listsPayments);
  runBlock(plan.simulation, block, (step) => {
    book.advance(step);
    observe(book.paths, book.sets);
  });
}

/**
 * Each counterparty's value, and its payments since the output time before, neither discounted. A number is at
 * (counterparty · times + time) · lanes + lane.
 */
export function exposurePaths(plan: PathPlan, block: Block): { values: Float64Array; payments: Float64Array } {
  const { times, every } = plan;
  const { lanes } = block;
  const values = new Float64Array(plan.sets.length * times.length * lanes);
  const payments = new Float64Array(values.length);
  followBook(plan, block, true, ({ step }, sets) => {
    for (const [n, set] of sets.entries()) {
      const at = (n * times.length + Math.ceil(step / every)) * lanes;
      addMultiple(payments.subarray(at, at + lanes), 1, set.payments);
      if (step % every === 0) values.set(set.value, at);
    }
  });
  return { values, payments };
}
