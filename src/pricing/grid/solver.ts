// The values on the grid are worth today what they are worth on their date, times exp(−∫(φ + origin)) up to it. So
// steps need no discount of their own, and a spread only scales each payment.

import { discountTo, durationOf, loadingOf, type Market, worthAt } from "../market.js";
import { type Axis, type Stencil, stepBack } from "./axis.js";
import { mainDirection, mixedDirections } from "./directions.js";
import type { ExerciseDate, Flow } from "./events.js";
import { type Direction, Exercise } from "./exercise.js";
import { Lattice, regrid, type Spot } from "./lattice.js";
import { buildMesh, type Stretch } from "./mesh.js";
import { type Resolution, resolutionOf } from "./resolution.js";
import { type Stepper, stepperOf, type TimeStep } from "./steps.js";
import type { Tridiagonal } from "./tridiagonal.js";

/** Below this level a cell is wider than the move of a day, and daily rights are not resolved. */
const DAILY_LEVEL = 2;

export interface State {
  values: Float64Array;
  /** Their derivatives in a parallel move of the curve, if risk is wanted. */
  slopes?: Float64Array;
}

/** A flow on a lattice: weight·Π decays. */
export interface Placed {
  readonly flow: Flow;
  readonly weight: number;
  readonly decays: readonly Float64Array[];
}

/** One operation of the solution, as the pass forward needs it. */
export type Operation =
  | { readonly kind: "regrid"; readonly stencils: readonly Stencil[]; readonly stride: number }
  | { readonly kind: "keep"; readonly spot: Spot; readonly placed: readonly Placed[] }
  | { readonly kind: "choose"; readonly spot: Spot; readonly placed: readonly Placed[]; readonly exercise: Exercise }
  | {
      readonly kind: "step";
      readonly factor: number;
      readonly axis: Axis;
      readonly step: TimeStep;
      readonly system: Tridiagonal;
      readonly stage: Float64Array;
      readonly result: Float64Array;
    };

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

  constructor(
    readonly market: Market,
    dates: readonly ExerciseDate[],
    /** The steps from one daily right to the next, at every level. */
    private readonly stepsPerDay = 1,
  ) {
    this.resolution = resolutionOf(market);
    const times = dates.map(({ time }) => time).filter((time) => time > 0);
    this.dates = new Map(dates.map((date) => [date.time, date]));
    this.mesh = buildMesh(market, times);
    this.firstLevel = market.factors.length === 1 && this.mesh.some(({ isDaily }) => isDaily) ? DAILY_LEVEL : 0;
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
    return new Lattice(this.mesh[stretch], this.resolution.cells << level);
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
  ): State {
    let later: Lattice | undefined;
    const { size } = this.latticeAt(0, level);
    const state = { values: new Float64Array(size), slopes: hasSlopes ? new Float64Array(size) : undefined };
    for (let n = this.mesh.length - 1; n >= 0; n--)
      later = this.cross(n, level, spread, state, visit?.(n, state), later);
    return state;
  }

  /** Takes the state from the start of stretch n + 1 to the start of stretch n, whose lattice it returns. */
  cross(
    n: number,
    level: number,
    spread: number,
    state: State,
    tape: Operation[] | undefined,
    later?: Lattice,
  ): Lattice {
    const { times, areas, ranges, isDaily } = this.mesh[n];
    const lattice = this.latticeAt(n, level);
    if (n + 1 < this.mesh.length) changeLattice(state, later ?? this.latticeAt(n + 1, level), lattice, tape);
    const splits = isDaily ? this.stepsPerDay : 1 << level;
    const key = `${n} ${splits}`;
    const steps = this.steps.get(key) ?? this.steppers.map((stepper, j) => stepper(times, ranges[j], splits));
    this.steps.set(key, steps);
    const systems = lattice.axes.map((axis) => axis.newSystem());
    const scratch = new Float64Array(lattice.size);

    for (let i = times.length - 1; i > 0; i--) {
      const date = this.dates.get(times[i]);
      if (date) {
        const spot = { lattice, time: times[i], origins: ranges.map(({ origins }) => origins[i]) };
        const discount = Math.exp(-areas[i] - discountTo(this.market, times[i]).shiftArea);
        const place = (flow: Flow): Placed => ({
          flow,
          weight: discount * Math.exp(-spread * flow.payment.time) * worthAt(flow, spot.origins),
          decays: lattice.decays(flow.B),
        });
        const directions = (state.slopes ? mixedDirections : mainDirection)(spot, this.loadings[n]);
        applyDate(state, date, spot, place, directions, tape);
      }
      for (const [factor, axis] of lattice.axes.entries()) {
        for (let k = i * splits - 1; k >= (i - 1) * splits; k--) {
          const step = steps[factor][k];
          const system = tape ? axis.newSystem() : systems[factor];
          axis.factor(step, system);
          if (state.slopes) stepBack(system, state.slopes, scratch);
          stepBack(system, state.values, scratch);
          tape?.push({
            kind: "step",
            factor,
            axis,
            step,
            system,
            stage: scratch.slice(),
            result: state.values.slice(),
          });
        }
      }
    }
    return lattice;
  }

  /** Each factor's x at time 0, less its origin. */
  startingOffsets(): number[] {
    return this.market.factors.map(({ x0 }, j) => x0 - this.mesh[0].ranges[j].origins[0]);
  }

  /** What holding on at time 0 is worth. */
  value(level: number, spread: number): number {
    if (this.mesh.length === 0) return 0;
    const lattice = this.latticeAt(0, level);
    const today = this.startingOffsets().map((offset, j) => lattice.spread(lattice.axes[j].valueAt(offset)));
    return lattice.contract(this.solve(level, spread).values, today);
  }
}

function changeLattice(state: State, later: Lattice, earlier: Lattice, tape: Operation[] | undefined): void {
  earlier.axes.forEach(({ offsets, range, stride }, j) => {
    const from = later.axes[j];
    const gap = range.origins[range.origins.length - 1] - from.range.origins[0];
    const stencils: Stencil[] = [];
    for (const offset of offsets) stencils.push(from.valueAt(gap + offset));
    state.values = regrid(state.values, stencils, stride);
    state.slopes &&= regrid(state.slopes, stencils, stride);
    tape?.push({ kind: "regrid", stencils, stride });
  });
}

function addFlows({ values, slopes }: State, lattice: Lattice, placed: readonly Placed[]): void {
  for (const { flow, weight, decays } of placed) {
    lattice.addProduct(values, weight, decays);
    if (slopes) lattice.addProduct(slopes, -weight * durationOf(flow.payment), decays);
  }
}

function applyDate(
  state: State,
  date: ExerciseDate,
  spot: Spot,
  place: (flow: Flow) => Placed,
  directions: readonly Direction[],
  tape: Operation[] | undefined,
): void {
  const { lattice } = spot;
  if (date.kept.length > 0) {
    const placed = date.kept.map(place);
    addFlows(state, lattice, placed);
    tape?.push({ kind: "keep", spot, placed });
  }
  for (const { flows, side } of date.choices) {
    const placed = flows.map(place);
    const payoff = { values: new Float64Array(lattice.size), slopes: state.slopes && new Float64Array(lattice.size) };
    addFlows(payoff, lattice, placed);
    const exercise = new Exercise(state.values, payoff.values, side, lattice.nodes, directions);
    if (state.slopes && payoff.slopes) exercise.carrySlopes(state.slopes, payoff.slopes);
    tape?.push({ kind: "choose", spot, placed, exercise });
  }
}
