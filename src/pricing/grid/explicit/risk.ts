// The derivatives of a value on the explicit grid. The pass back leaves a list of things to do on the way forward, where
// the kernel's `held` has the state prices of the paths on which no right has been used.

import { derivativeWeights } from "../../../numerics/lagrange.js";
import { total } from "../../../numerics/sums.js";
import type { Sensitivities } from "../../sensitivities.js";
import type { Flow } from "../events.js";
import { type Frame, placeOf, transfer, useFrame } from "./frame.js";
import { isKinkAtZero, ZERO_NODES } from "./near-zero.js";
import type { Kernel } from "./simd/kernel.js";
import { addFlows, type Grid, type Stage, type Visit, type Witness } from "./solver.js";

class RiskPass implements Witness {
  /** The most that the state prices near x = 0 came to, where a kink lay among them. */
  chanceAtZero = 0;
  readonly needsShares = true;
  private readonly tape: { readonly frame: Frame; readonly run: () => void }[] = [];

  /** With `hasSlopes`, the kernel's `slopes` follow the values' derivatives in a parallel move of the curve. */
  constructor(
    private readonly kernel: Kernel,
    private readonly sum: Sensitivities,
    private readonly hasSlopes: boolean,
  ) {}

  moved(from: Frame, to: Frame, isTransposed: boolean, scale: number): void {
    const { kernel } = this;
    if (this.hasSlopes) transfer(kernel, kernel.slopes, from, isTransposed, scale);
    this.tape.push({ frame: to, run: () => transfer(kernel, kernel.held, from, !isTransposed, scale) });
  }

  kept(visit: Visit, flows: readonly Flow[]): void {
    const { kernel } = this;
    if (this.hasSlopes) addFlows(kernel, kernel.slopes, visit, flows, true);
    this.tape.push({ frame: visit.frame, run: () => this.addExposures(visit, flows, kernel.held.address) });
  }

  chose(visit: Visit, flows: readonly Flow[], side: number, kinks: number): void {
    const { frame } = visit;
    const { loops, held, gains } = this.kernel;
    const shares = this.kernel.shares.values.slice(0, frame.count);
    const isAtZero = isKinkAtZero(this.kernel, frame);
    const bends = this.hasSlopes ? this.carrySlopes(visit, flows, shares, kinks) : [];
    const run = (): void => {
      const masses = held.values;
      if (isAtZero) {
        const chance = masses.subarray(0, ZERO_NODES).reduce((sum, mass) => sum + mass);
        this.chanceAtZero = Math.max(this.chanceAtZero, Math.abs(chance));
      }
      for (const { place, bend } of bends) this.sum.boundaryBend += side * bend * loops.valueAt(held.address, place);
      for (let i = 0; i < shares.length; i++) {
        gains.values[i] = shares[i] * masses[i];
        masses[i] -= gains.values[i];
      }
      this.addExposures(visit, flows, gains.address);
    };
    this.tape.push({ frame, run });
  }

  /**
   * Does to the slopes what the choice did to the values. The move of each kink adds the density there times its `bend`,
   * which is (the gain's slope in the move)²/|its slope along the nodes|.
   */
  private carrySlopes(
    visit: Visit,
    flows: readonly Flow[],
    shares: Float64Array,
    kinks: number,
  ): { place: number; bend: number }[] {
    const { loops, gains, slopes, kinkPlaces, kinkSlopes } = this.kernel;
    loops.clear(gains.address);
    addFlows(this.kernel, gains, visit, flows, true);
    for (let i = 0; i < shares.length; i++) {
      gains.values[i] -= slopes.values[i];
      slopes.values[i] += shares[i] * gains.values[i];
    }
    return Array.from({ length: kinks }, (_, kink) => {
      const place = kinkPlaces.values[kink];
      return { place, bend: loops.valueAt(gains.address, place) ** 2 / Math.abs(kinkSlopes.values[kink]) };
    });
  }

