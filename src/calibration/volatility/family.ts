// The models among which a fit to volatilities chooses.

import { hasFactors, isFittedShift } from "../../model/forms.js";
import { withoutOu } from "../../model/ou.js";
import type { CoefficientTable, FactorModelSpec, FactorSpec, ModelSpec } from "../../model/spec.js";
import type { Bootstrap } from "../curve/bootstrap.js";
import { type FitOptions, fitSpec, shiftTargetOf } from "../curve/fit.js";
import type { MarketCurve } from "../curve/quotes.js";
import type { Shape } from "./problem.js";

export interface Family {
  /** Where the search for the factors' κ may start. */
  readonly startingKappas: readonly (readonly number[])[];
  /** Whether a θ is kept as it is, so that κ must stay positive. */
  readonly keepsTheta: boolean;
  /** `shift` is where the shift is aimed. */
  specOf(shapes: readonly Shape[], shift: number): ModelSpec | FactorModelSpec;
}

export interface Setting {
  readonly curve: MarketCurve;
  readonly bootstrap: Bootstrap;
  readonly options: FitOptions;
  /** The times at which the steps of σ start. */
  readonly starts: readonly number[];
}

/** From slow to fast, far enough apart for the tenors to tell them from each other. */
const STARTING_KAPPAS = [
  [0.02, 0.4, 2],
  // For volatilities that rise with the tenor.
  [-0.08, 0.02, 0.5],
];
export const MAX_FITTED_FACTORS = 3;
/** The start for a lone factor: swaptions usually give a slow mean reversion. */
const ONLY_KAPPA = 0.05;
/** A factor that starts at 0 has no volatility, so each gets at least 10 bp. */
const LEAST_LEVEL = 1e-3;

const stepsOf = (times: readonly number[], { sigmas }: Shape): CoefficientTable => ({
  times,
  values: sigmas,
  interpolation: "step",
});

function oneFactor({ curve, bootstrap, options, starts }: Setting, given: Partial<ModelSpec>): Family {
  const base = { ...withoutOu({ r0: 0, ...given }), r0: given.r0 };
  const usual = shiftTargetOf(bootstrap, options);
  return {
    startingKappas: [[ONLY_KAPPA]],
    keepsTheta: options.mode === "shift-only" && (base.drift ?? base.dimension) === undefined,
    specOf([shape], shift) {
      const own = { ...base, kappa: shape.kappa ?? base.kappa, sigma: stepsOf(starts, shape) };
      const shiftTarget = shift === usual ? options.shiftTarget : shift;
      return fitSpec(curve, bootstrap, { mode: options.mode, shiftTarget, base: own });
    },
  };
}

/** Their starts and levels stay as they are. */
function givenFactors({ curve, bootstrap, starts }: Setting, base: FactorModelSpec): Family {
  return {
    startingKappas: [base.factors.map(({ kappa }) => (typeof kappa === "number" ? kappa : ONLY_KAPPA))],
    keepsTheta: base.factors.some(({ theta }) => theta !== undefined),
    specOf(shapes) {
      const factors = base.factors.map((factor, j) => {
        // A real-world κ that was left out stays what the pricing one was.
        const realWorld = factor.realWorld && { ...factor.realWorld, kappa: factor.realWorld.kappa ?? factor.kappa };
        return { ...factor, kappa: shapes[j].kappa ?? factor.kappa, sigma: stepsOf(starts, shapes[j]), realWorld };
      });
      return fitSpec(curve, bootstrap, { base: { ...base, factors, shift: undefined } });
    },
  };
}

/** The factors share the room above the shift. Each later one rests at its share, and the first follows the curve. */
function newFactors({ curve, bootstrap, starts }: Setting, count: number): Family {
  const { forwards } = bootstrap;
  return {
    startingKappas: STARTING_KAPPAS.map((kappas) => kappas.slice(0, count)),
    keepsTheta: false,
    specOf([first, ...later], shift) {
      const x0 = Math.max(LEAST_LEVEL, Number(((Math.min(...forwards.values) - shift) / count).toFixed(4)));
      const others = later.map(({ kappa = 0 }, j): FactorSpec => {
        return { x0, kappa, ...(kappa > 0 ? { theta: x0 } : { drift: 0 }), sigma: stepsOf(starts, later[j]) };
      });
      const base = { kappa: first.kappa ?? 0, sigma: stepsOf(starts, first) };
      const alone = fitSpec(curve, bootstrap, { base, shiftTarget: shift + others.length * x0 }) as ModelSpec;
      const level = alone.theta === undefined ? { drift: alone.drift } : { theta: alone.theta };
      const own = {
        x0: isFittedShift(alone.shift) ? alone.shift.x0 : 0,
        kappa: base.kappa,
        ...level,
        sigma: base.sigma,
      };
      return { date: curve.date, factors: [own, ...others], shift: { forwards, target: shift } };
    },
  };
}

export function familyOf(setting: Setting, count: number): Family {
  const { base = {} } = setting.options;
  if (hasFactors(base)) return givenFactors(setting, base);
  return count > 1 ? newFactors(setting, count) : oneFactor(setting, base);
}
