// The paper's G_n^m, by its Lemmas 3.3 and 3.4, written to be read beside them. Two things differ from the print:
// the first term for m = 0 has k̃(sₙ ∨ sₙ) for k̃(sₙ ∨ t), and i₁…i_k run over ordered tuples, not subsets.
// The cost grows like n!; `dysonSeries` gets the integrals of these polynomials at any order.

import { Grid } from "../bond/grid.js";
import { buildPanels } from "../bond/panels.js";
import { bondSystem } from "../bond/span.js";
import { badArgument, checkOptions, checkTime, checkWhole } from "../diagnostics/checks.js";
import { antiderivative } from "../model/antiderivative.js";
import { constantFunction } from "../model/coefficient.js";
import { type Model, onlyFactor } from "../model/model.js";

/** k̃(a ∨ b) = ∫ exp(−∫ₐˢk − ∫_bˢk) ds, from the later of a and b to T. For k = 0 it is T − a ∨ b. */
export type Kernel = (a: number, b: number) => number;

/** Every ordered tuple of some of the times, the empty one included, with the times that it leaves. */
function* orderedTuples(times: readonly number[]): Generator<[tuple: number[], rest: readonly number[]]> {
  yield [[], times];
  for (const [i, first] of times.entries()) {
    for (const [others, rest] of orderedTuples(times.toSpliced(i, 1))) yield [[first, ...others], rest];
  }
}

/** k̃(a ∨ b)·k̃(b ∨ c)·… along the times. */
function chain(kernel: Kernel, times: readonly number[]): number {
  return times.slice(1).reduce((product, time, i) => product * kernel(times[i], time), 1);
}

/** G_n^m(s₁, …, sₙ). */
export function polynomialG(kernel: Kernel, t: number, m: number, s: readonly number[]): number {
  const n = s.length;
  if (m > n) return 0;
  if (n === 0) return 1;
  let sum = 0;
  if (m === 0) {
    // The empty tuple gives the lemma's first term.
    for (const [tuple, rest] of orderedTuples(s.slice(0, -1))) {
      const k = tuple.length;
      sum +=
        (-1) ** (k + 1) *
        2 ** (2 * k + 1) *
        chain(kernel, [s[n - 1], ...tuple, s[n - 1]]) *
        polynomialG(kernel, t, 0, rest);
    }
    return sum;
  }
  for (let i = 0; i < n; i++) {
    sum += 4 * kernel(s[i], t) ** 2 * polynomialG(kernel, t, m - 1, s.toSpliced(i, 1));
    for (let j = i + 1; j < n; j++) {
      // The empty tuple gives the lemma's second sum.
      for (const [tuple, rest] of orderedTuples(s.toSpliced(j, 1).toSpliced(i, 1))) {
        const k = tuple.length;
        sum +=
          (-1) ** (k + 1) *
          2 ** (2 * k + 5) *
          chain(kernel, [t, s[i], ...tuple, s[j], t]) *
          polynomialG(kernel, t, m - 1, rest);
      }
    }
  }
  return sum / m;
}

export interface PolynomialOptions {
  /** The power of X². */
  readonly m: number;
  /** s₁ to sₙ, each from `at` to `maturity`. At most 8. */
  readonly times: ArrayLike<number>;
  /** The time t; 0 by default. */
  readonly at?: number;
  /** The time T. */
  readonly maturity: number;
}

/** The cost grows like n!, and 8! is already 40,320. */
const MAX_ORDER = 8;

/**
 * The paper's G_n^m(s₁, …, sₙ), by its corrected recurrences, for the model's k = κ/2.
 *
 * @example
 * ```ts
 * import { createModel, paperPolynomial } from "ecir";
 *
 * const model = createModel({ r0: 0.5, ou: { k: 0, sigma: 1, dimension: 1 } });
 * console.log(paperPolynomial(model, { m: 1, times: [0.85, 0.9], at: 0.8, maturity: 1 }));
 * ```
 */
export function paperPolynomial(model: Model, options: PolynomialOptions): number {
  const { dynamics } = onlyFactor(model, "the paper's recurrence");
  checkOptions(options, ["m", "times", "at", "maturity"]);
  const { m, at = 0, maturity } = options;
  checkTime("at", at);
  checkTime("maturity", maturity, at);
  checkWhole("m", m, 0, Number.MAX_SAFE_INTEGER);
  if (!(options.times?.length <= MAX_ORDER))
    throw badArgument("times", `a list of up to ${MAX_ORDER} times`, options.times);
  const times = Array.from(options.times);
  for (const time of times) checkTime("times", time, at, maturity);

  // k̃(a ∨ b) = exp(−½∫κ between them)·N₀(the later), and N₀ is B at σ = 0.
  const zero = constantFunction("sigma", 0);
  const frozen = new Grid(buildPanels({ ...bondSystem(dynamics), q: zero, a: zero }, at, maturity));
  const { integral } = antiderivative(dynamics.kappa, at, maturity);
  const points = [at, ...times];
  const table = points.map((a) =>
    points.map(
      (b) => Math.exp(-integral(Math.min(a, b), Math.max(a, b)) / 2) * frozen.solve(Math.max(a, b), maturity).B,
    ),
  );
  return polynomialG((a, b) => table[points.indexOf(a)][points.indexOf(b)], at, m, times);
}
