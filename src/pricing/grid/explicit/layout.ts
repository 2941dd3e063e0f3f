// Which gaps share their nodes, and where those lie on a level.

import type { Gap } from "./course.js";
import { type Focus, type Frame, frameOver, splitFrame, useFrame } from "./frame.js";
import { fewestSteps } from "./levels.js";
import type { Kernel } from "./simd/kernel.js";

/** Gaps that share their nodes. */
export interface Run {
  readonly gaps: Gap[];
  /** The least and the most that they need on level 0. */
  spacing: number;
  widest: number;
  /** The range of √x. */
  low: number;
  high: number;
  /** The bounds of the coefficients. */
  q: number;
  driftLow: number;
  driftHigh: number;
  kappaLow: number;
  kappaHigh: number;
  legs: number;
  travel: number;
}

/** A run on one level. */
export interface Stretch {
  readonly gaps: readonly Gap[];
  readonly frame: Frame;
  /** The nodes of its last date: the frame, split until it also resolves the stretch after it. */
  readonly landing: Frame;
  readonly stepsPerYear: number;
  /** Nodes times steps, about. */
  readonly work: number;
}

/** The range of √x in which rights are used between two times, if they are. */
export type Boundary = (from: number, to: number) => readonly [low: number, high: number] | undefined;

/** On level 0, in the move of a year. A shorter gap leaves a weaker kink, and needs fewer by the sixth root of its length. */
const NODES_PER_MOVE = 2;
/**
 * Gaps share a frame if the spacings that they need are within `ratio`. They do so for `years`, or for a few `gaps` once
 * those are a small part of the time so far.
 */
const SHARING = { ratio: 1.2, years: 0.5, gaps: 4 };
/** The width of a focus: on the mean in deviations of √x, and on a boundary in moves. */
const WIDTH = { deviations: 3, moves: 4, movesPerDeviation: 2 };
/** Times the largest eigenvalue. The steps are stable up to 2.6, but there they hardly damp the shortest waves. */
const LONGEST_STEP = 2;

/**
 * In deviations of √x: how far its mean may travel on one frame. Beyond, the drift outruns the noise, nothing damps the
 * ripples of central differences, and the levels converge by fits. The implicit grid's nodes move with the mean.
 */
const MOST_TRAVEL = 7;
/** In moves, around the first range. Today's x may lie at its very end, and is no tail. */
const START_MARGIN = 12;

function spacingFor({ from, to, move }: Gap, leastGap: number): number {
  const years = Math.max(to - from, Math.min(leastGap, to / 2));
  return (move * Math.sqrt(years / (to - from))) / (NODES_PER_MOVE * Math.cbrt(Math.sqrt(Math.min(1, years))));
}

function newRun(): Run {
  const [low, high] = [Infinity, -Infinity];
  return {
    gaps: [],
    spacing: low,
    widest: high,
    low,
    high,
    q: high,
    driftLow: low,
    driftHigh: high,
    kappaLow: low,
    kappaHigh: high,
    legs: 0,
    travel: 0,
  };
}

function extend(run: Run, gap: Gap, spacing: number): void {
  run.gaps.push(gap);
  run.spacing = Math.min(run.spacing, spacing);
  run.widest = Math.max(run.widest, spacing);
  run.low = Math.min(run.low, gap.low);
  run.high = Math.max(run.high, gap.high);
  run.travel += gap.travel;
  run.legs += gap.legs.length;
  for (const { q, drift, kappa } of gap.legs) {
    run.q = Math.max(run.q, q);
    run.driftLow = Math.min(run.driftLow, drift);
    run.driftHigh = Math.max(run.driftHigh, drift);
    run.kappaLow = Math.min(run.kappaLow, kappa);
    run.kappaHigh = Math.max(run.kappaHigh, kappa);
  }
}

function hasRoom({ gaps }: Run, { to }: Gap): boolean {
  const years = to - gaps[0].from;
  return years <= SHARING.years || (gaps.length < SHARING.gaps && years <= to / SHARING.gaps);
}

/** A gap shorter than `leastGap` gets no finer nodes. That will do for a rough value. */
export function runsOf(course: readonly Gap[], leastGap = 0): Run[] {
  const runs: Run[] = [];
  for (const gap of course) {
    const spacing = spacingFor(gap, leastGap);
    const run = runs.at(-1);
    const isAlike = run && Math.max(run.widest, spacing) <= SHARING.ratio * Math.min(run.spacing, spacing);
    if (!isAlike || !hasRoom(run, gap)) runs.push(newRun());
    extend(runs[runs.length - 1], gap, spacing);
  }
  return runs;
}

function focusOf(gaps: readonly Gap[], boundary: Boundary | undefined): Focus {
  const [first, last] = [gaps[0], gaps[gaps.length - 1]];
  const around = (ends: readonly number[], width: number): Focus => {
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    return { centre: (low + high) / 2, width: width + (high - low) / 2 };
  };
  const means = [first.legs[0], last.legs[last.legs.length - 1]].map(({ centre }) => Math.sqrt(centre));
  const onMean = around(means, WIDTH.deviations * last.deviation);
  if (!boundary) return onMean;
  const { centre, width } = around(boundary(first.from, last.to) ?? means, 0);
  // The cells grow with the distance from the centre, and must still resolve the law of x around its mean.
  const deviations = Math.max(...means.map((mean) => Math.abs(mean - centre))) / first.deviation;
  const near = width + last.move * Math.max(WIDTH.moves, WIDTH.movesPerDeviation * deviations);
  return near < onMean.width ? { centre, width: near } : onMean;
}

/** Undefined if these nodes do not suit: where σ is 0 or small beside the drift, or two dates all but coincide. */
export function stretchesOf(
  kernel: Kernel,
  runs: readonly Run[],
  level: number,
  boundary?: Boundary,
): Stretch[] | undefined {
  const stretches: Stretch[] = [];
  for (const [n, run] of runs.entries()) {
    const { gaps, spacing } = run;
    if (!(run.travel <= MOST_TRAVEL * gaps[gaps.length - 1].deviation)) return undefined;
    const margin = n === 0 ? START_MARGIN * gaps[0].move : 0;
    const [low, high] = [Math.max(0, run.low - margin), run.high + margin];
    const frame = frameOver(focusOf(gaps, boundary), low, high, spacing / Math.SQRT2 ** level);
    const parts = Math.ceil(spacing / (SHARING.ratio * (runs[n + 1]?.spacing ?? spacing)));
    const landing = parts > 1 ? splitFrame(frame, parts) : frame;
    if (!(landing.count <= kernel.capacity)) return undefined;
    useFrame(kernel, frame);
    const rate = kernel.loops.fastestRate(run.q, run.driftLow, run.driftHigh, run.kappaLow, run.kappaHigh);
    const stepsPerYear = rate / LONGEST_STEP;
    const steps = Math.max(run.legs * fewestSteps(level), stepsPerYear * (gaps[gaps.length - 1].to - gaps[0].from));
    stretches.push({ gaps, frame, landing, stepsPerYear, work: frame.count * steps });
  }
  return stretches;
}
