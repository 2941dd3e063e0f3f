// One factor's pricing equation by differences of eighth order and explicit steps. The nodes need only resolve the move
// from one exercise date to the next, so there are far fewer than on the implicit grid. As there, a value on a node is
// multiplied by exp(−∫(φ + centre)) up to its time.

import { total } from "../../../numerics/sums.js";
import { discountTo, durationOf, type Market } from "../../market.js";
import type { ExerciseDate, Flow } from "../events.js";
import { courseOf, type Gap } from "./course.js";
import { type Frame, placeOf, transfer, useFrame } from "./frame.js";
import { type Boundary, type Run, runsOf, type Stretch, stretchesOf } from "./layout.js";
import type { Kernel, Row } from "./simd/kernel.js";
import { Steps } from "./steps.js";

/** A stretch, ready to be crossed. */
export interface Stage extends Stretch {
  readonly steps: Steps;
}

/** A solver on one level. */
export interface Grid {
  readonly solver: ExplicitSolver;
  readonly stages: readonly Stage[];
}

/** An exercise date, as a pass back meets it. */
export interface Visit {
  readonly time: number;
  readonly frame: Frame;
  /** What the equation leaves out of the discount up to it. */
  readonly exponent: number;
  readonly spread: number;
}

/** Follows a pass back. Each call comes just after the thing is done to the values, which are in the kernel. */
export interface Witness {
  readonly needsShares?: boolean;
  /** The arguments are those of `transfer`, and `to` is the frame in use. */
  moved?(from: Frame, to: Frame, isTransposed: boolean, scale: number): void;
  kept?(visit: Visit, flows: readonly Flow[]): void;
  chose?(visit: Visit, flows: readonly Flow[], side: number, kinks: number): void;
  /** In place of the steps back over a gap. */
  cross?(stage: Stage, gap: number): void;
}

/** Nodes times steps, beyond which the implicit grid is the quicker. */
const WORK_LIMIT = { base: 3e5, perYear: 8e4, perDate: 8000 };

/**
 * In cells. The shares around a kink overshoot, and where x moves less than this between dates, nothing damps the ripples
 * and they grow from date to date.
 */
const LEAST_MOVE = 0.22;

export class ExplicitSolver {
  readonly course: readonly Gap[];
  private readonly dates: readonly ExerciseDate[];
  /** By date: what the equation leaves out of the discount. */
  private readonly exponents: readonly number[];
  /** By the least gap. */
  private readonly runs = new Map<number, readonly Run[]>();
  /** By level, of those with no boundary. */
  private readonly grids = new Map<number, Grid | undefined>();

  /** Some of the dates must be after time 0. See `runsOf` for `leastGap`, which holds where no boundary is given. */
  constructor(
    readonly kernel: Kernel,
    readonly market: Market,
    dates: readonly ExerciseDate[],
    private readonly leastGap = 0,
  ) {
    this.dates = dates.filter(({ time }) => time > 0);
    this.course = courseOf(
      market.factors[0],
      this.dates.map(({ time }) => time),
    );
    this.exponents = this.course.map(({ to, area }) => area + discountTo(market, to).shiftArea);
  }

  /** Undefined if the level would cost too much. */
  gridAt(level: number, boundary?: Boundary): Grid | undefined {
    if (boundary) return this.newGrid(level, 0, boundary);
    if (!this.grids.has(level)) this.grids.set(level, this.newGrid(level, this.leastGap));
    return this.grids.get(level);
  }

  private newGrid(level: number, leastGap: number, boundary?: Boundary): Grid | undefined {
    const { kernel, market, course } = this;
    const runs = this.runs.get(leastGap) ?? runsOf(course, leastGap);
    this.runs.set(leastGap, runs);
    const stretches = stretchesOf(kernel, runs, level, boundary);
    const { base, perYear, perDate } = WORK_LIMIT;
    const limit = base + perYear * course[course.length - 1].to + perDate * course.length;
    if (!stretches || !(total(stretches.map(({ work }) => work)) <= limit)) return undefined;
    const [{ dynamics }] = market.factors;
    const stages = stretches.map((stretch) => Object.assign(stretch, { steps: new Steps(dynamics, stretch, level) }));
    return { solver: this, stages };
  }

  /** What holding on at time 0 is worth. It leaves the values of that time in the kernel. */
  solve(stages: readonly Stage[], spread: number, witness: Witness = {}): number {
    const { kernel } = this;
    const { held } = kernel;
    const move = (from: Frame, to: Frame, isTransposed: boolean, scale: number): void => {
      transfer(kernel, held, from, isTransposed, scale);
      witness.moved?.(from, to, isTransposed, scale);
    };
    let date = this.dates.length;
    for (let n = stages.length - 1; n >= 0; n--) {
      const { gaps, frame, landing, steps } = stages[n];
      useFrame(kernel, landing);
      if (n + 1 < stages.length) move(stages[n + 1].frame, landing, false, 1);
      else kernel.loops.clear(held.address);
      for (let gap = gaps.length - 1; gap >= 0; gap--) {
        const isLast = gap === gaps.length - 1;
        this.visit(--date, isLast ? landing : frame, spread, witness);
        if (isLast && landing !== frame) {
          // The transpose of interpolation keeps the values' moments, which are all that smooth state prices see.
          move(frame, landing, true, frame.count / landing.count);
          useFrame(kernel, frame);
        }
        if (witness.cross) witness.cross(stages[n], gap);
        else
          for (let step = steps.starts[gap + 1] - 1; step >= steps.starts[gap]; step--) steps.take(kernel, step, held);
      }
    }
    return kernel.loops.valueAt(held.address, placeOf(stages[0].frame, Math.sqrt(this.market.factors[0].x0)));
  }

  private visit(date: number, frame: Frame, spread: number, witness: Witness): void {
    const { kernel } = this;
    const { time, kept, choices } = this.dates[date];
    const move = Math.max(this.course[date].move, this.course[date + 1]?.move ?? 0);
    // A move is 2·move·√SPREAD cells, where SPREAD is x over the square of the cell.
    const leastSpread = (LEAST_MOVE / (2 * move)) ** 2;
    const visit = { time, frame, exponent: this.exponents[date], spread };
    if (kept.length > 0) {
      addFlows(kernel, kernel.held, visit, kept);
      witness.kept?.(visit, kept);
    }
    for (const { flows, side } of choices) {
      kernel.loops.clear(kernel.gains.address);
      addFlows(kernel, kernel.gains, visit, flows);
      const kinks = kernel.loops.choose(side, leastSpread, witness.needsShares ? kernel.shares.address : 0);
      witness.chose?.(visit, flows, side, kinks);
    }
  }
}

/** Adds what the flows are worth, or their derivatives in a parallel move of the curve. */
export function addFlows({ loops }: Kernel, row: Row, visit: Visit, flows: readonly Flow[], isSlope = false): void {
  for (const { weight, B, payment } of flows) {
    const amount = isSlope ? -durationOf(payment) * weight : weight;
    loops.addFlow(row.address, amount, visit.exponent + visit.spread * payment.time, B[0]);
  }
  loops.addSeries(row.address);
}
