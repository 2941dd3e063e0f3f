// Over a piece of time in which L is straight, two exponentials of constant matrices are of fourth order: one at a sixth of
// the way and one at five sixths (Blanes and Moan, 2006). So a matrix is set once for several repeats of a short step.

import type { Dynamics } from "../../../model/model.js";
import { DAILY } from "../mesh.js";
import { type Leg, legOf } from "./course.js";
import type { Stretch } from "./layout.js";
import { fewestSteps, GAIN } from "./levels.js";
import type { Kernel, Row } from "./simd/kernel.js";

/** For each step: σ²/2, the drift and κ, each times dt; then dt, the centre, the repeats and the start. */
const FIELDS = 7;
/** The repeats of both exponentials of a piece, about. */
const REPEATS_PER_PIECE = 4;
/** From the middle of a piece, as a share of the way to its end. */
const SIXTH = 2 / 3;
/** A day's coefficients are held at their means if that costs less than this in a year, on level 2 and below. */
const STEADY = { error: 5e-9, level: 2 };

/** What holding the coefficients costs in a year, per unit of notional: three times the first term that is left out. */
function holdingError({ from, to, qRise, driftRise, kappaRise, centre }: Leg): number {
  return ((to - from) * (Math.abs(qRise) + Math.abs(driftRise) + centre * Math.abs(kappaRise))) / 2;
}

/** A stretch's steps in time. */
export class Steps {
  /** The first step of each gap, and then the number of steps. */
  readonly starts = [0];
  /** Of holding coefficients, which the change from level to level may not show. */
  readonly error: number;
  private readonly table: number[] = [];

  constructor(dynamics: Dynamics, { gaps, stepsPerYear }: Stretch, level: number) {
    const fewest = fewestSteps(level);
    const allowed = STEADY.error / GAIN ** Math.max(0, level - STEADY.level);
    let error = 0;
    for (const { legs } of gaps) {
      for (const leg of legs) {
        const years = leg.to - leg.from;
        const needed = Math.ceil(years * stepsPerYear);
        const cost = holdingError(leg);
        if (years < DAILY && cost < allowed) {
          this.add(leg, 0, leg.from, years, Math.max(needed, fewest));
          error += years * cost;
        } else this.addPieces(dynamics, leg, Math.max(needed, 2 * fewest));
      }
      this.starts.push(this.table.length / FIELDS);
    }
    this.error = error;
  }

  private addPieces(dynamics: Dynamics, leg: Leg, needed: number): void {
    const { from, to, centre } = leg;
    const pieces = Math.max(1, Math.round(needed / REPEATS_PER_PIECE));
    const half = (to - from) / (2 * pieces);
    const repeats = Math.ceil(needed / (2 * pieces));
    for (let n = 0; n < pieces; n++) {
      const start = from + 2 * n * half;
      const piece = pieces === 1 ? leg : legOf(dynamics, start, start + 2 * half, centre);
      this.add(piece, -SIXTH, start, half, repeats);
      this.add(piece, SIXTH, start + half, half, repeats);
    }
  }

  private add(leg: Leg, when: number, from: number, length: number, repeats: number): void {
    const dt = length / repeats;
    const q = leg.q + when * leg.qRise;
    const drift = leg.drift + when * leg.driftRise;
    const kappa = leg.kappa + when * leg.kappaRise;
    this.table.push(q * dt, drift * dt, kappa * dt, dt, leg.centre, repeats, from);
  }

  /** Takes values back over a step, or state prices forward. */
  take(kernel: Kernel, step: number, row: Row, isForward = false): void {
    const { table } = this;
    const at = FIELDS * step;
    kernel.loops.setOperator(table[at], table[at + 1], table[at + 2], table[at + 3], table[at + 4]);
    this.takeAgain(kernel, step, row, isForward);
  }

  /** Takes another row over the step that was just taken. */
  takeAgain({ loops }: Kernel, step: number, { address }: Row, isForward = false): void {
    loops.advance(isForward, address, this.table[FIELDS * step + 5]);
  }

  describe(step: number): { from: number; to: number; sigma: number } {
    const { table } = this;
    const at = FIELDS * step;
    const dt = table[at + 3];
    const from = table[at + 6];
    return { from, to: from + dt * table[at + 5], sigma: Math.sqrt(Math.max(0, (2 * table[at]) / dt)) };
  }
}
