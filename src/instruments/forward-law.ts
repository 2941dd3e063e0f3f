import { buildPanels } from "../bond/panels.js";
import { compose, IDENTITY, type Propagator } from "../bond/propagator.js";
import { bondSystem } from "../bond/span.js";
import { dimensionRuns } from "../model/dimension.js";
import type { Dynamics } from "../model/model.js";
import { NoncentralChiSquare } from "../numerics/chi-square.js";

/**
 * The law of x at an expiry, under that expiry's forward measure. For any |u| up to the reach it was built for,
 *
 *     −log E[exp(−u·x)] = Σ masses·u / (1 + dampings·u)
 *
 * where the start x₀ adds one more term, of mass gain·x₀ at `damping`.
 */
export interface ForwardLaw extends Propagator {
  readonly masses: readonly number[];
  readonly dampings: readonly number[];
  /** The mass with no damping, which x cannot fall below. It is not in `masses`. */
  readonly floor: number;
  readonly relativeError: number;
}

const MAX_KEPT = 256;

/** Keeps some recent results for each model. They depend on the key alone, so what is kept changes no price. */
function remembered<Value>(compute: (dynamics: Dynamics, expiry: number, reach: number) => Value): typeof compute {
  const kept = new WeakMap<Dynamics, Map<string, Value>>();
  return (dynamics, expiry, reach) => {
    const values = kept.get(dynamics) ?? new Map<string, Value>();
    const key = `${expiry} ${reach}`;
    if (values.has(key)) return values.get(key) as Value;
    if (values.size === MAX_KEPT) values.clear();
    const value = compute(dynamics, expiry, reach);
    kept.set(dynamics, values.set(key, value));
    return value;
  };
}

/** Panels that suit B = `reach` at the expiry shrink toward it, just as the transform needs. */
export const forwardLaw = remembered((dynamics, expiry, reach): ForwardLaw => {
  const masses: number[] = [];
  const dampings: number[] = [];
  let later = IDENTITY;
  let floor = 0;
  let relativeError = 0;
  for (const panel of buildPanels(bondSystem(dynamics), 0, expiry, { terminal: reach }).reverse()) {
    panel.masses.forEach((mass, i) => {
      const { gain, damping } = compose({ base: 0, gain: mass, damping: Math.max(0, panel.dampings[i]) }, later);
      if (damping === 0) floor += gain;
      else if (gain > 0) {
        masses.push(gain);
        dampings.push(damping);
      }
    });
    later = compose(panel, later);
    relativeError += panel.relativeError * Math.min(1, (4 * (panel.to - panel.from)) / expiry);
  }
  return { ...later, masses, dampings, floor, relativeError };
});

/** The χ² family that x belongs to at the expiry, if the dimension is constant and finite until then. */
export const chiSquareFamily = remembered((dynamics, expiry): NoncentralChiSquare | undefined => {
  const [{ dimension = 0 }, ...others] = dimensionRuns(dynamics, 0, expiry);
  return others.length === 0 && Number.isFinite(dimension) ? new NoncentralChiSquare(dimension) : undefined;
});
