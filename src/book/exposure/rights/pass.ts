// One pass back over the pricing grid gives an option's value at every time and every x. It stops at each output time as
// well as at each right, and is made twice, for Richardson's extrapolation.

import { INSTANT } from "../../../dates/moment.js";
import { EcirError } from "../../../diagnostics/errors.js";
import { lastAtMost, sortedUnique } from "../../../numerics/sorted.js";
import { mainDirection } from "../../../pricing/grid/directions.js";
import { Exercise } from "../../../pricing/grid/exercise.js";
import { Lattice, type Spot } from "../../../pricing/grid/lattice.js";
import type { Stretch } from "../../../pricing/grid/mesh.js";
import { applyRegrid, applyStep, type State } from "../../../pricing/grid/operations.js";
import { giveBack } from "../../../pricing/grid/pool.js";
import { extrapolate } from "../../../pricing/grid/resolution.js";
import { stepperOf } from "../../../pricing/grid/steps.js";
import { discountTo, type Loading, worthAt } from "../../../pricing/market.js";
import type { PlanSetting } from "../plug.js";
import { meshFor } from "./reach.js";
import type { Table } from "./table.js";

/** The coarser pass, by the number of factors. The finer has twice the cells and steps, and a table has the coarser's nodes. */
const GRIDS = [
  { cells: 240, splits: 4 },
  { cells: 40, splits: 2 },
  { cells: 16, splits: 1 },
];
export const MAX_FACTORS = GRIDS.length;

/** In the tables of one trade: 120 MB, or 6,000 dates on three factors. */
const MAX_NUMBERS = 3e7;

/** In years. Within two weeks of a right's date, the cells of several factors are too wide for its kink. */
const NEAR = 0.04;

/** The times at which a pass stops: the dates of the rights, and the output times before the last of them. */
export class Halts {
  readonly times: readonly number[];
  /** By the time of a halt: the step that ends there, if its values are wanted. */
  readonly steps = new Map<number, number>([[0, 0]]);

  constructor(setting: PlanSetting, dates: readonly number[]) {
    // A grid needs some time to cross, even if the only right is today's.
    const last = dates.reduce((latest, date) => Math.max(latest, date), 2 * INSTANT);
    for (const [step, time] of setting.times.entries())
      if (setting.isValued[step] && time < last - INSTANT) this.steps.set(time, step);
    const outputs = [...this.steps.keys()];
    const isApart = (date: number): boolean => date - outputs[lastAtMost(outputs, date + INSTANT)] > INSTANT;
    this.times = sortedUnique([...outputs, ...dates.filter(isApart), last]);
  }

  /** The halt of a right. */
  at(date: number): number {
    return lastAtMost(this.times, date + INSTANT);
  }
}

/** The two smooth parts of the values, on the way back from a right's date; see surface.ts. */
interface Parts {
  date: number;
  states: State[];
}

/** The grid at a halt. Its arrays have a number for each node. */
export class Slice {
  constructor(
    private readonly spot: Spot,
    private readonly parts: Parts,
  ) {}

  /** Copies of the values or, just before a right's date, of their parts. */
  snapshot(values: Float64Array): Float64Array[] {
    const { states } = this.parts;
    return (states.length > 0 ? states : [{ values }]).map((state) => state.values.slice());
  }

  /** On a right's date, gives the values of holding on and the gains, or nothing if those two do not describe it. */
  setParts(parts: readonly Float64Array[]): void {
    this.parts.date = this.spot.time;
    this.parts.states = this.spot.origins.length > 1 ? parts.map((values) => ({ values: values.slice() })) : [];
  }

  /** Adds what some payments are worth. */
  add(flows: readonly Loading[], values: Float64Array = this.zeros()): Float64Array {
    const { lattice, origins } = this.spot;
    for (const flow of flows) {
      const decays = lattice.decays(flow.B);
      lattice.addProduct(values, worthAt(flow, origins), decays);
      for (const decay of decays) giveBack(decay);
    }
    return values;
  }

  zeros(): Float64Array {
    return new Float64Array(this.spot.lattice.size);
  }

  /** Adds a function of the factors. */
  addEach(f: (x: readonly number[]) => number, values: Float64Array): void {
    const { lattice, origins } = this.spot;
    const x = [...origins];
    for (let node = 0; node < values.length; node++) {
      for (let j = 0; j < x.length; j++) {
        const { offsets, stride } = lattice.axes[j];
        x[j] = origins[j] + offsets[Math.floor(node / stride) % lattice.nodes];
      }
      values[node] += f(x);
    }
  }

