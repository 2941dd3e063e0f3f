import { buildPanels, type Panel, stretched } from "../../bond/panels.js";
import { compose, IDENTITY, type Propagator, propagate } from "../../bond/propagator.js";
import { MAX_REACH, type Segment } from "../../bond/segment.js";
import { BYTES_PER_PANEL, bondSystem, sharedSpan } from "../../bond/span.js";
import { type DimensionRun, dimensionRuns } from "../../model/dimension.js";
import type { Dynamics } from "../../model/model.js";
import { BoundedCache, perOwner } from "../../numerics/cache.js";
import { NoncentralChiSquare } from "../../numerics/chi-square.js";
import { lastAtMost } from "../../numerics/sorted.js";

/**
 * The law of x at an expiry, under that expiry's forward measure. For any |u| up to the reach it was built for,
 *
 *     −log E[exp(−u·x)] = Σ masses·u / (1 + dampings·u)
 *
 * where the start x₀ adds one more term, of mass gain·x₀ at `damping`. The masses are weights of a quadrature, and some
 * may be negative.
 */
export interface ForwardLaw extends Propagator {
  readonly masses: readonly number[];
  readonly dampings: readonly number[];
  /** The mass with no damping, which x cannot fall below. It is not in `masses`. */
  readonly floor: number;
  readonly relativeError: number;
  /** The panels that it comes from, last first, in runs. */
  readonly runs: readonly Run[];
}

/** Some panels in order of time, as one segment. */
interface Run {
  readonly segment: Segment;
  readonly panels: readonly Panel[];
  readonly first: number;
  readonly end: number;
}

/** While damping·B stays below this, a panel that was built for bonds holds for any B. */
const PANEL_REACH = 0.1;

/**
 * Segments from the expiry back to time 0 that suit B = `reach` at the expiry. New panels shrink toward the expiry,
 * just as the transform needs. Further back B has fallen, and the bonds' own panels and merged segments serve.
 */
function segmentsBack(dynamics: Dynamics, expiry: number, reach: number): Run[] {
  const runs: Run[] = [];
  let terminal = reach;
  const add = (run: Run): void => {
    terminal = propagate(run.segment, terminal);
    runs.push(run);
  };
  const addPanel = (panel: Panel): void => add({ segment: panel, panels: [panel], first: 0, end: 1 });
  const addAnew = (from: number, to: number): void =>
    buildPanels(bondSystem(dynamics), from, to, { terminal }).reverse().forEach(addPanel);
  // Half the usual reach, since the transform takes complex B of up to about twice this size.
  const suits = (segment: Segment): boolean =>
    segment.damping * terminal <= MAX_REACH / 2 && segment.panelDamping * (terminal + segment.base) <= PANEL_REACH;

  const grid = sharedSpan(dynamics, expiry)?.grid;
  if (!grid) {
    addAnew(0, expiry);
    return runs;
  }
  const { panels, starts } = grid;
  let end = lastAtMost(starts, expiry);
  if (expiry === panels[end].to) end++;
  else if (expiry > starts[end]) addAnew(starts[end], expiry);
  while (end > 0) {
    const [segment, size] = grid.mergedBefore(end, suits) ?? [undefined, 1];
    if (segment) add({ segment, panels, first: end - size, end });
    else {
      const panel = stretched(panels[end - 1], terminal);
      if (panel) addPanel(panel);
      else addAnew(panels[end - 1].from, panels[end - 1].to);
    }
    end -= size;
  }
  return runs;
}

/** Adds a segment's terms, each composed with what comes later. Those with no damping go to the floor, which it returns. */
function addTerms(segment: Segment, later: Propagator, masses: number[], dampings: number[], floor: number): number {
  let raised = floor;
  for (let i = 0; i < segment.masses.length; i++) {
    const own = Math.max(0, segment.dampings[i]);
    const inverse = 1 / (1 + own * later.base);
    const mass = segment.masses[i] * later.gain * inverse * inverse;
    const damping = later.damping + own * later.gain * inverse;
    if (damping === 0) raised += mass;
    else if (mass !== 0) {
      masses.push(mass);
      dampings.push(damping);
    }
  }
  return raised;
}

function buildLaw(dynamics: Dynamics, expiry: number, reach: number): ForwardLaw {
  const masses: number[] = [];
  const dampings: number[] = [];
  let later = IDENTITY;
  let floor = 0;
  let relativeError = 0;
  const runs = segmentsBack(dynamics, expiry, reach);
  for (const { segment, panels, first, end } of runs) {
    const width = panels[end - 1].to - panels[first].from;
    floor = addTerms(segment, later, masses, dampings, floor);
    later = compose(segment, later);
    relativeError += segment.relativeError * Math.min(1, (4 * width) / expiry);
  }
  return { ...later, masses, dampings, floor, relativeError, runs };
}

/** The same law given x at a later time than 0, for a small |u|. */
export function lawBetween(dynamics: Dynamics, from: number, to: number): Omit<ForwardLaw, "relativeError" | "runs"> {
  const masses: number[] = [];
  const dampings: number[] = [];
  let [later, floor] = [IDENTITY, 0];
  for (const panel of buildPanels(bondSystem(dynamics), from, to).reverse()) {
    floor = addTerms(panel, later, masses, dampings, floor);
    later = compose(panel, later);
  }
  return { ...later, masses, dampings, floor };
}

export function panelsOf({ runs }: ForwardLaw): Panel[] {
  return runs.toReversed().flatMap(({ panels, first, end }) => panels.slice(first, end));
}

/** For each factor. A law has some tens of panels, so this keeps those of several hundred expiries. */
const MAX_BYTES = 32e6;
const lawsOf = perOwner(
  (_: Dynamics) =>
    new BoundedCache<string, ForwardLaw>(
      MAX_BYTES,
      ({ masses, runs }) => 40 * masses.length + BYTES_PER_PANEL * runs.length,
    ),
);

export function forwardLaw(dynamics: Dynamics, expiry: number, reach: number): ForwardLaw {
  return lawsOf(dynamics).get(`${expiry} ${reach}`, () => buildLaw(dynamics, expiry, reach));
}

/** The first run of constant dimension, by the horizon up to which it was sought. */
const firstRunsOf = perOwner((_: Dynamics) => new BoundedCache<number, DimensionRun>(1e4, () => 100));

/** The χ² family that x belongs to at the expiry, if the dimension is constant and finite until then. */
export function chiSquareFamily(dynamics: Dynamics, expiry: number): NoncentralChiSquare | undefined {
  const horizon = sharedSpan(dynamics, expiry)?.to ?? expiry;
  const { to, dimension = 0 } = firstRunsOf(dynamics).get(horizon, () => dimensionRuns(dynamics, 0, horizon)[0]);
  return to >= expiry && Number.isFinite(dimension) ? new NoncentralChiSquare(dimension) : undefined;
}
