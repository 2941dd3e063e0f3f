import { discountCurve } from "../bond/curve.js";
import { stepMoments } from "../bond/moments.js";
import { shiftOn } from "../bond/span.js";
import { startOf, stateDoubts } from "../bond/state.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { percentDoubt } from "../diagnostics/doubts.js";
import { EcirError, located, show } from "../diagnostics/errors.js";
import { option } from "../diagnostics/phrase.js";
import { correlationRoot, type Matrix } from "../model/correlation.js";
import { guessedPathNotes } from "../model/defaults.js";
import { type Dynamics, factorsOf, type Model } from "../model/model.js";
import { evenlySpaced } from "../numerics/sorted.js";
import { total } from "../numerics/sums.js";
import { coarseStepWarnings } from "./checks/coarse-steps.js";
import { correlationNote, correlationOf } from "./correlated/copula.js";
import { type Covariance, crossVariance, jointSteps } from "./correlated/covariance.js";
import { discountEffects } from "./correlated/discount.js";
import { discountMoment, type Law, lawsOf } from "./laws.js";
import { motionOf } from "./measure.js";
import { type FactorPlan, planMoves } from "./moves.js";
import { type Settings, type SimulationOptions, settingsOf } from "./options.js";
import { outlook } from "./outlook.js";
import { planYields, type YieldOptions, type YieldPlan, zeroRateCoefficients } from "./yield-plan.js";

/** What is known of one time of the output before any path is drawn. The law is that of the sum of the factors. */
export interface Stop extends Law {
  readonly time: number;
  readonly shift: number;
  /** exp(−∫φ) from the start. */
  readonly shiftDiscount: number;
  /** By the series, under the pricing measure. */
  readonly bondPrice: number;
  /** The exact mean of exp(−∫r) under the plan's measure. Under the pricing measure it is `bondPrice`. */
  readonly expectedDiscount: number;
  /** How far the logarithm of `expectedDiscount` may be out. It is 0 unless the draws are correlated. */
  readonly discountDoubt: number;
  /** Of the factors, after the start, where the draws are correlated. */
  readonly covariance?: Covariance;
  /** The `zeroRateCoefficients` of the plan's terms. */
  readonly zeroRates: readonly number[];
}

/** Plain data, so that a worker can draw paths from it even where the model holds functions. */
export interface Plan extends Settings {
  /** The short rate at the start. */
  readonly rate: number;
  readonly factors: readonly FactorPlan[];
  /** Where the draws are correlated: for each factor, the weights of the earlier factors' normals and of its own. */
  readonly mixture?: Matrix;
  /** The start, and the end of each `every` steps. */
  readonly stops: readonly Stop[];
  readonly yields: YieldPlan;
  /** The paths of the scenario files, ascending, if those hold only some. */
  readonly picked?: readonly number[];
  /** Notes on the measure, and the doubts that are known before any path is drawn. */
  readonly diagnostics: readonly Diagnostic[];
}

/** A floor at 10% would bend nearly every yield, so it is more likely 0.1%. */
const HIGHEST_LIKELY_FLOOR = 0.1;

function optionDoubts(model: Model, options: SimulationOptions & YieldOptions): Diagnostic[] {
  const { yieldFloor, realWorldTheta } = options;
  return [
    ...(yieldFloor ? percentDoubt(option("yieldFloor"), yieldFloor.threshold, HIGHEST_LIKELY_FLOOR) : []),
    ...(typeof realWorldTheta === "number" ? percentDoubt(option("realWorldTheta"), realWorldTheta) : []),
    ...stateDoubts(model, options),
    ...guessedPathNotes(model),
  ];
}

/** The factor's moves, and its law at each of `times`. */
function planFactor(
  motion: Dynamics,
  start: number,
  times: number[],
  { scheme }: Settings,
): FactorPlan & { laws: Law[] } {
  const moments = stepMoments(motion, times);
  const moves = planMoves(motion, scheme, times, moments, start);
  return { start, moves, laws: lawsOf(start, moments, scheme === "euler" ? moves.flat() : undefined) };
}

