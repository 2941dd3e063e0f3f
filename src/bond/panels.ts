import { EcirError, show } from "../diagnostics/errors.js";
import { fieldName, phrase } from "../diagnostics/phrase.js";
import { sampled, type TimeFunction } from "../model/coefficient.js";
import { type Cell, partition } from "../model/partition.js";
import {
  dot,
  NODES,
  newSamples,
  peak,
  placeNodes,
  quadratureWeights,
  type Samples,
  tail,
} from "../numerics/chebyshev.js";
import { HUGE, TINY } from "../numerics/range.js";
import { evenlySpaced } from "../numerics/sorted.js";
import { type NodePropagators, sumDysonSeries } from "./dyson.js";
import { propagate } from "./propagator.js";
import type { Segment } from "./segment.js";

/** B′ = pB + qB² − w, with ∫ a·B beside it. For a bond, p = κ, q = σ²/2, w = 1 and a is the drift. */
export interface RiccatiSystem {
  readonly p: TimeFunction;
  readonly q: TimeFunction;
  readonly w: TimeFunction;
  readonly a: TimeFunction;
}

/** A segment that also knows its inside, so that a bond can start or end there. */
export interface Panel extends Segment, NodePropagators {
  readonly from: number;
  readonly to: number;
  readonly drifts: Samples;
  /** The absolute errors that starting or ending inside adds to B and to ∫ a·B. */
  readonly innerError: number;
  readonly innerAreaError: number;
}

export interface PanelOptions {
  /** B at the end of the span. */
  readonly terminal?: number;
  /** More times at which panels must break, ascending. */
  readonly knots?: readonly number[];
}

/** About 320 MB of panels. */
const MAX_PANELS = 200_000;
/** The most that |∫p| may be over a panel. Ending a bond inside one amplifies rounding by its exponential. */
const MAX_DECAY = 4;
/** On the relative Chebyshev tails: just above the 3e-14 to which the coefficients themselves are resolved. */
const TOLERANCE = 5e-14;
const ROUNDING = 4 * Number.EPSILON;
/** A tail up to this many times the error of the coefficients may be their noise. */
const NOISE_MARGIN = 4;
/** Where the drift all but vanishes, a·B is judged against this share of its size on the whole cell. */
const LEAST_DRIFT_SHARE = 1e-3;
/** In years. Near time 0 doubles are dense, so halving needs a stop of its own before widths underflow. */
const LEAST_WIDTH = 1e-200;

const integrand = newSamples();

/** The tail of a·B when B is `terminal` at the panel's end. */
function integrandTail({ bases, gains, dampings }: NodePropagators, drifts: Samples, terminal: number): number {
  for (let i = 0; i < NODES; i++) {
    integrand[i] = drifts[i] * (bases[i] + (gains[i] * terminal) / (1 + dampings[i] * terminal));
  }
  return tail(integrand);
}

/** The tail as a share of the peak, beyond what an error of `allowance` in the values explains. */
function relativeTail(values: Samples, allowance: number): number {
  const excess = tail(values) - NOISE_MARGIN * allowance;
  return excess > 0 ? excess / (peak(values) + TINY) : 0;
}

/** A panel's errors, and whether they are small enough. */
interface Verdict extends Pick<Panel, "relativeError" | "driftError" | "innerError" | "innerAreaError"> {
  readonly isResolved: boolean;
}

/**
 * Judges whether the nodes describe B and a·B for every bond that uses the panel. There are three sources of error:
 *
 * - Inherited. Errors in the coefficients move B′ by δp·B + δq·B² − δw. Over the width h, and as a share of B, that is
 *   at most h·(δp + δq·B + δw/B). No shorter panel would reduce it, so the tolerance allows for it.
 * - Interpolation. The last Chebyshev coefficients of the propagator's three parts, and of a·B, measure what the nodes
 *   miss. a·B is tried at the two extreme terminal values, since every other bond lies between them.
 * - Rounding. A bond that ends inside the panel is carried forward to its end, which divides by the gain.
 */
function judge(nodes: NodePropagators, drifts: Samples, cell: Cell, width: number, terminal: number): Verdict {
  const { bases, gains, dampings } = nodes;
  const base = bases[0];
  const gain = gains[0];
  const damping = dampings[0];
  const [pError, qError, wError, driftError] = cell.errors;
  const cellDrift = cell.peaks[3];
  const basePeak = peak(bases);
  const driftPeak = peak(drifts);

  // The extreme bonds: the longest, and the one that matures at the panel's start, whose B is negative at its end.
  const largestB = Math.max(basePeak, terminal, propagate({ base, gain, damping }, terminal));
  const lowestB = -base / (gain + damping * base);
  const sizeOfB = Math.max(largestB, -lowestB);

  const inherited = width * (pError + qError * largestB + (largestB > 0 ? wError / largestB : 0));
  const propagatorTail = Math.max(
    relativeTail(bases, wError * width),
    relativeTail(gains, 0),
    relativeTail(dampings, qError * width),
  );
  const areaTail = Math.max(integrandTail(nodes, drifts, terminal), integrandTail(nodes, drifts, lowestB));
  const areaSize = Math.max(driftPeak, LEAST_DRIFT_SHARE * cellDrift) * sizeOfB;

  const allowed = TOLERANCE + NOISE_MARGIN * inherited;
  const allowedAreaTail = allowed * areaSize + NOISE_MARGIN * driftError * sizeOfB + TINY;
  const isResolved = propagatorTail <= allowed && areaTail <= allowedAreaTail;

  const relativeAreaError = Math.min(areaTail / (areaSize + TINY), isResolved ? TOLERANCE : 1);
  const amplification = peak(gains) / Math.min(gain, 1);
  const innerError = (ROUNDING * amplification + propagatorTail + inherited) * Math.max(basePeak, -lowestB);
  return {
    isResolved,
    relativeError: ROUNDING + propagatorTail + inherited + relativeAreaError,
    driftError: driftError * width,
    innerError,
    innerAreaError: width * (innerError * driftPeak + Math.min(areaTail, TOLERANCE * areaSize)),
  };
}

