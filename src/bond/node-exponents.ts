import { antiderivative } from "../model/antiderivative.js";
import { sampled, type TimeFunction } from "../model/coefficient.js";
import type { Dynamics } from "../model/model.js";
import {
  integrateBackward,
  NODES,
  newSamples,
  placeNodes,
  type Samples,
  weightsUpToNode,
} from "../numerics/chebyshev.js";
import type { Grid } from "./grid.js";
import type { Panel } from "./panels.js";
import { Past } from "./past.js";
import type { Span } from "./span.js";

/** Gives something at the nodes of each panel of a span. It must be called on every panel in turn. */
type AtNodes = (panel: Panel, out: Samples) => void;

/** A start that differs from a fitted shift's own by this little does so by rounding. */
const SAME_START = 1e-17;

const WEIGHTS = Float64Array.from(weightsUpToNode.flat());

/** The value at the panel's end that makes B = 0 at a node. */
function terminalFor({ bases, gains, dampings }: Panel, node: number): number {
  return -bases[node] / (gains[node] + dampings[node] * bases[node]);
}

/** ∫a·B + x·B, for the bonds that mature at the nodes. */
function factorExponents(grid: Grid, x: number): AtNodes {
  const past = new Past(grid, x);
  return (panel, out) => {
    const { from, to, bases, gains, dampings, drifts } = panel;
    if (panel !== grid.panels[0]) past.advance();
    out[0] = past.exponent(0);
    // Two nodes at a time, which share what they read.
    for (let node = 1; node < NODES; node += 2) {
      const terminal = terminalFor(panel, node);
      const nextTerminal = terminalFor(panel, node + 1);
      let area = 0;
      let nextArea = 0;
      let B = 0;
      let nextB = 0;
      for (let i = NODES - 1, n = node * NODES + i; i >= 0; i--, n--) {
        const base = bases[i];
        const gain = gains[i];
        const damping = dampings[i];
        const drift = drifts[i];
        B = base + (gain * terminal) / (1 + damping * terminal);
        nextB = base + (gain * nextTerminal) / (1 + damping * nextTerminal);
        area += WEIGHTS[n] * drift * B;
        nextArea += WEIGHTS[n + NODES] * drift * nextB;
      }
      out[node] = (area * (to - from)) / 2 + past.exponent(B);
      out[node + 1] = (nextArea * (to - from)) / 2 + past.exponent(nextB);
    }
  };
}

/** `integral` from the span's start to each node. */
function integrals(integral: (time: number) => number): AtNodes {
  return ({ from, to }, out) => {
    placeNodes(from, to, out);
    for (let i = 0; i < NODES; i++) out[i] = integral(out[i]);
  };
}

/** The same for a function that is a polynomial on each panel. */
function smoothIntegrals(f: TimeFunction, start: number, end: number): AtNodes {
  const { constant } = f;
  if (constant !== undefined) return integrals((time) => constant * (time - start));
  const { integral } = antiderivative(f, start, end);
  return ({ from, to }, out) => {
    placeNodes(from, to, out);
    integrateBackward(sampled(f, out), to - from, out);
    const whole = integral(start, to);
    for (let i = 0; i < NODES; i++) out[i] = whole - out[i];
  };
}

function combined(first: AtNodes, sign: number, second: AtNodes): AtNodes {
  const other = newSamples();
  return (panel, out) => {
    first(panel, out);
    second(panel, other);
    for (let i = 0; i < NODES; i++) out[i] += sign * other[i];
  };
}

/** −log P from `at`, where the factor is at x. The span's panels must break wherever the shift does. */
export function nodeExponents({ shift, x0 }: Dynamics, span: Span, at: number, x: number): AtNodes {
  const own = factorExponents(span.grid, x);
  if (shift.constant === 0 && x0 === undefined) return own;
  if (x0 !== undefined && at > 0)
    return combined(
      own,
      1,
      integrals((time) => span.shift.integral(at, time)),
    );
  const given = smoothIntegrals(shift, at, span.to);
  if (x0 === undefined) return combined(own, 1, given);
  // A fitted shift is the curve less the factor's own exponent from x₀.
  return Math.abs(x - x0) <= SAME_START ? given : combined(given, 1, combined(own, -1, factorExponents(span.grid, x0)));
}
