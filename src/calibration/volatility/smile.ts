// Quotes at several strikes: whether there are any, and a sample that stands for a whole cube.

import type { Target } from "./quotes.js";

/** Two strikes of one swap or cap show a skew if they are this far apart. Markets quote none closer than 12.5 bp. */
const LEAST_SPAN = 0.001;
/** Across tenors a skew is mixed up with κ, so there the offsets must differ by more. */
const LEAST_SPAN_ACROSS_TENORS = 0.01;
/** About the size of a sample. A fit has some twenty unknowns. */
const SAMPLE_SIZE = 300;

const underlyingOf = ({ type, expiry, maturity, frequency }: Target): string =>
  `${type} ${expiry} ${maturity} ${frequency}`;

/** The targets' indices, in groups that share a key. */
function groupsOf(targets: readonly Target[], keyOf: (target: Target) => string | number): number[][] {
  const groups = new Map<string | number, number[]>();
  for (const [n, target] of targets.entries()) {
    const group = groups.get(keyOf(target));
    if (group) group.push(n);
    else groups.set(keyOf(target), [n]);
  }
  return [...groups.values()];
}

/** Whether the quotes show how volatility changes with the strike. */
export function hasSmile(targets: readonly Target[]): boolean {
  const spans = (least: number) => (group: number[]) => {
    const offsets = group.map((n) => targets[n].offset);
    return Math.max(...offsets) - Math.min(...offsets) > least - 1e-9;
  };
  return (
    groupsOf(targets, underlyingOf).some(spans(LEAST_SPAN)) ||
    groupsOf(targets, ({ knot }) => knot).some(spans(LEAST_SPAN_ACROSS_TENORS))
  );
}

/** The indices of some whole smiles: at least two tenors for each step of σ, and other tenors from step to step. */
export function sampleOf(targets: readonly Target[], weights: readonly number[]): number[] {
  const stride = Math.round(targets.length / SAMPLE_SIZE);
  const smiles = groupsOf(targets, underlyingOf)
    .filter((smile) => smile.some((n) => weights[n] > 0))
    .sort(([a], [b]) => targets[a].maturity - targets[b].maturity);
  const leaders = smiles.map(([first]) => targets[first]);
  return groupsOf(leaders, ({ knot }) => knot).flatMap((tenors, step) => {
    const own = Math.max(1, Math.min(stride, tenors.length >> 1));
    return tenors.filter((_, k) => (k + step) % own === 0).flatMap((smile) => smiles[smile]);
  });
}

/**
 * The model cannot bend, so equal weights would lift its whole line toward the wings: by 5 bp at the money on a real cube.
 * With the quote at the money counting this many times the rest of its smile, that is under 2 bp.
 */
export const CENTRE_WEIGHT = 2;

/** What multiplies each weight, so that the quote at the money anchors its smile. */
export function anchorsOf(targets: readonly Target[]): number[] {
  const anchors = targets.map(() => 1);
  for (const smile of groupsOf(targets, underlyingOf)) {
    const centres = smile.filter((n) => targets[n].offset === 0);
    for (const n of centres)
      anchors[n] = Math.max(1, (CENTRE_WEIGHT * (smile.length - centres.length)) / centres.length);
  }
  return anchors;
}
