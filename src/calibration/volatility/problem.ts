import type { Model } from "../../model/model.js";
import type { Target } from "./quotes.js";
import type { Sketch } from "./sketch.js";
import type { SketchedFactor } from "./sketch-cells.js";

/** One factor's coefficients, as far as they are fitted. */
export interface Shape {
  /** σ on each step. */
  readonly sigmas: readonly number[];
  /** Undefined where κ is given. */
  readonly kappa: number | undefined;
}

export interface Problem {
  readonly targets: readonly Target[];
  /** Of the squared misses. */
  readonly weights: readonly number[];
  readonly sketch: Sketch;
  /** The times at which the steps of σ start. */
  readonly starts: readonly number[];
  /** For each factor and each cell of the sketch: κ, where it is given. */
  readonly kappas: readonly Float64Array[];
  readonly kappaRange: readonly [number, number];
  modelOf(shapes: readonly Shape[]): Model;
  onPricing(): void;
}

/** A point, with what the sketch needs around it. */
export interface Guess {
  readonly shapes: readonly Shape[];
  readonly levels: readonly Float64Array[];
  /** The exact volatilities over the sketch's. */
  readonly scales: Float64Array;
}

export interface Found extends Guess {
  readonly model: Model;
  /** Exact, and normal. */
  readonly volatilities: readonly number[];
  /** The weighted root mean square. */
  readonly miss: number;
}

export function sketched(
  { sketch, starts, kappas }: Problem,
  { shapes, levels }: Omit<Guess, "scales">,
): SketchedFactor[] {
  const { middles } = sketch;
  return shapes.map((shape, j) => {
    const sigmas = new Float64Array(middles.length);
    for (let cell = 0, step = 0; cell < middles.length; cell++) {
      while (step + 1 < starts.length && starts[step + 1] <= middles[cell]) step++;
      sigmas[cell] = shape.sigmas[step];
    }
    const own = shape.kappa === undefined ? kappas[j] : new Float64Array(middles.length).fill(shape.kappa);
    return { kappas: own, sigmas, levels: levels[j] };
  });
}

export function missOf({ targets, weights }: Problem, volatilities: ArrayLike<number>): number {
  const squares = targets.reduce((sum, { normal }, n) => sum + weights[n] * (volatilities[n] - normal) ** 2, 0);
  return Math.sqrt(squares / weights.reduce((sum, weight) => sum + weight));
}
