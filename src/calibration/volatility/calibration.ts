import { createModel, factorsOf, type Model } from "../../model/model.js";
import { total } from "../../numerics/sums.js";
import { marketOf } from "../../pricing/market.js";
import { fitSpec, shiftTargetOf } from "../curve/fit.js";
import { bestShift } from "./best-shift.js";
import { type Family, familyOf, type Setting } from "./family.js";
import { outOfReach } from "./outliers.js";
import { type Found, type Guess, missOf, type Problem, type Shape, sketched } from "./problem.js";
import type { Target } from "./quotes.js";
import { priceExactly, refine, search, sketchedBest } from "./search.js";
import { climb, type Rung, roughly, withRoom } from "./shift-ladder.js";
import { Sketch } from "./sketch.js";
import { sampleOf } from "./smile.js";

/** What is fitted beside σ(t). */
export interface Freedom {
  readonly kappa: boolean;
  readonly shift: boolean;
}

export interface Calibrated extends Found {
  /** Where the shift is aimed. */
  readonly shift: number;
  /** Without a smile: a fit with another shift that is as good. */
  readonly rival?: Rung;
  readonly unreachable: readonly boolean[];
  readonly isKappaAtBound: boolean;
}

export interface Inputs extends Setting {
  readonly factors: number;
  readonly targets: readonly Target[];
  readonly weights: readonly number[];
  /** A fit to the curve alone, which returns it. */
  readonly first: Model;
  /** Whether some quote is struck away from the money. */
  readonly hasStrikes: boolean;
  readonly hasSmile: boolean;
  onPricing(): void;
}

/** A shock then halves in seven weeks, which options on yearly swaps cannot tell from anything faster. */
const HIGHEST_KAPPA = 5;
/** A model written with θ has no drift at κ = 0. */
const LEAST_KAPPA_WITH_THETA = 2e-3;
/** A negative κ makes x grow by at most the exponential of this, up to the last payment. */
const MOST_GROWTH = 5;
/** Too small to move the level of x, which the first guess is read from. */
const CALM_SIGMA = 0.02;
/** Starts are compared with the shift this much lower, since the sketch is most accurate where x is far from 0. */
const TRIAL_ROOM = 0.05;
/** A factor is idle if it gives no quote more than this share of its volatility, which is 1% of the quote's variance. */
const IDLE_SHARE = 0.1;
/**
 * The search ends when a step would gain under a millionth of a basis point, or under a share of the miss for each quote.
 * Most of a smile's miss is curvature that no step can gain, so there the share is capped.
 */
const LAST_GAIN = { absolute: 1e-10, share: 1e-5, mostWithSmile: 1e-3 };

/** One set of quotes on one curve, to be fitted with more or less freedom. */
export class Calibration {
  private readonly sketch: Sketch;
  private readonly family: Family;
  private readonly usualShift: number;

  constructor(private readonly inputs: Inputs) {
    this.sketch = new Sketch(marketOf(inputs.first), inputs.targets);
    this.family = familyOf(inputs, inputs.factors);
    this.usualShift = shiftTargetOf(inputs.bootstrap, inputs.options);
  }

  private problemAt(shift: number, weights: readonly number[]): Problem {
    const { targets, starts, first, onPricing } = this.inputs;
    const { sketch, family } = this;
    const modelOf = (shapes: readonly Shape[]): Model => createModel(family.specOf(shapes, shift));
    const horizon = sketch.nodes[sketch.nodes.length - 1];
    // However short the quotes, a negative κ stops at −0.5, where x doubles in under 17 months.
    const lowest = family.keepsTheta ? LEAST_KAPPA_WITH_THETA : -Math.min(0.5, MOST_GROWTH / horizon);
    const kappas = factorsOf(first).map(({ dynamics }) => Float64Array.from(sketch.middles, dynamics.kappa.at));
    return { targets, weights, sketch, starts, kappas, kappaRange: [lowest, HIGHEST_KAPPA], modelOf, onPricing };
  }

  /** A flat σ that gives the short rate about the quotes' volatility, in equal parts from each factor. */
  private firstGuess(kappas: readonly (number | undefined)[]): Guess {
    const { targets, starts, first } = this.inputs;
    const flat = (sigma: number, j: number): Shape => ({ sigmas: starts.map(() => sigma), kappa: kappas[j] });
    const calm = kappas.map((_, j) => flat(CALM_SIGMA, j));
    const model =
      factorsOf(first).length === kappas.length ? first : createModel(this.family.specOf(calm, this.usualShift));
    const levels = this.sketch.levelsOf(marketOf(model));
    const typical = targets.map(({ normal }) => normal).sort((a, b) => a - b)[targets.length >> 1];
    // The normal volatility is about σ√x. Where x is near 0 that would give a huge σ, so the start is capped.
    const shapes = levels.map((own, j) =>
      flat(Math.min(0.3, typical / Math.sqrt((levels.length * total(own)) / own.length)), j),
    );
    return { shapes, levels, scales: new Float64Array(targets.length).fill(1) };
  }