/** The panel for a larger B at its end than it was built for, if its nodes still describe a·B. Nothing else depends on B. */
export function stretched(panel: Panel, terminal: number): Panel | undefined {
  if (terminal <= panel.largestTerminal) return panel;
  const areaSize = peak(panel.drifts) * Math.max(terminal, propagate(panel, terminal));
  const areaError = integrandTail(panel, panel.drifts, terminal) / (areaSize + TINY);
  if (!(areaError <= Math.max(TOLERANCE, panel.relativeError))) return undefined;
  return { ...panel, largestTerminal: terminal, relativeError: panel.relativeError + areaError };
}

function samplesOn({ p, q, w, a }: RiccatiSystem, from: number, to: number): Samples[] {
  const times = newSamples();
  placeNodes(from, to, times);
  return [sampled(p, times), sampled(q, times), sampled(w, times), sampled(a, times)];
}

/** Sums the series on [from, to]. Returns the panel, and whether it is resolved. */
function tryPanel(system: RiccatiSystem, cell: Cell, from: number, to: number, terminal: number): [Panel, boolean] {
  const width = to - from;
  const [p, q, w, drifts] = from === cell.from && to === cell.to ? cell.samples : samplesOn(system, from, to);
  const nodes = sumDysonSeries(p, q, w, width);
  const { bases, gains, dampings } = nodes;

  const masses = newSamples();
  for (let i = 0; i < NODES; i++) {
    masses[i] = (quadratureWeights[i] * drifts[i] * gains[i] * width) / 2;
    integrand[i] = drifts[i] * bases[i];
  }
  const area = (dot(quadratureWeights, integrand) * width) / 2;

  const { isResolved, relativeError, driftError, innerError, innerAreaError } = judge(
    nodes,
    drifts,
    cell,
    width,
    terminal,
  );
  const panel: Panel = {
    base: bases[0],
    gain: gains[0],
    damping: dampings[0],
    area,
    masses,
    dampings,
    largestTerminal: terminal,
    panelDamping: dampings[0],
    relativeError,
    driftError,
    from,
    to,
    bases,
    gains,
    drifts,
    innerError,
    innerAreaError,
  };
  return [panel, isResolved];
}

/** The panels that a cell needs for p's sake and for q's: √(qw)·width ≤ 1 keeps the series short. */
function demands({ from, to, peaks: [p, q, w] }: Cell): [byP: number, byQ: number] {
  return [(to - from) * (p / MAX_DECAY), (to - from) * (Math.sqrt(q) * Math.sqrt(w))];
}

function panelCount(cell: Cell): number {
  return Math.max(1, Math.ceil(Math.max(...demands(cell))));
}

function tooStiff({ p, q }: RiccatiSystem, cells: readonly Cell[]): EcirError {
  const worst = cells.reduce((a, b) => (panelCount(b) > panelCount(a) ? b : a));
  const [byP, byQ] = demands(worst);
  const { name } = byP > byQ ? p : q;
  const span = `t = ${show(cells[0].from)} to ${show(cells[cells.length - 1].to)}`;
  return new EcirError(
    "unresolved",
    phrase`${fieldName(name)} is too large: ${span} would need more than ${MAX_PANELS} panels`,
    {
      field: name,
    },
  );
}

/** Covers [from, to] with panels, in order. They are built backward, since each must suit the B that reaches it. */
export function buildPanels(system: RiccatiSystem, from: number, to: number, options: PanelOptions = {}): Panel[] {
  const cells = partition([system.p, system.q, system.w, system.a], from, to, options.knots);
  if (!(cells.reduce((sum, cell) => sum + panelCount(cell), 0) <= MAX_PANELS)) throw tooStiff(system, cells);

  const panels: Panel[] = [];
  let terminal = options.terminal ?? 0;
  for (const cell of cells.toReversed()) {
    const edges = evenlySpaced(cell.from, cell.to, panelCount(cell));
    while (edges.length > 1) {
      const right = edges[edges.length - 1];
      const left = edges[edges.length - 2];
      const [panel, isResolved] = tryPanel(system, cell, left, right, terminal);
      if (!isResolved && right - left > 16 * Number.EPSILON * right && right - left > LEAST_WIDTH) {
        edges.splice(-1, 0, (left + right) / 2);
        continue;
      }
      // Halving may add half as many panels again as were foreseen.
      if (panels.push(panel) > 1.5 * MAX_PANELS) throw tooStiff(system, cells);
      edges.pop();
      terminal = propagate(panel, terminal);
      if (!(terminal < HUGE)) {
        const message = phrase`B overflows at t = ${show(left)}: ${fieldName(system.p.name)} is negative for too long`;
        throw new EcirError("unresolved", message, { field: system.p.name });
      }
    }
  }
  return panels.reverse();
}
