// The values on the grid are worth today what they are worth on their date, times exp(−∫(φ + origin)) up to it. So
// steps need no discount of their own, and a spread only scales each payment.

import { discountTo, loadingOf, type Market, worthAt } from "../market.js";
import type { Interpolation } from "./axis.js";
import { mainDirection, mixedDirections } from "./directions.js";
import type { ExerciseDate, Flow } from "./events.js";
import { Lattice } from "./lattice.js";
import { buildMesh, type Stretch } from "./mesh.js";
import { applyDate, applyRegrid, applyStep, type Operation, type Placed, type State } from "./operations.js";
import { type Resolution, resolutionOf } from "./resolution.js";
import { lineOf } from "./simd/line.js";
import { type Stepper, stepperOf, type TimeStep } from "./steps.js";

/** Below this level a cell is wider than the move of a day, and daily rights are not resolved. */
const DAILY_LEVEL = 2;

/** Nodes along all axes and stretches of a level, up to which its lattices are kept for the next solve: about 15 MB. */
const MAX_KEPT_NODES = 2e5;

/** A stretch on one level. */
interface Layer {
  readonly lattice: Lattice;
  /** By factor, from the next stretch's lattice. Made when first needed. */
  interpolations?: readonly Interpolation[];
}

/** Takes values back through the exercise dates after time 0. Each level halves the steps in x and in time. */
export class Solver {
  readonly resolution: Resolution;
  readonly mesh: readonly Stretch[];
  /** The coarsest level from which to extrapolate. */
  readonly firstLevel: number;
  private readonly dates: ReadonlyMap<number, ExerciseDate>;
  private readonly steppers: readonly Stepper[];
  /** By stretch and factor: the B of the last payment, which says how fast values change along each axis. */
  private readonly loadings: readonly (readonly number[])[];
  /** By stretch and number of splits, and then by factor. */
  private readonly steps = new Map<string, TimeStep[][]>();
  /** By level, and then by stretch. */
  private readonly layers: Layer[][] = [];
  /** By level, spread and steps a day. */
  private readonly values = new Map<string, number>();

  constructor(
    readonly market: Market,
    dates: readonly ExerciseDate[],
  ) {
    this.resolution = resolutionOf(market);
    const times = dates.map(({ time }) => time).filter((time) => time > 0);
    this.dates = new Map(dates.map((date) => [date.time, date]));
    this.mesh = buildMesh(market, times);
    const isDaily = market.factors.length === 1 && this.mesh.some(({ isDaily }) => isDaily);
    this.firstLevel = isDaily ? DAILY_LEVEL : 0;
    this.steppers = market.factors.map((factor) => stepperOf(factor, times.at(-1) ?? 0));
    const { kept, choices } = dates[dates.length - 1];
    const maturity = [kept, ...choices.map(({ flows }) => flows)]
      .flat()
      .reduce((most, { payment }) => Math.max(most, payment.time), 0);
    this.loadings = this.mesh.map(({ times, ranges }) => {
      if (ranges.length === 1) return [1];
      return loadingOf(market, times[0], { time: Math.max(maturity, times[times.length - 1]), amount: 1 }).B;
    });
  }

  latticeAt(stretch: number, level: number): Lattice {
    return this.layerAt(stretch, level).lattice;
  }

  private layerAt(stretch: number, level: number): Layer {
    const cells = this.resolution.cells << level;
    this.layers[level] ??= [];
    const known = this.layers[level][stretch];
    if (known) return known;
    // A level that is too large keeps just the last layer, which the stretch before it needs.
    if (cells * this.mesh.length * this.market.factors.length > MAX_KEPT_NODES) this.layers[level] = [];
    const layer = { lattice: new Lattice(this.mesh[stretch], cells) };
    this.layers[level][stretch] = layer;
    return layer;
  }