  /** Lets one side swap the values for some payments, and returns its gain from that. */
  choose(values: Float64Array, flows: readonly Loading[], side: number): Float64Array {
    const B = this.spot.origins.map((_, j) => flows.reduce((most, flow) => Math.max(most, flow.B[j]), 0));
    // The exercise turns the payoffs into the gains.
    const payoffs = this.add(flows);
    new Exercise(values, payoffs, side, this.spot.lattice.nodes, mainDirection(this.spot, B));
    return payoffs;
  }
}

/** Does to the values what happens at a halt, and returns the arrays to keep as tables. It may not change those later. */
export type Visit = (halt: number, values: Float64Array, slice: Slice) => Float64Array[];

/** Every other node along each axis, or every node if `skip` is 1. */
function thinned(values: Float64Array, { axes, nodes }: Lattice, skip: number): Float32Array {
  const kept = (nodes - 1) / skip + 1;
  const out = new Float32Array(kept ** axes.length);
  for (let line = 0; line < out.length / kept; line++) {
    const start = skip * nodes * ((line % kept) + nodes * Math.floor(line / kept));
    for (let i = 0; i < kept; i++) out[line * kept + i] = values[start + skip * i];
  }
  return out;
}

/** The tables of each halt, from a pass whose cells and steps are split `fineness` ways. */
function passBack({ market }: PlanSetting, mesh: Stretch[], halts: Halts, visit: Visit, fineness: number): Table[][] {
  const { cells, splits: coarseSplits } = GRIDS[market.factors.length - 1];
  const splits = coarseSplits * fineness;
  const steppers = market.factors.map((factor) => stepperOf(factor, halts.times[halts.times.length - 1]));
  const state = { values: new Float64Array((cells * fineness + 1) ** steppers.length) };
  const parts: Parts = { date: 0, states: [] };
  const tables: Table[][] = [];
  let halt = halts.times.length - 1;
  let later: Lattice | undefined;
  for (const stretch of mesh.toReversed()) {
    const { times, areas, ranges, isDaily } = stretch;
    const lattice = new Lattice(stretch, cells * fineness);
    for (const [j, next] of later?.axes.entries() ?? []) {
      const { offsets, stride, range } = lattice.axes[j];
      const gap = range.origins[times.length - 1] - next.range.origins[0];
      const interpolation = next.interpolation(offsets, gap);
      for (const one of [state, ...parts.states]) applyRegrid(one, interpolation, stride, undefined);
    }
    later = lattice;
    const steps = steppers.map((stepper, j) => stepper(times, ranges[j], splits, isDaily));
    // The equation leaves out the shift and the origins.
    const leftOut = times.map((time, i) => areas[i] + discountTo(market, time).shiftArea);
    for (let i = times.length - 1; i >= 0; i--) {
      if (times[i] === halts.times[halt]) {
        const origins = ranges.map((range) => range.origins[i]);
        const axes = ranges.map(({ scale, low, high }, j) => ({
          origin: origins[j],
          scale,
          low,
          step: (high - low) / cells,
        }));
        const kept = visit(halt, state.values, new Slice({ lattice, time: times[i], origins }, parts));
        tables[halt--] = kept.map((values) => ({ axes, nodes: cells + 1, values: thinned(values, lattice, fineness) }));
      }
      if (!(parts.date - halts.times[halt] < NEAR)) parts.states = [];
      if (i === 0) break;
      const discount = Math.exp(leftOut[i - 1] - leftOut[i]);
      for (const one of [state, ...parts.states]) {
        for (const [j, axis] of lattice.axes.entries())
          for (let k = i * splits - 1; k >= (i - 1) * splits; k--) applyStep(one, j, axis, steps[j][k], undefined);
        const { values } = one;
        for (let node = 0; node < values.length; node++) values[node] *= discount;
      }
    }
  }
  return tables;
}

/** For each halt, the tables of what `visit` returns there. */
export function tabulate(setting: PlanSetting, halts: Halts, visit: Visit): Table[][] {
  const { length } = setting.market.factors;
  const most = Math.floor(MAX_NUMBERS / (GRIDS[length - 1].cells + 1) ** length);
  if (halts.times.length > most) {
    const need = `its options need tables at ${halts.times.length} times, and the most is ${most}`;
    throw new EcirError("unsupported", `${need}; ask for fewer output times`);
  }
  const mesh = meshFor(setting, halts.times.slice(1));
  const [tables, finer] = [1, 2].map((fineness) => passBack(setting, mesh, halts, visit, fineness));
  for (const [halt, own] of tables.entries()) {
    for (const [n, { values }] of own.entries()) {
      const fine = finer[halt][n].values;
      for (let node = 0; node < values.length; node++) values[node] = extrapolate(values[node], fine[node]);
    }
  }
  return tables;
}
