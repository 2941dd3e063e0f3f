import { createModel, type Model } from "../model/model.js";
import { mapCoefficient, withoutOu } from "../model/spec-algebra.js";
import type { Contract } from "./contract.js";
import { forwardLaw } from "./forward-law.js";
import { type Market, marketOf } from "./market.js";
import type { PricedContract } from "./price-contract.js";

/** Derivatives are per unit: a move of 0.01 changes the value by about 0.01 × `delta`. */
export interface Risk {
  /** In the short rate, with the model's other parts fixed. */
  readonly delta: number;
  readonly gamma: number;
  /** The gain when all continuously compounded zero rates fall by one basis point. */
  readonly dv01: number;
  /** Effective, for the same parallel move. NaN if the value is not above its error. */
  readonly duration: number;
  readonly convexity: number;
  /** In σ, moved alike at all times. A fitted shift keeps the curve fixed; otherwise the curve moves with σ. */
  readonly vega: number;
}

const SIGMA_STEP = 1e-4;
const RATE_STEPS = { least: 1e-5, most: 2e-4 };

/** The first and second derivatives at 0, to fourth order in the step. */
function central(f: (move: number) => number, centre: number, step: number): [number, number] {
  const [a, b, c, d] = [-2, -1, 1, 2].map((n) => f(n * step) - centre);
  return [(a - 8 * b + 8 * c - d) / (12 * step), (16 * (b + c) - a - d) / (12 * step * step)];
}

/** The same from one side, for an x₀ near 0. */
function forward(f: (move: number) => number, centre: number, step: number): [number, number] {
  const [a, b, c, d] = [1, 2, 3, 4].map((n) => f(n * step) - centre);
  return [(48 * a - 36 * b + 16 * c - 3 * d) / (12 * step), (114 * b - 104 * a - 56 * c + 11 * d) / (12 * step * step)];
}

/** A small share of the range over which the first option's value bends. */
function rateStep({ dynamics, x0 }: Market, { europeans, early }: Contract): number {
  const rights = [...europeans, ...early];
  if (rights.length === 0) return RATE_STEPS.most;
  const { gain, damping } = forwardLaw(dynamics, rights.find(({ expiry }) => expiry > 0)?.expiry ?? 0, 0);
  return Math.max(RATE_STEPS.least, Math.min(RATE_STEPS.most, 0.03 * Math.sqrt(damping * (damping + gain * x0))));
}

const bumpedModels = new WeakMap<Model, Map<number, Market>>();

function withSigmaMoved(model: Model, move: number): Market {
  const markets = bumpedModels.get(model) ?? new Map<number, Market>();
  const spec = withoutOu(model);
  const sigma = mapCoefficient(
    spec.sigma ?? 0,
    (value) => value + move,
    (formula) => `(${formula}) + ${move}`,
  );
  const market = markets.get(move) ?? marketOf(createModel({ ...spec, sigma }));
  bumpedModels.set(model, markets.set(move, market));
  return market;
}

export function measureRisk(
  model: Model,
  contract: Contract,
  { value, error, reprice }: PricedContract,
  notional: number,
): Risk {
  const market = marketOf(model);
  const step = rateStep(market, contract);
  const centre = reprice(market);
  const [delta, gamma] = (market.x0 >= 2 * step ? central : forward)(
    (move) => reprice({ ...market, x0: market.x0 + move }),
    centre,
    step,
  );
  const [slope, bend] = central((spread) => reprice({ ...market, spread }), centre, step);
  const [vega] = central((move) => reprice(withSigmaMoved(model, move)), centre, SIGMA_STEP);
  const size = Math.abs(value) > 100 * error ? value : Number.NaN;
  return {
    delta: notional * delta,
    gamma: notional * gamma,
    dv01: -1e-4 * notional * slope,
    duration: -slope / size,
    convexity: bend / size,
    vega: notional * vega,
  };
}
