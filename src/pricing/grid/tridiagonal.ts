import { borrow, giveBack } from "./pool.js";

/** See {@link Tridiagonal}. */
export type Factors = Pick<Tridiagonal, "lower" | "upper" | "pivots" | "corner">;

/**
 * A factored tridiagonal system, whose first row has a third entry. It acts along one axis of an array, on every line
 * of it at once: neighbours on a line are `stride` apart.
 */
export class Tridiagonal {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The reciprocals of the pivots. */
  readonly pivots: Float64Array;
  corner = 0;

  constructor(
    private readonly nodes: number,
    private readonly stride: number,
  ) {
    this.lower = borrow(nodes);
    this.upper = borrow(nodes);
    this.pivots = borrow(nodes);
  }

  copy({ lower, upper, pivots, corner }: Factors): this {
    this.lower.set(lower);
    this.upper.set(upper);
    this.pivots.set(pivots);
    this.corner = corner;
    return this;
  }

  release(): void {
    giveBack(this.lower);
    giveBack(this.upper);
    giveBack(this.pivots);
  }

  solve(from: Float64Array, out: Float64Array): void {
    const block = this.nodes * this.stride;
    for (let start = 0; start < from.length; start += block) {
      if (this.stride === 1) this.solveLine(from, out, start);
      else this.solveLines(from, out, start);
    }
  }

  /** Each result waits for the one before, so the sweeps go two nodes at a time. The number of nodes is odd. */
  private solveLine(from: Float64Array, out: Float64Array, start: number): void {
    const { nodes, lower, upper, pivots } = this;
    let last = from[start] * pivots[0];
    out[start] = last;
    for (let i = 1, k = start + 1; i < nodes; i += 2, k += 2) {
      const near = from[k] * pivots[i];
      const first = lower[i];
      const second = lower[i + 1];
      out[k] = near + first * last;
      last = from[k + 1] * pivots[i + 1] + second * near + second * first * last;
      out[k + 1] = last;
    }
    for (let i = nodes - 2, k = start + i; i > 0; i -= 2, k -= 2) {
      const near = out[k];
      const first = upper[i];
      const second = upper[i - 1];
      out[k] = near + first * last;
      last = out[k - 1] + second * near + second * first * last;
      out[k - 1] = last;
    }
    out[start] += this.corner * out[start + 2];
  }

  /** Side by side, in the order of memory. */
  private solveLines(from: Float64Array, out: Float64Array, start: number): void {
    const { nodes, stride, lower, upper, pivots, corner } = this;
    for (let k = start; k < start + stride; k++) out[k] = from[k] * pivots[0];
    for (let i = 1; i < nodes; i++) {
      const pivot = pivots[i];
      const below = lower[i];
      for (let k = start + i * stride, end = k + stride; k < end; k++)
        out[k] = from[k] * pivot + below * out[k - stride];
    }
    for (let i = nodes - 2; i >= 0; i--) {
      const above = upper[i];
      for (let k = start + i * stride, end = k + stride; k < end; k++) out[k] += above * out[k + stride];
    }
    for (let k = start; k < start + stride; k++) out[k] += corner * out[k + 2 * stride];
  }

  /** The same operations, transposed and in reverse. */
  solveTransposed(from: Float64Array, out: Float64Array): void {
    const { nodes, stride, lower, upper, pivots, corner } = this;
    out.set(from);
    for (let block = 0; block < out.length; block += nodes * stride) {
      for (let start = block; start < block + stride; start++) {
        out[start + 2 * stride] += corner * out[start];
        let last = out[start];
        for (let i = 1, k = start + stride; i < nodes; i++, k += stride) {
          last = out[k] + upper[i - 1] * last;
          out[k] = last;
        }
        let passed = 0;
        for (let i = nodes - 1, k = start + i * stride; i >= 0; i--, k -= stride) {
          const value = out[k] + passed;
          passed = lower[i] * value;
          out[k] = pivots[i] * value;
        }
      }
    }
  }
}