  /** Of the starts that the family suggests, the one that the sketch takes furthest. It is for the usual shift. */
  private bestGuess(freedom: Freedom): Guess {
    const starts = freedom.kappa ? this.family.startingKappas : [this.family.startingKappas[0].map(() => undefined)];
    const guesses = starts.map((kappas) => this.firstGuess(kappas));
    if (guesses.length === 1) return guesses[0];
    const room = freedom.shift ? TRIAL_ROOM : 0;
    const problem = this.problemAt(this.usualShift - room, this.inputs.weights);
    const trials = guesses.map((guess) => sketchedBest(problem, withRoom(guess, room)));
    return withRoom(
      trials.reduce((best, trial) => (trial.miss < best.miss ? trial : best)),
      -room,
    );
  }

  private searchAll(freedom: Freedom, guess: Guess): Rung {
    const { weights, hasStrikes, hasSmile } = this.inputs;
    const problemAt = (shift: number): Problem => this.problemAt(shift, weights);
    if (!freedom.shift) return { shift: this.usualShift, found: search(problemAt(this.usualShift), guess, roughly) };
    return hasSmile
      ? bestShift(problemAt, this.usualShift, guess)
      : climb(problemAt, this.usualShift, guess, hasStrikes);
  }

  /** A cube is searched on a sample of its smiles, and then priced whole. */
  private roughFit(freedom: Freedom): Rung {
    const { targets, weights, hasSmile } = this.inputs;
    const kept = hasSmile ? sampleOf(targets, weights) : [...targets.keys()];
    if (kept.length === targets.length) return this.searchAll(freedom, this.bestGuess(freedom));
    const sample = new Calibration({
      ...this.inputs,
      targets: kept.map((n) => targets[n]),
      weights: kept.map((n) => weights[n]),
    });
    const { shift, found } = sample.searchAll(freedom, sample.bestGuess(freedom));
    return { shift, found: priceExactly(this.problemAt(shift, weights), found.shapes) };
  }

  /** About the miss that this freedom would give. */
  bestMiss(freedom: Freedom): number {
    const calibration = freedom.shift ? this.withoutGivenShift() : this;
    return calibration.roughFit(freedom).found.miss;
  }

  private withoutGivenShift(): Calibration {
    const { curve, bootstrap } = this.inputs;
    const options = { base: { ...this.inputs.options.base, shift: undefined, r0: undefined } };
    return new Calibration({ ...this.inputs, options, first: createModel(fitSpec(curve, bootstrap, options)) });
  }

  /** The index of a factor that adds next to nothing to any quote, or −1. */
  idleFactor(found: Calibrated): number {
    const factors = sketched(this.problemAt(found.shift, this.inputs.weights), found);
    const shares = factors.map((factor) =>
      this.sketch.volatilities([factor]).map((own, n) => own / found.volatilities[n]),
    );
    return factors.length > 1 ? shares.findIndex((own) => !own.some((share) => share > IDLE_SHARE)) : -1;
  }

  fit(freedom: Freedom): Calibrated {
    const { weights } = this.inputs;
    const problemAt = (shift: number): Problem => this.problemAt(shift, weights);
    const { shift, found: rough, rival } = this.roughFit(freedom);

    // A quote that is out of reach is set aside, so that it does not pull the others off.
    const share = Math.min(LAST_GAIN.share * weights.length, this.inputs.hasSmile ? LAST_GAIN.mostWithSmile : 1);
    const closely = (miss: number): number => Math.max(LAST_GAIN.absolute, share * miss);
    let problem = problemAt(shift);
    const rest = outOfReach(problem, rough).map((isOut, n) => (isOut ? 0 : weights[n]));
    const isReduced = rest.some((weight, n) => weight < weights[n]) && rest.some((weight) => weight > 0);
    if (isReduced) problem = this.problemAt(shift, rest);
    const found = isReduced
      ? search(problem, withRoom(this.bestGuess(freedom), this.usualShift - shift), closely)
      : refine(problem, rough, closely);
    // The search works in asinh κ and only nears a bound, so within 0.1% counts as at it.
    const isKappaAtBound = found.shapes.some(({ kappa }) =>
      problem.kappaRange.some((bound) => Math.abs(Number(kappa) / bound - 1) < 1e-3),
    );
    const miss = missOf(problemAt(shift), found.volatilities);
    return { ...found, miss, shift, rival, unreachable: outOfReach(problem, found), isKappaAtBound };
  }
}
