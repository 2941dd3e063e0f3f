// Near x = 0 the state prices are a power of x, and not smooth. There a kink's error falls slowly, or the nodes miss the
// kink on every level, so that the changes between levels do not show it.

import type { Frame } from "./frame.js";
import type { Kernel } from "./simd/kernel.js";
import type { Grid } from "./solver.js";

/** The nodes that count as near x = 0. */
export const ZERO_NODES = 3;

const rangeOf = ({ gains: { values } }: Kernel): number => Math.abs(values[ZERO_NODES - 1] - values[0]);

/** Whether the last choice had a root among those nodes, or may have had one below the first. */
export function isKinkAtZero(kernel: Kernel, { first }: Frame): boolean {
  return first === 0 && Math.abs(kernel.gains.values[0]) < rangeOf(kernel);
}

/** A value, and the error of any such kinks: what the whole range of the gains on those nodes would add. That takes another solve. */
export function solveNearZero({ solver, stages }: Grid, spread: number): { value: number; doubt: () => number } {
  const { kernel } = solver;
  let isAtZero = false;
  const value = solver.solve(stages, spread, {
    chose({ frame }) {
      isAtZero ||= isKinkAtZero(kernel, frame);
    },
  });
  const raised = (): number =>
    solver.solve(stages, spread, {
      chose({ frame }) {
        if (!isKinkAtZero(kernel, frame)) return;
        for (let node = 0; node < ZERO_NODES; node++) kernel.held.values[node] += rangeOf(kernel);
      },
    });
  return { value, doubt: () => (isAtZero ? Math.abs(raised() - value) : 0) };
}
