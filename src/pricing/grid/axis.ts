// −V_t = (a − κx)·V_x + σ²x/2·V_xx − x·V, by central differences and TR-BDF2 (Bank and others, 1985), which is of
// second order and damps the kink that an exercise leaves. At x = 0 the equation itself is the boundary condition,
// −V_t = a·V_x, whether or not the Feller condition holds (Ekström and Tysk, 2011).
//
// The equation of several factors is a sum of such terms, which commute. So its step is this one along each axis.

import { derivativeWeights } from "../../numerics/lagrange.js";
import type { Range } from "./mesh.js";
import { borrow, giveBack } from "./pool.js";
import type { TimeStep } from "./steps.js";
import { type Factors, Tridiagonal } from "./tridiagonal.js";

/** With this share, both stages of TR-BDF2 solve the same system. */
const IMPLICIT = 1 - Math.SQRT1_2;
/** With R = (1 − L)⁻¹, the two stages come to R·(GAIN·R − LOSS). */
export const GAIN = 1 + Math.SQRT2;
export const LOSS = Math.SQRT2;

/** The minors of a system grow from row to row, and are scaled back well before they overflow. */
export const LARGEST_MINOR = 1e100;

/** Weights on consecutive nodes. */
export interface Stencil {
  readonly first: number;
  readonly weights: readonly number[];
}

/** A stencil of four weights for each of many points. */
export interface Interpolation {
  readonly firsts: Int32Array;
  readonly weights: Float64Array;
}

/** Does what `factorInnerRows` does, by other means. */
export type InnerRows = (
  cells: number,
  origin: number,
  push: number,
  pull: number,
  spread: number,
  dt: number,
  corner: number,
) => void;

/** One factor's nodes on a stretch. In an array of values, neighbours along it are `stride` apart. */
export class Axis {
  /** x less the origin. */
  readonly offsets: Float64Array;
  private readonly step: number;
  /** The weights of the two neighbours in V_x and in V_xx. */
  readonly weights: Float64Array;

  constructor(
    readonly range: Range,
    private readonly cells: number,
    readonly stride: number,
  ) {
    const { scale, low, high } = range;
    this.step = (high - low) / cells;
    const z = new Float64Array(cells + 1);
    for (let i = 0; i <= cells; i++) z[i] = scale * Math.sinh(low + i * this.step);
    this.offsets = z;
    this.weights = new Float64Array(4 * cells);
    for (let i = 1; i < cells; i++) {
      const before = z[i] - z[i - 1];
      const after = z[i + 1] - z[i];
      const inverse = 1 / (before + after);
      this.weights[4 * i] = (-after / before) * inverse;
      this.weights[4 * i + 1] = (before / after) * inverse;
      this.weights[4 * i + 2] = (2 / before) * inverse;
      this.weights[4 * i + 3] = (2 / after) * inverse;
    }
  }

  /** Where an offset lies, in cells. */
  private placeOf(offset: number): number {
    return Math.min(this.cells, Math.max(0, (Math.asinh(offset / this.range.scale) - this.range.low) / this.step));
  }

  /** The values at `gap` plus each offset, by a cubic through the nearest nodes. */
  interpolation(offsets: ArrayLike<number>, gap = 0): Interpolation {
    const firsts = new Int32Array(offsets.length);
    const weights = new Float64Array(4 * offsets.length);
    for (let k = 0; k < offsets.length; k++) {
      const place = this.placeOf(gap + offsets[k]);
      const i = Math.min(this.cells - 2, Math.max(1, Math.floor(place)));
      const s = place - i;
      const outer = (s * (s - 1)) / 6;
      const inner = ((s + 1) * (s - 2)) / 2;
      firsts[k] = i - 1;
      weights[4 * k] = -outer * (s - 2);
      weights[4 * k + 1] = inner * (s - 1);
      weights[4 * k + 2] = -inner * s;
      weights[4 * k + 3] = outer * (s + 1);
    }
    return { firsts, weights };
  }

  valueAt(offset: number): Stencil {
    const { firsts, weights } = this.interpolation([offset]);
    return { first: firsts[0], weights: [...weights] };
  }

  /** The first and second derivatives at an offset, by Lagrange's polynomial through six nodes. */
  derivativesAt(offset: number): [first: Stencil, second: Stencil] {
    const first = Math.min(this.cells - 5, Math.max(0, Math.floor(this.placeOf(offset)) - 2));
    const nodes = [...this.offsets.subarray(first, first + 6)];
    const derivatives = derivativeWeights(nodes, offset);
    return [
      { first, weights: derivatives.map(({ slope }) => slope) },
      { first, weights: derivatives.map(({ bend }) => bend) },
    ];
  }

