// −y′ = source − κy on one panel, by its integrating factor.

import { integrateBackward, NODES, type Samples } from "./chebyshev.js";

/** out[i] = exp(−∫κ) from node i to the panel's end; `out` may be `kappas`. */
export function sampleDecay(kappas: Samples, width: number, out: Samples): void {
  integrateBackward(kappas, width, out);
  for (let i = 0; i < NODES; i++) out[i] = Math.exp(-out[i]);
}

/** Solves back from y = `end`. `values` holds the source, and then y. Returns y at the panel's start. */
export function solveBack(values: Samples, decay: Samples, end: number, width: number): number {
  for (let i = 0; i < NODES; i++) values[i] /= decay[i];
  integrateBackward(values, width, values);
  for (let i = 0; i < NODES; i++) values[i] = decay[i] * (end + values[i]);
  return values[0];
}
