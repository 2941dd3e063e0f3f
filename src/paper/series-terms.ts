// The terms of both forms of the series, as coefficients of λⁿ when σ² is multiplied by λ.
//
// Dividing the series of N by that of D would cancel badly where κ(T − t) is large. So the plain series comes from
// the Riccati equation itself. With B = Σ(−λ)ⁿbₙ and q = σ²/2,
//
//     −b₀′ = 1 − κb₀        −bₙ′ = q·Σ bᵢbₙ₋₁₋ᵢ − κbₙ        log D = λ∫qB
//
// and every quantity from here to A_m is a sum of positive numbers.

import { integrateBackward, NODES, newSamples, type Samples } from "../numerics/chebyshev.js";
import { sampleDecay, solveBack } from "../numerics/linear-equation.js";
import { type PanelSource, type SampledPanel, tooLong } from "./series-panels.js";

export interface Terms {
  /** The sizes of the terms of B and of −log D, with σ² times the scale. */
  readonly b: number[];
  readonly logD: number[];
  /** The terms of the resummed form, with σ² as it is. */
  readonly N: number[];
  readonly D: number[];
}

/** The same terms, for the bond from each node of one panel. */
export type NodeTerms = Readonly<Record<keyof Terms, Samples[]>>;

/** One panel's results and working space. */
interface Crossing extends NodeTerms {
  readonly decay: Samples;
  readonly work: Samples;
}

function crossPlain({ width, halfVariances }: SampledPanel, scale: number, { b, logD }: Terms, nodes: Crossing): void {
  const { decay, work } = nodes;
  for (let n = 0; n < b.length; n++) {
    const source = nodes.b[n].fill(n === 0 ? 1 : 0);
    for (let j = 0; 2 * j < n; j++) {
      const [left, right, count] = [nodes.b[j], nodes.b[n - 1 - j], 2 * j === n - 1 ? 1 : 2];
      for (let i = 0; i < NODES; i++) source[i] += count * scale * halfVariances[i] * left[i] * right[i];
    }
    b[n] = solveBack(source, decay, b[n], width);
    if (n + 1 === b.length) return;
    for (let i = 0; i < NODES; i++) work[i] = scale * halfVariances[i] * source[i];
    integrateBackward(work, width, work);
    for (let i = 0; i < NODES; i++) nodes.logD[n + 1][i] = logD[n + 1] + work[i];
    logD[n + 1] += work[0];
  }
}

function crossResummed({ width, halfVariances }: SampledPanel, { N, D }: Terms, nodes: Crossing): void {
  const { decay, work } = nodes;
  work.fill(0);
  for (let n = 0; n < N.length; n++) {
    for (let i = 0; i < NODES; i++) nodes.N[n][i] = nodes.D[n][i] = work[i] + D[n];
    D[n] = nodes.D[n][0];
    N[n] = solveBack(nodes.N[n], decay, N[n], width);
    for (let i = 0; i < NODES; i++) work[i] = nodes.N[n][i] * halfVariances[i];
    integrateBackward(work, width, work);
  }
}

/** The terms at the start of the last panel. `visit` sees those inside each panel, until the next overwrites them. */
export function termsOn(
  panels: readonly SampledPanel[],
  order: number,
  scale: number,
  visit?: (panel: SampledPanel, terms: NodeTerms) => void,
): Terms {
  const zeros = (): number[] => Array.from({ length: order + 1 }, () => 0);
  const blank = (): Samples[] => zeros().map(() => newSamples().fill(0));
  const terms = { b: zeros(), logD: zeros(), N: zeros(), D: zeros().with(0, 1) };
  const nodes = { b: blank(), logD: blank(), N: blank(), D: blank(), decay: newSamples(), work: newSamples() };
  for (const panel of panels) {
    sampleDecay(panel.kappas, panel.width, nodes.decay);
    crossPlain(panel, scale, terms, nodes);
    crossResummed(panel, terms, nodes);
    visit?.(panel, nodes);
  }
  return terms;
}

/** On the relative change from halving the panels. Terms of high order have too much rounding for a tighter one. */
const TOLERANCE = 1e-11;
/** Panels times the order squared: a few seconds. */
const WORK_LIMIT = 2e8;

export const isAffordable = (panels: number, order: number): boolean => panels * (order + 10) ** 2 <= WORK_LIMIT;

/** Halves the panels until no term changes. A term of order n is as steep as a polynomial of degree 2n. */
export function resolvedTerms(source: PanelSource, order: number, scale: number): Terms {
  let coarse: number[] | undefined;
  for (let refinement = 1; ; refinement *= 2) {
    const panels = source(Math.max(1, scale), refinement);
    if (!isAffordable(panels.length, order)) throw tooLong();
    const terms = termsOn(panels, order, scale);
    const fine = [...terms.b, ...terms.logD];
    if (coarse?.every((value, n) => Math.abs(value - fine[n]) <= TOLERANCE * fine[n] + 1e-300)) return terms;
    coarse = fine;
  }
}

export function multiplySeries(left: readonly number[], right: readonly number[]): number[] {
  return left.map((_, n) => {
    let sum = 0;
    for (let i = 0; i <= n; i++) sum += left[i] * right[n - i];
    return sum;
  });
}

/** exp(f) for a series with no constant term, from (exp f)′ = f′·exp f. */
export function exponentiateSeries(f: readonly number[]): number[] {
  const result = [1];
  for (let n = 1; n < f.length; n++) {
    let sum = 0;
    for (let i = 0; i < n; i++) sum += (n - i) * f[n - i] * result[i];
    result.push(sum / n);
  }
  return result;
}