  newSystem(): Tridiagonal {
    return new Tridiagonal(this.cells + 1, this.stride);
  }

  /** Factors 1 − L, where L is the equation's right side times the implicit share of the step. */
  factor(step: TimeStep, system: Factors, innerRows?: InnerRows): void {
    const { cells, offsets: z } = this;
    const { lower, upper, pivots } = system;
    const { origin } = step;
    const push = IMPLICIT * step.push;
    const pull = IMPLICIT * step.pull;
    const spread = IMPLICIT * step.spread;
    const dt = IMPLICIT * (step.to - step.from);
    // At the bottom V_x is one-sided: of second order at x = 0, where it matters.
    const inward = Math.max(0, push - pull * z[0]);
    const near = z[1] - z[0];
    const far = z[2] - z[0];
    const second = this.range.reachesZero ? (-inward * near) / (far * (far - near)) : 0;
    const first = (inward - second * far) / near;
    const pivot = 1 / (1 + dt * z[0] + first + second);
    pivots[0] = pivot;
    upper[0] = first * pivot;
    system.corner = second * pivot;
    if (innerRows) innerRows(cells, origin, push, pull, spread, dt, system.corner);
    else this.factorInnerRows(system, origin, push, pull, spread, dt);
    // x all but never reaches the top, so a first-order condition will do.
    const down = Math.max(0, pull * z[cells] - push) / (z[cells] - z[cells - 1]);
    pivots[cells] = 1 / (1 + dt * z[cells] + down - down * upper[cells - 1]);
    lower[cells] = down * pivots[cells];
  }

  private factorInnerRows(
    system: Factors,
    origin: number,
    push: number,
    pull: number,
    spread: number,
    dt: number,
  ): void {
    const { cells, offsets: z, weights } = this;
    const { lower, upper, pivots } = system;
    // A pivot is the ratio of two leading minors, whose recurrence does not wait for a division. `carried` is coupling/minor.
    let minor = 1;
    let coupling = upper[0];
    for (let i = 1, extra = system.corner; i < cells; i++, extra = 0) {
      const x = origin + z[i];
      const velocity = push - pull * z[i];
      const diffusion = x > 0 ? spread * x : 0;
      const down = velocity * weights[4 * i] + diffusion * weights[4 * i + 2];
      const up = velocity * weights[4 * i + 1] + diffusion * weights[4 * i + 3];
      const next = (1 + dt * z[i] + down + up) * minor - down * coupling;
      const pivot = minor / next;
      const above = up + down * extra;
      const carried = above * pivot;
      coupling = above * minor;
      minor = next;
      if (!(Math.abs(minor) < LARGEST_MINOR)) {
        minor = 1;
        coupling = carried;
      }
      pivots[i] = pivot;
      lower[i] = down * pivot;
      upper[i] = carried;
    }
  }

  /** massesᵀ·(∂L/∂spread)·values, where the spread is ∫σ²/2 over the step. */
  private inSpread(origin: number, masses: Float64Array, values: Float64Array): number {
    const { cells, stride, offsets, weights } = this;
    let sum = 0;
    for (let block = 0; block < values.length; block += (cells + 1) * stride) {
      for (let i = 1; i < cells; i++) {
        const x = origin + offsets[i];
        if (x <= 0) continue;
        const down = x * weights[4 * i + 2];
        const up = x * weights[4 * i + 3];
        for (let k = block + i * stride, end = k + stride; k < end; k++) {
          sum += masses[k] * (down * (values[k - stride] - values[k]) + up * (values[k + stride] - values[k]));
        }
      }
    }
    return IMPLICIT * sum;
  }

  /**
   * Takes the state prices `masses` forward over a step, by its transpose. `stage` and `result` are R·V and the values
   * after the step. Returns the value's derivative in the step's spread, from δR = R·δL·R.
   */
  advanceMasses(
    step: TimeStep,
    system: Tridiagonal,
    masses: Float64Array,
    stage: Float64Array,
    result: Float64Array,
  ): number {
    const once = borrow(masses.length);
    system.solveTransposed(masses, once);
    system.solveTransposed(once, masses);
    const derivative = this.inSpread(step.origin, once, result) + GAIN * this.inSpread(step.origin, masses, stage);
    for (let k = 0; k < masses.length; k++) masses[k] = GAIN * masses[k] - LOSS * once[k];
    giveBack(once);
    return derivative;
  }
}

/** Takes values back over a step, in place, and leaves R·V in `stage`. */
export function stepBack(system: Tridiagonal, values: Float64Array, stage: Float64Array): void {
  system.solve(values, stage);
  for (let k = 0; k < values.length; k++) values[k] = GAIN * stage[k] - LOSS * values[k];
  system.solve(values, values);
}
