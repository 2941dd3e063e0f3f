// The Dyson series on one panel. With B = N/D, the Riccati equation B′ = pB + qB² − w is the linear system
//
//     −N′ = wD − pN        −D′ = qN
//
// Put N = E·M with E(u) = exp(−∫ᵤ p) up to the panel's end. Then each order is two integrals to that end:
//
//     M_n = ∫ (w/E)·D_n        D_{n+1} = ∫ qE·M_n
//
// Every term is positive, and their ratios fall.

import { EcirError } from "../errors.js";
import { integrateBackward, NODES, newSamples, type Samples } from "../numerics/chebyshev.js";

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
const term = newSamples();
const integrand = newSamples();
const diagonal = newSamples();

function nextTerm(weight: Samples, width: number, sum: Samples): void {
  for (let i = 0; i < NODES; i++) integrand[i] = weight[i] * term[i];
  integrateBackward(integrand, width, term);
  for (let i = 0; i < NODES; i++) sum[i] += term[i];
}

/** Sums one column of Φ: the solution that starts from 1 in `own` and from 0 in `other`. */
function sumColumn(toOther: Samples, toOwn: Samples, width: number, own: Samples, other: Samples): void {
  for (let i = 0; i < NODES; i++) {
    term[i] = own[i] = 1;
    other[i] = 0;
  }
  // Terms are largest at the panel's start, so that is where they must fall below rounding.
  for (let order = 0; order < MAX_ORDER; order++) {
    nextTerm(toOther, width, other);
    if (Math.abs(term[0]) <= 1e-17 * Math.abs(other[0])) return;
    nextTerm(toOwn, width, own);
    if (Math.abs(term[0]) <= 1e-17) return;
  }
  throw new EcirError("unresolved", `the Dyson series did not converge in ${MAX_ORDER} orders`);
}

export function sumDysonSeries(p: Samples, q: Samples, w: Samples, width: number): NodePropagators {
  integrateBackward(p, width, decay);
  for (let i = 0; i < NODES; i++) {
    decay[i] = Math.exp(-decay[i]);
    source[i] = w[i] / decay[i];
    feedback[i] = q[i] * decay[i];
  }
  const bases = newSamples();
  const gains = newSamples();
  const dampings = newSamples();
  sumColumn(feedback, source, width, diagonal, dampings);
  sumColumn(source, feedback, width, diagonal, bases);
  for (let i = 0; i < NODES; i++) {
    const inverse = 1 / diagonal[i];
    bases[i] *= decay[i] * inverse;
    dampings[i] *= inverse;
    gains[i] = decay[i] * inverse * inverse;
  }
  return { bases, gains, dampings };
}
