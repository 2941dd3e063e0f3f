// The Dyson series on one panel. With B = N/D, the Riccati equation B′ = pB + qB² − w is the linear system
//
//     −N′ = wD − pN        −D′ = qN
//
// Put N = E·M with E(u) = exp(−∫ᵤ p) up to the panel's end. Then each order is two integrals to that end:
//
//     M_n = ∫ (w/E)·D_n        D_{n+1} = ∫ qE·M_n
//
// from D₀ = 1. Every term is positive, and their ratios fall. This is one column of the propagator; the other
// follows from its determinant, E, by one more integral.

import { EcirError } from "../diagnostics/errors.js";
import { integrateBackward, NODES, newSamples, type Samples } from "../numerics/chebyshev.js";

/** A guard only: panels are cut so that the terms fall factorially, and they reach rounding long before this order. */
const MAX_ORDER = 40;

/** The propagator from each node to the panel's end. */
export interface NodePropagators {
  readonly bases: Samples;
  readonly gains: Samples;
  readonly dampings: Samples;
}

const decay = newSamples();
const source = newSamples();
const feedback = newSamples();
const integrand = newSamples();
const D = newSamples();

/**
 * Integrates `integrand` to give the next term of `sum`, and leaves that term times `weight` as the next integrand.
 * Returns the term's size at the panel's start.
 */
function addNextTerm(width: number, sum: Samples, weight: Samples): number {
  integrateBackward(integrand, width, integrand);
  const largest = Math.abs(integrand[0]);
  for (let i = 0; i < NODES; i++) {
    const term = integrand[i];
    sum[i] += term;
    integrand[i] = term * weight[i];
  }
  return largest;
}

export function sumDysonSeries(p: Samples, q: Samples, w: Samples, width: number): NodePropagators {
  const bases = newSamples();
  const gains = newSamples();
  const dampings = newSamples();
  integrateBackward(p, width, decay);
  for (let i = 0; i < NODES; i++) {
    decay[i] = Math.exp(-decay[i]);
    integrand[i] = source[i] = w[i] / decay[i];
    feedback[i] = q[i] * decay[i];
    D[i] = 1;
    bases[i] = 0;
  }
  // Terms are largest at the panel's start, so that is where they must fall below rounding.
  for (let order = 0, size = 1; size > 1e-16; order++) {
    if (order === MAX_ORDER) throw new EcirError("unresolved", `the series did not converge in ${order} orders`);
    addNextTerm(width, bases, feedback);
    size = addNextTerm(width, D, source);
  }
  for (let i = 0; i < NODES; i++) {
    const inverse = 1 / D[i];
    bases[i] *= decay[i] * inverse;
    gains[i] = decay[i] * inverse * inverse;
    dampings[i] = q[i] * gains[i];
  }
  integrateBackward(dampings, width, dampings);
  return { bases, gains, dampings };
}
