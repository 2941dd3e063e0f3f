// What the solver does to the values, and the record of it that a pass forward reads.

import { durationOf } from "../market.js";
import { type Axis, type Interpolation, stepBack } from "./axis.js";
import type { ExerciseDate, Flow } from "./events.js";
import { type Direction, Exercise } from "./exercise.js";
import { type Lattice, regrid, type Spot } from "./lattice.js";
import { borrow, borrowCopy, giveBack } from "./pool.js";
import { lineOf } from "./simd/line.js";
import type { TimeStep } from "./steps.js";
import type { Tridiagonal } from "./tridiagonal.js";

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
  | { readonly kind: "regrid"; readonly interpolation: Interpolation; readonly stride: number }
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

/** Gives back the arrays of an operation that is no longer needed. */
export function release(operation: Operation): void {
  if (operation.kind === "step") {
    operation.system.release();
    giveBack(operation.stage);
    giveBack(operation.result);
  } else if (operation.kind !== "regrid") {
    for (const { decays } of operation.placed) for (const decay of decays) giveBack(decay);
    if (operation.kind === "choose") operation.exercise.release();
  }
}

function record(operation: Operation, tape: Operation[] | undefined): void {
  if (tape) tape.push(operation);
  else release(operation);
}

/** Moves the state to other nodes along one axis. */
export function applyRegrid(
  state: State,
  interpolation: Interpolation,
  stride: number,
  tape: Operation[] | undefined,
): void {
  const moved = (old: Float64Array): Float64Array => {
    const fresh = regrid(old, interpolation, stride);
    giveBack(old);
    return fresh;
  };
  state.values = moved(state.values);
  state.slopes &&= moved(state.slopes);
  tape?.push({ kind: "regrid", interpolation, stride });
}

/** Takes the state back over one step, along one factor's axis. */
export function applyStep(
  state: State,
  factor: number,
  axis: Axis,
  step: TimeStep,
  tape: Operation[] | undefined,
): void {
  const line = state.values.length === axis.offsets.length ? lineOf(state.values.length) : undefined;
  if (line) {
    line.factor(axis, step);
    if (state.slopes) line.stepBack(state.slopes);
    line.stepBack(state.values);
    tape?.push({
      kind: "step",
      factor,
      axis,
      step,
      system: axis.newSystem().copy(line),
      stage: borrowCopy(line.stage),
      result: borrowCopy(state.values),
    });
    return;
  }
  const system = axis.newSystem();
  const stage = borrow(state.values.length);
  axis.factor(step, system);
  if (state.slopes) stepBack(system, state.slopes, stage);
  stepBack(system, state.values, stage);
  if (tape) tape.push({ kind: "step", factor, axis, step, system, stage, result: borrowCopy(state.values) });
  else {
    system.release();
    giveBack(stage);
  }
}

function addFlows({ values, slopes }: State, lattice: Lattice, placed: readonly Placed[]): void {
  for (const { flow, weight, decays } of placed) {
    lattice.addProduct(values, weight, decays);
    if (slopes) lattice.addProduct(slopes, -weight * durationOf(flow.payment), decays);
  }
}

export function applyDate(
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
    record({ kind: "keep", spot, placed }, tape);
  }
  for (const { flows, side } of date.choices) {
    const placed = flows.map(place);
    const payoff = { values: borrow(lattice.size).fill(0), slopes: state.slopes && borrow(lattice.size).fill(0) };
    addFlows(payoff, lattice, placed);
    const exercise = new Exercise(state.values, payoff.values, side, lattice.nodes, directions);
    if (state.slopes && payoff.slopes) exercise.carrySlopes(state.slopes, payoff.slopes);
    if (payoff.slopes) giveBack(payoff.slopes);
    record({ kind: "choose", spot, placed, exercise }, tape);
  }
}
