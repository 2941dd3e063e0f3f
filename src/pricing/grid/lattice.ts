import { Axis, type Interpolation, type Stencil } from "./axis.js";
import { fillDecays } from "./decays.js";
import type { Stretch } from "./mesh.js";
import { borrow } from "./pool.js";

/** The product of the factors' axes on a stretch. The first axis runs fastest through an array of values. */
export class Lattice {
  readonly axes: readonly Axis[];
  /** On each axis. */
  readonly nodes: number;
  readonly size: number;

  constructor({ ranges }: Stretch, cells: number) {
    this.nodes = cells + 1;
    this.size = this.nodes ** ranges.length;
    this.axes = ranges.map((range, j) => new Axis(range, cells, this.nodes ** j));
  }

  /** exp(−B·offset) along each axis, in borrowed arrays. */
  decays(B: readonly number[]): Float64Array[] {
    return this.axes.map(({ offsets }, j) => fillDecays(B[j], offsets, borrow(this.nodes)));
  }

  spread({ first, weights }: Stencil): Float64Array {
    const vector = new Float64Array(this.nodes);
    vector.set(weights, first);
    return vector;
  }

  /** The product of all but the first vector, on the line along the first axis that starts at this index. */
  private across(vectors: readonly Float64Array[], start: number): number {
    let product = 1;
    for (let j = 1; j < vectors.length; j++)
      product *= vectors[j][Math.floor(start / this.axes[j].stride) % this.nodes];
    return product;
  }

  /** Adds weight times the outer product of one vector for each axis. */
  addProduct(out: Float64Array, weight: number, vectors: readonly Float64Array[]): void {
    const { nodes } = this;
    const [line] = vectors;
    for (let start = 0; start < out.length; start += nodes) {
      const factor = weight * this.across(vectors, start);
      for (let i = 0; i < nodes; i++) out[start + i] += factor * line[i];
    }
  }

  /** The inner product of the values with that outer product. */
  contract(values: Float64Array, vectors: readonly Float64Array[]): number {
    const { nodes } = this;
    const [line] = vectors;
    let total = 0;
    for (let start = 0; start < values.length; start += nodes) {
      let sum = 0;
      for (let i = 0; i < nodes; i++) sum += values[start + i] * line[i];
      total += sum * this.across(vectors, start);
    }
    return total;
  }
}

/** An exercise date on a lattice. */
export interface Spot {
  readonly lattice: Lattice;
  readonly time: number;
  readonly origins: readonly number[];
}

/** The values at new nodes along one axis, from those at the old ones; or the transpose of that. */
export function regrid(
  values: Float64Array,
  { firsts, weights }: Interpolation,
  stride: number,
  isTransposed = false,
): Float64Array {
  const out = borrow(values.length).fill(0);
  for (let block = 0; block < values.length; block += firsts.length * stride) {
    for (let i = 0; i < firsts.length; i++) {
      for (let k = block; k < block + stride; k++) {
        const fresh = k + i * stride;
        for (let n = 0, old = k + firsts[i] * stride; n < 4; n++, old += stride) {
          if (isTransposed) out[old] += weights[4 * i + n] * values[fresh];
          else out[fresh] += weights[4 * i + n] * values[old];
        }
      }
    }
  }
  return out;
}
