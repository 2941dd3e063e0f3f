// The derivatives of a value on the grid, in one pass forward. The transposed steps carry the state prices of the paths
// on which no right has been used, and each exercise takes its share of them.

import { loadingOf } from "../market.js";
import type { Sensitivities } from "../sensitivities.js";
import { regrid, type Spot } from "./lattice.js";
import { type Operation, type Placed, release, type State } from "./operations.js";
import { borrow, giveBack } from "./pool.js";
import type { Solver } from "./solver.js";

/** Nodes times steps whose operations are kept from the pass back, at about 50 bytes each. Beyond, they are redone. */
const MAX_TAPE = 1e6;
/** On a grid narrower than this, x is as good as certain, and differences along it would be rounding. */
const LEAST_SCALE = 1e-6;

/** Adds the flows on these state prices. */
function addExposures(
  sum: Sensitivities,
  solver: Solver,
  { lattice, time, origins }: Spot,
  placed: readonly Placed[],
  masses: Float64Array,
): void {
  for (const { flow, weight, decays } of placed) {
    const worth = weight * lattice.contract(masses, decays);
    const moments = lattice.axes.map(({ offsets }, j) => {
      if (!sum.gradients || flow.B[j] === 0) return 0;
      const [decay, weighted] = [decays[j], borrow(offsets.length)];
      for (let i = 0; i < offsets.length; i++) weighted[i] = decay[i] * offsets[i];
      const moment = origins[j] * worth + weight * lattice.contract(masses, decays.with(j, weighted));
      giveBack(weighted);
      return moment;
    });
    sum.addExposure(time, flow.payment, worth, moments);
    solver.mesh[0].ranges.forEach(({ scale }, j) => {
      if (scale >= LEAST_SCALE) return;
      const B = loadingOf(sum.market, 0, flow.payment).B[j];
      sum.delta[j] -= B * worth;
      sum.gamma[j] += B * B * worth;
    });
  }
}

/** Returns the state prices after the operation. */
function undo(sum: Sensitivities, solver: Solver, operation: Operation, masses: Float64Array): Float64Array {
  if (operation.kind === "regrid") return regrid(masses, operation.interpolation, operation.stride, true);
  if (operation.kind === "keep") addExposures(sum, solver, operation.spot, operation.placed, masses);
  else if (operation.kind === "choose") {
    if (sum.gradients) sum.boundaryBend += operation.exercise.bend(masses);
    const exercised = operation.exercise.split(masses);
    addExposures(sum, solver, operation.spot, operation.placed, exercised);
    giveBack(exercised);
  } else {
    const { factor, axis, step, system, stage, result } = operation;
    const inSpread = axis.advanceMasses(step, system, masses, stage, result);
    const sigma = Math.sqrt((2 * step.spread) / (step.to - step.from)) || 0;
    const gradient = sum.gradients?.[factor];
    gradient?.eachPart(step.from, step.to, (bucket, from, to) => {
      gradient.sigma[bucket] += inSpread * sigma * (to - from);
    });
  }
  return masses;
}

/** Adds the rights after time 0, at one level of the grid. Of the gradients, only that in σ is whole. */
export function addGridRisk(sum: Sensitivities, solver: Solver, level: number, spread = 0): void {
  if (solver.mesh.length === 0) return;
  const isKept = solver.work(level) <= MAX_TAPE;
  const tapes: Operation[][] = solver.mesh.map(() => []);
  const checkpoints: State[] = [];
  const { values } = solver.solve(level, spread, sum.gradients !== undefined, (n, state) => {
    if (isKept) return tapes[n];
    checkpoints[n] = { values: state.values.slice(), slopes: state.slopes?.slice() };
    return undefined;
  });

  const lattice = solver.latticeAt(0, level);
  const offsets = solver.startingOffsets();
  const today = lattice.axes.map((axis, j) => lattice.spread(axis.valueAt(offsets[j])));
  lattice.axes.forEach((axis, j) => {
    if (axis.range.scale < LEAST_SCALE) return;
    const [delta, gamma] = axis
      .derivativesAt(offsets[j])
      .map((stencil) => lattice.contract(values, today.with(j, lattice.spread(stencil))));
    sum.delta[j] += delta;
    sum.gamma[j] += gamma;
  });

  let masses: Float64Array = new Float64Array(lattice.size);
  lattice.addProduct(masses, 1, today);
  for (const [n, tape] of tapes.entries()) {
    if (!isKept) solver.cross(n, level, spread, checkpoints[n], tape);
    for (let operation = tape.pop(); operation; operation = tape.pop()) {
      masses = undo(sum, solver, operation, masses);
      release(operation);
    }
  }
}
