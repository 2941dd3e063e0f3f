// A bill's price, yield and discount rate. The US rules are those of 31 CFR 356, appendix B, section VI.

import type { BondConvention } from "../../dates/convention.js";
import { type Day, dayOf, partsOf } from "../../dates/day.js";

export interface Bill {
  priceAtDiscount(rate: number): number;
  priceAtYield(rate: number): number;
  yieldAtPrice(price: number): number;
  modifiedDuration(rate: number): number;
}

/** No bill runs for longer than a year. */
const MAX_DAYS = 366;

/** 366 if the year after a day holds a 29 February. */
function daysInYearAfter(day: Day): number {
  const [year] = partsOf(day);
  return [year, year + 1].map((one) => dayOf(one, 2, 29) - day).some((days) => days > 0 && days <= 365) ? 366 : 365;
}

/** Undefined with more than a year to run. */
export function billOf(convention: BondConvention, settlement: Day, maturity: Day): Bill | undefined {
  const days = maturity - settlement;
  if (days > MAX_DAYS) return undefined;
  const isAmerican = convention.startsWith("us-");
  const discountBasis = convention === "uk-gilt" ? 365 : 360;
  const years = days / (isAmerican ? daysInYearAfter(settlement) : discountBasis);
  // 1/price = (1 + y·first)(1 + y·rest): simple interest, which a US bill compounds once, after half a year.
  const first = isAmerican ? Math.min(years, 0.5) : years;
  const rest = years - first;
  return {
    priceAtDiscount: (rate) => 1 - (rate * days) / discountBasis,
    priceAtYield: (rate) => (rate * first > -1 ? 1 / ((1 + rate * first) * (1 + rate * rest)) : Number.NaN),
    yieldAtPrice(price) {
      const gain = (1 - price) / price;
      // The root of first·rest·y² + years·y = gain, in the form that holds when rest is 0.
      return (2 * gain) / (years + Math.sqrt(years ** 2 + 4 * first * rest * gain));
    },
    modifiedDuration: (rate) => first / (1 + rate * first) + rest / (1 + rate * rest),
  };
}