/** Runs one factor's part of the work. A refusal of the scheme says which factor it is about. */
function forFactor<Result>(j: number, count: number, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const isRefusal = error instanceof EcirError && error.code === "unsupported";
    throw count > 1 && isRefusal ? located(error, `factor ${j + 1}`) : error;
  }
}

function sumOfLaws(laws: readonly Law[], time: number, covariance?: Covariance): Law {
  const cross =
    covariance &&
    crossVariance(
      covariance,
      laws.map(() => 1),
    );
  const [mean, variance] = [
    total(laws.map((law) => law.mean)),
    Math.max(0, total(laws.map((law) => law.variance)) + (cross?.value ?? 0)),
  ];
  // The tallies sum squares over up to 2e9 paths, and need room below the 1e308 at which numbers overflow.
  if (!(mean * mean + variance < 1e200)) throw new EcirError("unresolved", `the rate overflows by t = ${show(time)}`);
  const apart = Math.hypot(...laws.map((law) => law.deviation));
  const deviation = cross ? Math.sqrt(Math.max(0, apart ** 2 + cross.value) + cross.doubt) : apart;
  return { mean, variance, deviation, isTame: laws.every((law) => law.isTame) };
}

export function planSimulation(model: Model, options: SimulationOptions & YieldOptions): Plan {
  const factors = factorsOf(model);
  const settings = settingsOf(options);
  const { at, horizon, steps, every, measure } = settings;
  const { motions, notes } = motionOf(model, options);
  const correlation = correlationOf(model, settings);
  const yields = planYields(options, settings, factors.length);
  const times = evenlySpaced(at, horizon, steps);
  const shifts = factors.map(({ dynamics }) => shiftOn(dynamics, at, horizon));
  const shiftAt = (time: number): number => total(shifts.map((shift) => shift.at(time)));
  const { state, rate } = startOf(model, options, shiftAt(at));
  const planned = motions.map((motion, j) =>
    forFactor(j, motions.length, () => planFactor(motion, state[j], times, settings)),
  );
  const curve = discountCurve(model, { horizon, at, rate: options.rate, state: options.state });
  const realWorldMean = measure === "real-world" ? discountMoment(motions, state, settings, 1) : undefined;
  const joint = correlation && jointSteps(motions, state, times, correlation);
  const effectAfter = joint && discountEffects(joint, state, 1);

  const stops = Array.from({ length: steps / every + 1 }, (_, n): Stop => {
    const time = times[n * every];
    const laws = planned.map((factor) => factor.laws[n * every]);
    const covariance = joint?.[n * every - 1]?.covariance;
    const law = sumOfLaws(laws, time, covariance);
    const effect = effectAfter?.(n * every) ?? { value: 0, doubt: 0 };
    const shiftDiscount = Math.exp(-total(shifts.map((shift) => shift.integral(at, time))));
    const bondPrice = curve.price(time);
    return {
      time,
      shift: shiftAt(time),
      shiftDiscount,
      ...law,
      bondPrice,
      expectedDiscount: realWorldMean ? shiftDiscount * realWorldMean(time) * Math.exp(effect.value) : bondPrice,
      discountDoubt: effect.doubt,
      ...(covariance && { covariance }),
      zeroRates: zeroRateCoefficients(factors, time, yields.terms),
    };
  });
  const plans = planned.map(({ start, moves }) => ({ start, moves }));
  const heading = measure === "real-world" ? outlook(factors, motions, { at, horizon, state }) : [];
  const diagnostics = [...notes, ...heading, ...optionDoubts(model, options), ...coarseStepWarnings(settings, plans)];
  if (correlation) diagnostics.push(correlationNote(stops[stops.length - 1].discountDoubt));
  const mixture = correlation && correlationRoot(correlation);
  return { ...settings, rate, factors: plans, mixture, stops, yields, diagnostics };
}

/** Only Euler's steps can overflow where the model does not. */
export function overflowAdvice({ scheme }: Plan): string {
  return scheme === "euler"
    ? "use more steps, or the qe scheme"
    : "the model's rates run away, as under a negative kappa";
}
