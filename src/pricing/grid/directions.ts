// Along which axes an exercise boundary is smoothed. `B` says how fast values change along each.

import type { Direction } from "./exercise.js";
import type { Spot } from "./lattice.js";

/** The one axis along which values change most. That will do for a value, in which a kink's error is of second order. */
export function mainDirection({ lattice: { axes } }: Spot, B: readonly number[]): Direction[] {
  const moves = axes.map(({ range }, j) => range.deviation * B[j]);
  return [{ stride: axes[moves.indexOf(Math.max(...moves))].stride, weightAt: () => 1 }];
}

/**
 * Every axis, weighted by the square of the change in value over the length on which the density is smooth. That length
 * is the deviation of x, or x itself near 0, where the density is a power of x and may be infinite.
 */
export function mixedDirections(spot: Spot, B: readonly number[]): Direction[] {
  const { axes, nodes } = spot.lattice;
  if (axes.length === 1) return mainDirection(spot, B);
  const merits = axes.map(({ offsets, range }, j) =>
    offsets.map((offset) => (B[j] / (1 / Math.max(0, spot.origins[j] + offset) + 1 / range.deviation)) ** 2),
  );
  const meritAt = (node: number, j: number): number => merits[j][Math.floor(node / axes[j].stride) % nodes];
  return axes.map(({ stride }, j) => ({
    stride,
    weightAt: (node) => meritAt(node, j) / axes.reduce((sum, _, other) => sum + meritAt(node, other), 0) || 0,
  }));
}
