export const COMPOUNDINGS = ["continuous", "simple", "annual", "semiannual", "quarterly", "monthly"] as const;
export type Compounding = "continuous" | "simple" | "annual" | "semiannual" | "quarterly" | "monthly";

export const PER_YEAR: Partial<Record<Compounding, number>> = { annual: 1, semiannual: 2, quarterly: 4, monthly: 12 };

/** A par yield up to this maturity is one payment at simple interest, unless it has `shortCoupons`. */
const LONGEST_BILL = 0.5;

/** A par bond's coupons, last first. They count back from the maturity, so an odd period is paid first. */
export function parCoupons(
  maturity: number,
  frequency: number,
  shortCoupons = false,
): { times: number[]; accruals: number[] } {
  // The 1e-9 keeps rounding in a whole number of periods from adding a coupon.
  const length = maturity <= LONGEST_BILL && !shortCoupons ? 1 : Math.ceil(maturity * frequency - 1e-9);
  const times = Array.from({ length }, (_, n) => maturity - n / frequency);
  return { times, accruals: times.map((time, n) => (n + 1 < length ? 1 / frequency : time)) };
}
