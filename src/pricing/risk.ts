import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { addGrowthOptionRisk } from "./arrears/arrears-risk.js";
import { withEarlyRisk } from "./early-risk.js";
import { addEuropeanRisk } from "./european/european-risk.js";
import { checkedTenors, keyRateColumns, vegaColumns } from "./key-rates.js";
import type { Market } from "./market.js";
import { europeansOf, type PricedContract } from "./price-contract.js";
import { FIGURES, type Figures, figuresOf } from "./risk-figures.js";
import { Sensitivities } from "./sensitivities.js";

/** Derivatives are per unit: a move of 0.01 changes the value by about 0.01 × `delta`. */
export interface Risk {
  /** In the short rate, with the model's other parts fixed. With several factors, it is the first that moves. */
  readonly delta: number;
  readonly gamma: number;
  /** The derivative in a fall of all continuously compounded zero rates, times one basis point. */
  readonly dv01: number;
  /** Effective, for the same parallel move. NaN if the value is not above its error. */
  readonly duration: number;
  readonly convexity: number;
  /** In |σ|, moved alike at all times with the drift held. A fitted shift keeps the curve fixed; otherwise the curve moves with σ. */
  readonly vega: number;
}

/** Risk by factor, and the parts of `dv01` and of `vega` by time. */
export interface RiskParts {
  /** With several factors: `delta1`, `gamma1` and so on, in each one's x. */
  readonly [factor: `${"delta" | "gamma"}${number}`]: number;
  /** `keyRate2Y` and so on, for each of `keyRates`. */
  readonly [keyRate: `keyRate${string}`]: number;
  /** `vegaTo2Y` and so on, for each of `vegaBuckets`. */
  readonly [vega: `vegaTo${string}`]: number;
}

export interface RiskRequest {
  readonly risk?: boolean;
  readonly keyRates?: readonly number[];
  readonly vegaBuckets?: readonly number[];
}

const BASIS_POINT = 1e-4;

/** Adds all of a contract that needs no grid. */
export function addExactRisk(sum: Sensitivities, { exact: contract, pairs, growthPairs }: PricedContract): void {
  sum.addPayments(contract.payments, 1);
  for (const [n, right] of europeansOf(contract).entries()) addEuropeanRisk(sum, right, pairs[n].inverted);
  for (const [n, option] of (contract.growthOptions ?? []).entries()) addGrowthOptionRisk(sum, option, growthPairs[n]);
}

/** The columns that were asked for. A figure that is not good to about 1% adds to `doubts`. */
export function measureRisk(
  market: Market,
  priced: PricedContract,
  notional: number,
  { risk, keyRates, vegaBuckets }: RiskRequest,
  doubts: Diagnostic[],
): Partial<Risk> & RiskParts {
  const keys = keyRates ? checkedTenors("keyRates", keyRates) : [];
  const ends = vegaBuckets ? checkedTenors("vegaBuckets", vegaBuckets) : [];
  const buckets = risk || vegaBuckets ? [0, ...ends.slice(0, -1)] : undefined;
  const sum = new Sensitivities(market, buckets);
  addExactRisk(sum, priced);
  const today = priced.early?.rights.settleToday(priced.early.held, priced.early.spread);
  if (today) sum.addPayments(today.payments, 1);
  let figures = figuresOf(sum, keys);

  if (priced.early && today?.isAlive) {
    const { rights, spread } = priced.early;
    const measure = (add: (sum: Sensitivities) => void): Figures => {
      const own = new Sensitivities(market, buckets);
      add(own);
      return figuresOf(own, keys);
    };
    const wanted = FIGURES.filter((name) =>
      name === "keyRates" ? keyRates : name === "vegaBuckets" ? vegaBuckets : risk,
    );
    const [refined, unsettled] = withEarlyRisk({ exact: figures, measure, rights, spread, wanted });
    if (unsettled.length > 0)
      doubts.push(
        warning("accuracy", `the risk did not settle on the grid: ${unsettled.join(", ")} may be off by over 1%`),
      );
    figures = refined;
  }

  // Duration and convexity divide by the value, which must be known to 1%.
  const size = Math.abs(priced.value) > 100 * priced.error ? priced.value : Number.NaN;
  const named = (names: readonly string[], parts: readonly number[], unit: number): RiskParts =>
    Object.fromEntries(names.map((name, i) => [name, unit * parts[i]]));
  const byFactor = (name: "delta" | "gamma"): RiskParts =>
    named(
      figures[name].map((_, j) => `${name}${j + 1}`),
      figures[name],
      notional,
    );
  return {
    ...(risk && {
      delta: notional * figures.delta[0],
      gamma: notional * figures.gamma[0],
      dv01: BASIS_POINT * notional * figures.slope[0],
      duration: figures.slope[0] / size,
      convexity: figures.bend[0] / size,
      vega: notional * figures.vega[0],
    }),
    ...(risk && figures.delta.length > 1 && { ...byFactor("delta"), ...byFactor("gamma") }),
    ...(keyRates && named(keyRateColumns(keyRates), figures.keyRates, BASIS_POINT * notional)),
    ...(vegaBuckets && named(vegaColumns(vegaBuckets), figures.vegaBuckets, notional)),
  };
}