  /** Takes the state from the lattice of stretch n + 1, if there is one, to that of stretch n, which it returns. */
  private enter(n: number, level: number, state: State, tape: Operation[] | undefined): Lattice {
    if (n + 1 === this.mesh.length) return this.latticeAt(n, level);
    const later = this.latticeAt(n + 1, level);
    const layer = this.layerAt(n, level);
    const { axes } = layer.lattice;
    layer.interpolations ??= axes.map(({ offsets, range: { origins } }, j) =>
      later.axes[j].interpolation(offsets, origins[origins.length - 1] - later.axes[j].range.origins[0]),
    );
    for (const [j, interpolation] of layer.interpolations.entries())
      applyRegrid(state, interpolation, axes[j].stride, tape);
    return layer.lattice;
  }

  /** Nodes times steps along an axis. */
  work(level: number): number {
    const { length } = this.market.factors;
    const steps = this.mesh.reduce((sum, { times, isDaily }) => sum + ((times.length - 1) << (isDaily ? 0 : level)), 0);
    return steps * length * (this.resolution.cells << level) ** length;
  }

  /** The state at time 0, on the first stretch's lattice. `visit` sees each stretch before it is crossed. */
  solve(
    level: number,
    spread: number,
    hasSlopes = false,
    visit?: (n: number, state: State) => Operation[] | undefined,
    stepsPerDay = 1,
  ): State {
    const { size } = this.latticeAt(0, level);
    const state = { values: new Float64Array(size), slopes: hasSlopes ? new Float64Array(size) : undefined };
    for (let n = this.mesh.length - 1; n >= 0; n--) this.cross(n, level, spread, state, visit?.(n, state), stepsPerDay);
    return state;
  }

  /** Takes the state from the start of stretch n + 1 to the start of stretch n. `stepsPerDay` lead from one daily right to the next. */
  cross(n: number, level: number, spread: number, state: State, tape: Operation[] | undefined, stepsPerDay = 1): void {
    const { times, areas, ranges, isDaily } = this.mesh[n];
    const lattice = this.enter(n, level, state, tape);
    const splits = isDaily ? stepsPerDay : 1 << level;
    const key = `${n} ${splits}`;
    const steps = this.steps.get(key) ?? this.steppers.map((stepper, j) => stepper(times, ranges[j], splits, isDaily));
    this.steps.set(key, steps);
    const line = ranges.length === 1 && !tape && !state.slopes ? lineOf(lattice.nodes) : undefined;

    for (let i = times.length - 1; i > 0; i--) {
      const date = this.dates.get(times[i]);
      if (date) {
        const spot = { lattice, time: times[i], origins: ranges.map(({ origins }) => origins[i]) };
        const discount = Math.exp(-areas[i] - discountTo(this.market, times[i]).shiftArea);
        const weightOf = (flow: Flow): number =>
          discount * Math.exp(-spread * flow.payment.time) * worthAt(flow, spot.origins);
        if (!line?.applyDate(lattice.axes[0], state.values, date, weightOf)) {
          const place = (flow: Flow): Placed => ({ flow, weight: weightOf(flow), decays: lattice.decays(flow.B) });
          const directions = (state.slopes ? mixedDirections : mainDirection)(spot, this.loadings[n]);
          applyDate(state, date, spot, place, directions, tape);
        }
      }
      for (let factor = 0; factor < steps.length; factor++)
        for (let k = i * splits - 1; k >= (i - 1) * splits; k--)
          applyStep(state, factor, lattice.axes[factor], steps[factor][k], tape);
    }
  }

  /** Each factor's x at time 0, less its origin. */
  startingOffsets(): number[] {
    return this.market.factors.map(({ x0 }, j) => x0 - this.mesh[0].ranges[j].origins[0]);
  }

  /** What holding on at time 0 is worth. */
  value(level: number, spread: number, stepsPerDay = 1): number {
    if (this.mesh.length === 0) return 0;
    const key = `${level} ${spread} ${stepsPerDay}`;
    const known = this.values.get(key);
    if (known !== undefined) return known;
    const lattice = this.latticeAt(0, level);
    const today = this.startingOffsets().map((offset, j) => lattice.spread(lattice.axes[j].valueAt(offset)));
    const value = lattice.contract(this.solve(level, spread, false, undefined, stepsPerDay).values, today);
    this.values.set(key, value);
    return value;
  }
}
