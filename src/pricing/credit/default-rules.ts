// Rules for ∫P·(−dQ) that need no density, and so hold in every state of an intensity: sums of P(time)·Q(survival).
// P is taken at n Gauss points, and −Q′ from the polynomial through Q at n + 1 Lobatto points. That slope is at its
// best at just those Gauss points, so the rule is of order 2n.

import type { Payment } from "../../trades/contract.js";

export type RiskyPayment = Payment & { readonly survival: number };

/** 1 paid on a default between two times. Each payment's `time` is strictly between them. */
export type DefaultRule = (from: number, to: number) => RiskyPayment[];

/** The slope at x of Lagrange's polynomial that is 1 at point j. */
function lagrangeSlope(points: readonly number[], j: number, x: number): number {
  let [value, slope] = [1, 0];
  for (const other of points.toSpliced(j, 1)) {
    const rise = 1 / (points[j] - other);
    [value, slope] = [value * (x - other) * rise, (slope * (x - other) + value) * rise];
  }
  return slope;
}

/** The points are on [−1, 1]. */
function ruleOf(gauss: readonly (readonly [point: number, weight: number])[], lobatto: readonly number[]): DefaultRule {
  const terms = gauss.flatMap(([x, weight]) =>
    lobatto.map((y, j) => ({ x, y, amount: -weight * lagrangeSlope(lobatto, j, x) })),
  );
  return (from, to) => {
    const timeAt = (x: number): number => (x === 1 ? to : from + ((to - from) * (1 + x)) / 2);
    return terms.map(({ x, y, amount }) => ({ time: timeAt(x), survival: timeAt(y), amount }));
  };
}

export const secondOrder = ruleOf([[0, 2]], [-1, 1]);

export const fourthOrder = ruleOf(
  [-1, 1].map((side) => [side / Math.sqrt(3), 1]),
  [-1, 0, 1],
);

export const eighthOrder = ruleOf(
  [-1, 1].flatMap((side) =>
    [-1, 1].map((sign): [number, number] => [
      side * Math.sqrt((3 + 2 * sign * Math.sqrt(6 / 5)) / 7),
      (18 - sign * Math.sqrt(30)) / 36,
    ]),
  ),
  [-1, -Math.sqrt(3 / 7), 0, Math.sqrt(3 / 7), 1],
);