  cross({ frame, steps }: Stage, gap: number): void {
    const { kernel, hasSlopes } = this;
    const { held, slopes, gains, loops } = kernel;
    const gradient = this.sum.gradients?.[0];
    const [first, end] = [steps.starts[gap], steps.starts[gap + 1]];
    // ∂L/∂q·V at each edge of a step.
    const sources = new Float64Array(gradient ? (end - first + 1) * frame.count : 0);
    const keepSource = (edge: number): void => {
      loops.setOperator(1, 0, 0, 0, 0);
      loops.clear(gains.address);
      loops.addChange(gains.address, gains.address, held.address, 1);
      sources.set(gains.values.subarray(0, frame.count), (edge - first) * frame.count);
    };
    if (gradient) keepSource(end);
    for (let step = end - 1; step >= first; step--) {
      steps.take(kernel, step, held);
      if (hasSlopes) steps.takeAgain(kernel, step, slopes);
      if (gradient) keepSource(step);
    }
    const inQ = (edge: number): number => {
      const start = (edge - first) * frame.count;
      const masses = held.values;
      let sum = 0;
      for (let i = 0; i < frame.count; i++) sum += masses[i] * sources[start + i];
      return sum;
    };
    const run = (): void => {
      for (let step = first, before = gradient ? inQ(first) : 0; step < end; step++) {
        steps.take(kernel, step, held, true);
        if (!gradient) continue;
        const after = inQ(step + 1);
        const { from, to, sigma } = steps.describe(step);
        const rate = (sigma * (before + after)) / 2;
        gradient.eachPart(from, to, (bucket, start, finish) => {
          gradient.sigma[bucket] += rate * (finish - start);
        });
        before = after;
      }
    };
    this.tape.push({ frame, run });
  }

  private addExposures({ time, exponent, spread }: Visit, flows: readonly Flow[], masses: number): void {
    const { loops } = this.kernel;
    for (const { weight, B, payment } of flows) {
      const worth = weight * loops.weigh(masses, exponent + spread * payment.time, B[0]);
      this.sum.addExposure(time, payment, worth, [weight * loops.lastMoment()]);
    }
  }

  /** Starts from all of the state price at this place. */
  goForward(frame: Frame, place: number): void {
    const { loops, held } = this.kernel;
    loops.clear(held.address);
    loops.addOneAt(held.address, place);
    let inUse = frame;
    for (const { frame, run } of this.tape.reverse()) {
      if (frame !== inUse) useFrame(this.kernel, frame);
      inUse = frame;
      run();
    }
  }
}

/** The numbers that a pass back may keep for the way forward: 240 MB. */
const MAX_KEPT = 3e7;

/** A pass keeps a row for each edge of a step, and for each choice. */
export function hasRoomForRisk({ stages }: Grid): boolean {
  const rowsOf = ({ gaps, steps }: Stage): number => steps.starts[gaps.length] + 2 * gaps.length;
  return total(stages.map((stage) => stage.frame.count * rowsOf(stage))) <= MAX_KEPT;
}

/** More nodes would reach far to one side near x = 0, where they cannot be mirrored. */
const DERIVATIVE_NODES = 8;

function addDerivativesInX(sum: Sensitivities, { x, held }: Kernel, count: number, place: number, x0: number): void {
  const first = Math.max(0, Math.min(count - DERIVATIVE_NODES, Math.ceil(place - DERIVATIVE_NODES / 2)));
  const nodes = [...x.values.subarray(first, first + DERIVATIVE_NODES)];
  for (const [i, { slope, bend }] of derivativeWeights(nodes, x0).entries()) {
    sum.delta[0] += slope * held.values[first + i];
    sum.gamma[0] += bend * held.values[first + i];
  }
}

/** Adds the rights after time 0. Of the gradients, only that in σ is whole. The boundary's part of the bend needs `hasBend`. */
export function addExplicitRisk(
  sum: Sensitivities,
  { solver, stages }: Grid,
  spread: number,
  hasBend: boolean,
): { value: number; chanceAtZero: number } {
  const { kernel, market } = solver;
  const [{ x0 }] = market.factors;
  const [{ frame }] = stages;
  const pass = new RiskPass(kernel, sum, hasBend);
  kernel.slopes.values.fill(0, 0, stages[stages.length - 1].landing.count);
  const value = solver.solve(stages, spread, pass);
  const place = placeOf(frame, Math.sqrt(x0));
  addDerivativesInX(sum, kernel, frame.count, place, x0);
  pass.goForward(frame, place);
  return { value, chanceAtZero: pass.chanceAtZero };
}
