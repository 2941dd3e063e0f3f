// A bond that matures in some panel depends on the panels before it only through b, its B at that panel's start. Their
// part of −log P is F(b) = ∫a·B + x·B(start), which is very smooth in b. So it is carried forward from panel to panel as a
// short polynomial, and a whole curve takes one pass.

import { NODES } from "../numerics/chebyshev.js";
import { toPowers } from "../numerics/pieces.js";
import type { Grid } from "./grid.js";
import { compose, IDENTITY, type Propagator } from "./propagator.js";

const TERMS = 11;
const LAST = TERMS - 1;
/** F has its poles beyond b = −1/damping. Up to this damping·b, the polynomial misses (reach/4)¹⁰ of it: 1e-16. */
const MAX_REACH = 0.1;
/** After this many panels F is taken afresh from the grid, so that rounding does not build up. */
const REFRESH = 32;

/** Chebyshev points on [0, 1], descending, and the matrix from values there to their series. */
const SHARES = Float64Array.from({ length: TERMS }, (_, i) => Math.sin((Math.PI * (LAST - i)) / (2 * LAST)) ** 2);
const TRANSFORM = Float64Array.from({ length: TERMS * TERMS }, (_, n) => {
  const [k, i] = [Math.floor(n / TERMS), n % TERMS];
  const weight = (k % LAST === 0 ? 0.5 : 1) * (i % LAST === 0 ? 0.5 : 1);
  return (2 / LAST) * weight * Math.cos((Math.PI * ((k * i) % (2 * LAST))) / LAST);
});

const values = new Float64Array(TERMS);
const series = new Float64Array(TERMS);
const powers = new Float64Array(TERMS);

export class Past {
  /** The number of panels behind. */
  private count = 0;
  private propagator: Propagator = IDENTITY;
  private isPolynomial = false;
  /** F(b) = level + Σ powers·sᵏ, where s = b·perB − 1. */
  private level = 0;
  private perB = 0;
  private readonly powers = new Array<number>(TERMS).fill(0.5);

  constructor(
    private readonly grid: Grid,
    private readonly x: number,
  ) {}

  /** For b from 0 to the B of the longest bond. */
  exponent(b: number): number {
    return this.isPolynomial ? this.level + this.excess(b) : this.grid.exponentBefore(this.count, b, this.x);
  }

  private excess(b: number): number {
    const { powers: c } = this;
    const s = b * this.perB - 1;
    const square = s * s;
    const even = c[2] + square * (c[4] + square * (c[6] + square * (c[8] + square * c[10])));
    const odd = c[1] + square * (c[3] + square * (c[5] + square * (c[7] + square * c[9])));
    return c[0] + (s * odd + square * even);
  }

  /** Takes in the next panel. */
  advance(): void {
    const panel = this.grid.panels[this.count];
    const { base, gain, damping, masses, dampings, largestTerminal } = panel;
    const isCarried = this.isPolynomial && this.count % REFRESH !== 0;
    this.count++;
    this.propagator = compose(this.propagator, panel);
    // The polynomial divides by the largest b, which must therefore not be all but 0.
    this.isPolynomial = this.propagator.damping * largestTerminal <= MAX_REACH && largestTerminal > 1e-100;
    if (!this.isPolynomial) return;

    for (let i = 0; i < TERMS; i++) {
      const b = SHARES[i] * largestTerminal;
      if (!isCarried) {
        values[i] = this.grid.exponentBefore(this.count, b, this.x);
        continue;
      }
      let sum = 0;
      for (let k = 0; k < NODES; k++) sum += masses[k] / (1 + dampings[k] * b);
      values[i] = b * sum + this.excess(base + (gain * b) / (1 + damping * b));
    }
    // F(0) goes into the level, so that rounding in the polynomial is in proportion to the rest.
    const atZero = values[LAST];
    this.level = isCarried ? this.level + (panel.area + atZero) : atZero;
    for (let k = 0; k < TERMS; k++) {
      let sum = 0;
      for (let i = 0; i < LAST; i++) sum += TRANSFORM[k * TERMS + i] * (values[i] - atZero);
      series[k] = sum;
    }
    toPowers(series, powers);
    for (let k = 0; k < TERMS; k++) this.powers[k] = powers[k];
    this.perB = 2 / largestTerminal;
  }
}
