import { priceOverflow } from "../bond/price.js";
import { spanFor } from "../bond/span.js";
import { COMPOUNDINGS, type Compounding, PER_YEAR, parCoupons } from "../dates/compounding.js";
import { badArgument, checkChoice, checkFinite, checkOptions, checkTime, MAX_TIME } from "../diagnostics/checks.js";
import { EcirError } from "../diagnostics/errors.js";
import { option, phrase } from "../diagnostics/phrase.js";
import type { Factor } from "../model/model.js";
import type { Settings } from "./options.js";

export const YIELD_TYPES = ["zero", "par"] as const;

/** Below `threshold` k, a yield s becomes k + m(s − k), where m is `fraction`. */
export interface YieldFloor {
  readonly threshold: number;
  /** From 0, a hard floor, to 1, none. */
  readonly fraction: number;
}

/** Which yields each path gets. They are priced under the pricing measure, however the path moves. */
export interface YieldOptions {
  /** Terms in years. */
  readonly tenors?: readonly number[];
  /** `zero` by default. A par yield up to six months is one payment at simple interest. */
  readonly yields?: "zero" | "par";
  /** Of zero rates, `continuous` by default. For par yields it is how often coupons are paid, `semiannual` by default. */
  readonly compounding?: Compounding;
  /** For the real-world measure. It acts on the yields as quoted, and not on the short rate or the discount. */
  readonly yieldFloor?: YieldFloor;
}

export const YIELD_OPTIONS = ["tenors", "yields", "compounding", "yieldFloor"] as const;

/** A payment of a par bond. `term` is an index into the plan's `terms`. */
export interface Coupon {
  readonly term: number;
  readonly accrual: number;
}

export interface YieldPlan {
  readonly tenors: readonly number[];
  readonly type: "zero" | "par";
  readonly compounding: Compounding;
  readonly floor: YieldFloor | undefined;
  /** The terms whose zero rates are needed: the tenors, and then those of other coupons. */
  readonly terms: readonly number[];
  /** Each tenor's, for par yields. */
  readonly coupons: readonly (readonly Coupon[])[];
}

const MAX_TENORS = 100;
/** Monthly coupons for 200 years. */
const MAX_TERMS = 2400;
/** Each takes eight bytes, so this is 200 MB in every thread. */
const MAX_COEFFICIENTS = 2.5e7;

function checkTenors(tenors: readonly number[], horizon: number): void {
  if (!Array.isArray(tenors) || tenors.length > MAX_TENORS)
    throw badArgument("tenors", `up to ${MAX_TENORS} tenors`, tenors);
  for (const [i, tenor] of tenors.entries()) {
    checkTime("tenors", tenor, 1e-6, MAX_TIME - horizon);
    if (tenors.indexOf(tenor) < i) throw badArgument("tenors", "each tenor once", tenor);
  }
}

function checkedFloor(floor: YieldFloor, { measure }: Settings): YieldFloor {
  if (typeof floor !== "object" || floor === null) throw badArgument("yieldFloor", "a threshold and a fraction", floor);
  checkOptions(floor, ["threshold", "fraction"]);
  const { threshold, fraction } = floor;
  checkFinite("yieldFloor.threshold", threshold);
  if (!(typeof fraction === "number" && fraction >= 0 && fraction <= 1))
    throw badArgument("yieldFloor", "a fraction from 0 to 1", fraction);
  if (measure === "real-world") return { threshold, fraction };
  const problem = phrase`${option("yieldFloor")} needs ${option("measure", "real-world")}, since floored yields are not the model's prices`;
  throw new EcirError("invalid-argument", problem, { field: "yieldFloor" });
}

/** Adds to `terms` those that the coupons need. Bonds share the coupon dates that they have in common. */
function couponsOf(terms: number[], frequency: number): Coupon[][] {
  const keyOf = (term: number): number => Math.round(term * 1e12);
  const places = new Map(terms.map((term, i) => [keyOf(term), i]));
  const placeOf = (term: number): number => {
    const place = places.get(keyOf(term)) ?? terms.push(term) - 1;
    if (place >= MAX_TERMS) throw badArgument("tenors", `up to ${MAX_TERMS} different coupon dates`, "more");
    places.set(keyOf(term), place);
    return place;
  };
  return [...terms].map((tenor) => {
    const { times, accruals } = parCoupons(tenor, frequency);
    return times.map((time, n) => ({ term: placeOf(time), accrual: accruals[n] }));
  });
}

export function planYields(options: YieldOptions, settings: Settings, factors: number): YieldPlan {
  const { tenors = [], yields: type = "zero", yieldFloor } = options;
  const { compounding = type === "par" ? "semiannual" : "continuous" } = options;
  checkTenors(tenors, settings.horizon);
  checkChoice("yields", type, YIELD_TYPES);
  checkChoice("compounding", compounding, type === "par" ? Object.keys(PER_YEAR) : COMPOUNDINGS);
  const idle = tenors.length === 0 && YIELD_OPTIONS.slice(1).find((name) => options[name] !== undefined);
  if (idle) throw new EcirError("invalid-argument", phrase`${option(idle)} needs ${option("tenors")}`, { field: idle });
  const floor = yieldFloor === undefined ? undefined : checkedFloor(yieldFloor, settings);

  const terms = [...tenors];
  const coupons = type === "par" ? couponsOf(terms, PER_YEAR[compounding] ?? 1) : [];
  const times = settings.steps / settings.every + 1;
  if (times * terms.length * (factors + 1) > MAX_COEFFICIENTS) {
    const problem = phrase`${terms.length} bonds at each of ${times} times are too many; give ${option("every")}, or fewer tenors`;
    throw new EcirError("invalid-argument", problem, { field: "tenors" });
  }
  return { tenors: [...tenors], type, compounding, floor, terms, coupons };
}

/** The continuously compounded rate from `at` for each term: an intercept, and then a slope in each factor's x. */
export function zeroRateCoefficients(factors: readonly Factor[], at: number, terms: readonly number[]): number[] {
  return terms.flatMap((term) => {
    const maturity = at + term;
    let exponent = 0;
    const slopes = factors.map(({ dynamics }) => {
      const { grid, shift } = spanFor(dynamics, at, maturity);
      const { area, B } = grid.solve(at, maturity);
      exponent += shift.integral(at, maturity) + area;
      if (!Number.isFinite(exponent + B)) throw priceOverflow(maturity);
      return B;
    });
    return [exponent, ...slopes].map((value) => value / (maturity - at));
  });
}
