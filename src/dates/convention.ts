import type { DayCount } from "./day-count.js";

export const CALENDARS = ["us-government", "sofr", "target", "uk", "japan", "weekends"] as const;
export type CalendarName = "us-government" | "sofr" | "target" | "uk" | "japan" | "weekends";
/** With those that only a convention can choose. */
export type AnyCalendarName = CalendarName | "federal-reserve";

export const ADJUSTMENTS = ["unadjusted", "following", "modified-following", "preceding"] as const;
/** How a date that is no business day moves. */
export type Adjustment = "unadjusted" | "following" | "modified-following" | "preceding";

export const BOND_CONVENTIONS = ["us-treasury", "us-corporate", "uk-gilt", "euro-government"] as const;
export type BondConvention = "us-treasury" | "us-corporate" | "uk-gilt" | "euro-government";

export const SWAP_CONVENTIONS = ["usd-sofr", "eur-estr", "gbp-sonia", "jpy-tona"] as const;
export type SwapConvention = "usd-sofr" | "eur-estr" | "gbp-sonia" | "jpy-tona";

/** What a convention stands for. Lags are in business days. */
export interface ConventionTerms {
  readonly frequency: number;
  readonly dayCount: DayCount;
  readonly calendar: CalendarName;
  /** The days on which a bond pays, if they are not those on which its market is open. */
  readonly paymentCalendar?: AnyCalendarName;
  readonly adjustment: Adjustment;
  readonly settlementDays: number;
  readonly paymentLag?: number;
  readonly exDividendDays?: number;
  /** Whether a yield is simple interest once a period or less is left. */
  readonly isSimpleAtEnd?: boolean;
}

const ICMA = { dayCount: "ACT/ACT ICMA", adjustment: "following" } as const;
const US_BOND = { ...ICMA, frequency: 2, calendar: "us-government", settlementDays: 1, isSimpleAtEnd: true } as const;
const OVERNIGHT = { frequency: 1, adjustment: "modified-following" } as const;

export const CURRENCIES: Record<BondConvention | SwapConvention, string> = {
  "us-treasury": "USD",
  "us-corporate": "USD",
  "uk-gilt": "GBP",
  "euro-government": "EUR",
  "usd-sofr": "USD",
  "eur-estr": "EUR",
  "gbp-sonia": "GBP",
  "jpy-tona": "JPY",
};

export const CONVENTIONS: Record<BondConvention | SwapConvention, ConventionTerms> = {
  "us-treasury": { ...US_BOND, paymentCalendar: "federal-reserve" }, // 31 CFR 356.30(a)
  "us-corporate": { ...US_BOND, dayCount: "30/360 US" },
  "uk-gilt": { ...ICMA, frequency: 2, calendar: "uk", settlementDays: 1, exDividendDays: 7 },
  "euro-government": { ...ICMA, frequency: 1, calendar: "target", settlementDays: 2 },
  "usd-sofr": { ...OVERNIGHT, dayCount: "ACT/360", calendar: "sofr", settlementDays: 2, paymentLag: 2 },
  "eur-estr": { ...OVERNIGHT, dayCount: "ACT/360", calendar: "target", settlementDays: 2, paymentLag: 1 },
  "gbp-sonia": { ...OVERNIGHT, dayCount: "ACT/365F", calendar: "uk", settlementDays: 0, paymentLag: 0 },
  "jpy-tona": { ...OVERNIGHT, dayCount: "ACT/365F", calendar: "japan", settlementDays: 2, paymentLag: 2 },
};
