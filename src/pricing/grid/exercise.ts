// Using a right adds side·max(gain, 0) to the values. The two nodes around a kink get its mean under their hat
// functions, so that the error does not depend on where it falls between them, and Richardson's extrapolation holds.
// With gains of sizes a and b at those nodes, that adds b³/(6(a + b)²) to the first and a³/(6(a + b)²) to the second.
//
// Hats along any axis that crosses the boundary will do, and so will a mixture. A node at x = 0 has no hat along that axis,
// and outside the Feller condition it holds much of the chance, so there the other axes must take over.

import { borrow, giveBack } from "./pool.js";

/** An axis along which kinks are sought. */
export interface Direction {
  readonly stride: number;
  /** Its part in the mixture at a node, from 0 to 1. */
  weightAt(node: number): number;
}

/** Two neighbours between which the gain changes sign. */
interface Kink {
  readonly left: number;
  readonly right: number;
  /** How far it lies from the left one, from 0 to 1. */
  readonly share: number;
  /** The gain on the right less that on the left. */
  readonly rise: number;
  /** The direction's weights. That on the left is 0 at the grid's edge, whose value stands for no hat. */
  readonly leftWeight: number;
  readonly rightWeight: number;
  /** Whether there is a further node on each side. */
  readonly isInner: boolean;
}

/** How each node's addition moves with each gain: [left by left, left by right, right by left, right by right]. */
function slopesOf({ share, rise, leftWeight, rightWeight }: Kink): [number, number, number, number] {
  const rest = 1 - share;
  const sign = Math.sign(rise);
  return [
    (leftWeight * sign * rest ** 3) / 3,
    leftWeight * sign * (rest ** 2 / 2 - rest ** 3 / 3),
    rightWeight * sign * (share ** 3 / 3 - share ** 2 / 2),
    (-rightWeight * sign * share ** 3) / 3,
  ];
}

/**
 * The gain's slope at the kink itself, per cell. `rise` is that in the middle of the cell, and would leave an error of first
 * order that depends on where the kink falls. The curvature is van Leer's mean of the two sides, which ignores a corner.
 */
function riseAt({ left, right, share, rise, isInner }: Kink, gains: Float64Array): number {
  if (!isInner) return rise;
  const stride = right - left;
  const before = rise - (gains[left] - gains[left - stride]);
  const after = gains[right + stride] - gains[right] - rise;
  const curvature = before * after > 0 ? (2 * before * after) / (before + after) : 0;
  // Where the slope changes by more than itself within a cell, the gain is not resolved. The limit keeps the sign.
  return rise + (share - 0.5) * Math.sign(curvature) * Math.min(Math.abs(curvature), Math.abs(rise));
}

/** The first node from `start` whose gain differs in sign from that of its left neighbour, or `end`. */
function nextKink(gains: Float64Array, start: number, end: number, stride: number): number {
  for (let right = start; right < end; right++) {
    if (gains[right] > 0 ? !(gains[right - stride] > 0) : gains[right - stride] > 0) return right;
  }
  return end;
}

/** The choice at every node between a payoff and the values of holding on. */
export class Exercise {
  private readonly gains: Float64Array;
  private readonly kinks: Kink[] = [];
  /** At each kink: the slope of the gain in a parallel move of the curve, once `carrySlopes` has run. */
  private gainSlopes: number[] = [];

  /** Updates `values`, and takes `payoffs` for its own. `side` is 1 for the holder's right and −1 for the other side's. */
  constructor(
    values: Float64Array,
    payoffs: Float64Array,
    private readonly side: number,
    nodes: number,
    directions: readonly Direction[],
  ) {
    const gains = payoffs;
    this.gains = gains;
    for (let k = 0; k < values.length; k++) {
      const gain = side * (payoffs[k] - values[k]);
      if (gain > 0) values[k] = payoffs[k];
      gains[k] = gain;
    }
    for (const direction of directions) this.smoothAlong(direction, values, nodes);
  }

  release(): void {
    giveBack(this.gains);
  }

  private smoothAlong({ stride, weightAt }: Direction, values: Float64Array, nodes: number): void {
    const { gains, side } = this;
    for (let block = 0; block < values.length; block += nodes * stride) {
      const end = block + nodes * stride;
      for (
        let right = nextKink(gains, block + stride, end, stride);
        right < end;
        right = nextKink(gains, right + 1, end, stride)
      ) {
        const left = right - stride;
        const rise = gains[right] - gains[left];
        const share = -gains[left] / rise;
        const leftWeight = left < block + stride ? 0 : weightAt(left);
        const rightWeight = weightAt(right);
        const isInner = left >= block + stride && right + stride < end;
        const jump = (side * Math.abs(rise)) / 6;
        values[left] += leftWeight * jump * (1 - share) * (1 - share) * (1 - share);
        values[right] += rightWeight * jump * share * share * share;
        this.kinks.push({ left, right, share, rise, leftWeight, rightWeight, isInner });
      }
    }
  }

  /** Does to the values' derivatives in some move what the exercise did to the values. */
  carrySlopes(slopes: Float64Array, payoffSlopes: Float64Array): void {
    const moves = this.kinks.map(({ left, right }) => [
      payoffSlopes[left] - slopes[left],
      payoffSlopes[right] - slopes[right],
    ]);
    for (let k = 0; k < slopes.length; k++) if (this.gains[k] > 0) slopes[k] = payoffSlopes[k];
    this.gainSlopes = this.kinks.map((kink, n) => {
      const [left, right] = moves[n];
      const [a, b, c, d] = slopesOf(kink);
      slopes[kink.left] += a * left + b * right;
      slopes[kink.right] += c * left + d * right;
      return left + kink.share * (right - left);
    });
  }

  /** What the move of the boundary adds to the second derivative: density·(the gain's slope in the move)²/|its slope in x|. */
  bend(masses: Float64Array): number {
    return this.kinks.reduce((sum, kink, n) => {
      const { left, right, share, leftWeight, rightWeight } = kink;
      const density = leftWeight * (1 - share) * masses[left] + rightWeight * share * masses[right];
      return sum + (this.side * density * this.gainSlopes[n] ** 2) / Math.abs(riseAt(kink, this.gains));
    }, 0);
  }

  /** Takes the state prices of exercise out of `masses`, and returns them. */
  split(masses: Float64Array): Float64Array {
    const { gains } = this;
    const exercised = borrow(masses.length);
    for (let k = 0; k < masses.length; k++) exercised[k] = gains[k] > 0 ? masses[k] : 0;
    for (const kink of this.kinks) {
      const [a, b, c, d] = slopesOf(kink);
      exercised[kink.left] += a * masses[kink.left] + c * masses[kink.right];
      exercised[kink.right] += b * masses[kink.left] + d * masses[kink.right];
    }
    for (let k = 0; k < masses.length; k++) masses[k] -= exercised[k];
    return exercised;
  }
}
