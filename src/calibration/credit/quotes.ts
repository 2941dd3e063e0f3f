// One issuer's quotes, checked and in order, each with the legs of its swap.

import type { Day } from "../../dates/day.js";
import { INSTANT } from "../../dates/moment.js";
import { badArgument, checkFinite, checkNonNegative, checkOptions } from "../../diagnostics/checks.js";
import { EcirError, located, show } from "../../diagnostics/errors.js";
import { isRecovery, RECOVERY_RANGE } from "../../model/credit.js";
import { BoundedCache } from "../../numerics/cache.js";
import { CdsLegs } from "../../pricing/credit/legs.js";
import type { Market } from "../../pricing/market.js";
import { type CdsContract, cdsContract } from "../../trades/credit/contract.js";
import type { CreditQuote } from "./types.js";

const FORMS = ["parSpread", "quotedSpread", "upfront"] as const;
const QUOTE_KEYS = ["issuer", "maturity", ...FORMS, "coupon", "recovery"];
/** The name of the issuer of quotes that have none. */
const UNNAMED = "issuer";
/** In periods: a few hundred swaps, and about 10 MB. */
const MAX_KEPT_PERIODS = 20_000;

export interface Pillar {
  readonly given: CreditQuote["maturity"];
  /** The maturity in years. */
  readonly time: number;
  readonly form: (typeof FORMS)[number];
  readonly quote: number;
  /** For a par spread, the spread. */
  readonly coupon: number;
  readonly legs: CdsLegs;
}

export const badQuote = (problem: string): EcirError => new EcirError("invalid-argument", problem, { field: "quotes" });

export function checkRecovery(recovery: number | undefined): void {
  if (recovery !== undefined && !isRecovery(recovery)) throw badArgument("recovery", RECOVERY_RANGE, recovery);
}

/** In the order in which they first appear. */
export function byIssuer<Quote extends { readonly issuer?: string }>(
  field: string,
  quotes: readonly Quote[],
  unnamed = UNNAMED,
): Map<string, Quote[]> {
  if (!Array.isArray(quotes) || quotes.length === 0) throw badArgument(field, "a list of one quote or more", quotes);
  const groups = new Map<string, Quote[]>();
  for (const quote of quotes) {
    if (typeof quote !== "object" || quote === null) throw badArgument(field, "objects, each with a maturity", quote);
    const { issuer = unnamed } = quote;
    if (typeof issuer !== "string") throw badArgument("issuer", "a name", issuer);
    if (!groups.get(issuer)?.push(quote)) groups.set(issuer, [quote]);
  }
  return groups;
}

/** The one recovery that an issuer's quotes state, if any does. */
export function statedRecovery(quotes: readonly CreditQuote[]): number | undefined {
  const [recovery, other] = new Set(quotes.map((quote) => quote.recovery).filter((value) => value !== undefined));
  checkRecovery(recovery);
  if (other !== undefined) throw badQuote(`its quotes have two recoveries, ${show(recovery)} and ${show(other)}`);
  return recovery;
}

export const tenorOf = (given: CreditQuote["maturity"]): string =>
  typeof given === "number" ? `${show(given)} years` : given;

function termsOf(quote: CreditQuote): Pick<Pillar, "form" | "quote" | "coupon"> {
  checkOptions(quote, QUOTE_KEYS);
  const forms = FORMS.filter((form) => quote[form] !== undefined);
  if (forms.length !== 1)
    throw badQuote(`expected exactly one of ${FORMS.join(", ")}, got ${forms.join(" and ") || "none"}`);
  const [form] = forms;
  const value = quote[form] as number;
  (form === "upfront" ? checkFinite : checkNonNegative)(form, value);
  const coupon = form === "parSpread" ? value : quote.coupon;
  if (coupon === undefined) throw badQuote(`${form} needs the swap's coupon, such as 0.01 or 0.05`);
  checkNonNegative("coupon", coupon);
  return { form, quote: value, coupon };
}

/** The swaps of one day. Issuers that are quoted at the same tenors share their dates and discounts. */
export class QuotedSwaps {
  private readonly contracts = new BoundedCache<number | string, CdsContract>(
    MAX_KEPT_PERIODS,
    ({ periods }) => periods.length,
  );
  private readonly legs = new BoundedCache<string, CdsLegs>(
    MAX_KEPT_PERIODS,
    ({ contract }) => contract.periods.length,
  );

  constructor(
    private readonly market: Market,
    private readonly origin: Day | undefined,
  ) {}

  private swapOf(quote: CreditQuote): Omit<Pillar, "legs"> & { contract: CdsContract } {
    const { maturity: given } = quote;
    if (typeof given !== "number" && typeof given !== "string")
      throw badArgument("maturity", "years, a tenor or a date", given);
    try {
      const contract = this.contracts.get(given, () => cdsContract(given, this.origin));
      if (contract.periods.length === 0) throw badQuote("the swap has matured");
      return { given, time: contract.maturity.time, contract, ...termsOf(quote) };
    } catch (error) {
      throw located(error, tenorOf(given));
    }
  }

  /** By maturity. A quote that is repeated counts once. */
  pillars(quotes: readonly CreditQuote[]): Pillar[] {
    const pillars: Pillar[] = [];
    for (const { contract, ...swap } of quotes.map((quote) => this.swapOf(quote)).sort((a, b) => a.time - b.time)) {
      const last = pillars.at(-1);
      if (last && swap.time - last.time < INSTANT) {
        if (last.form === swap.form && last.quote === swap.quote && last.coupon === swap.coupon) continue;
        throw badQuote(`${tenorOf(swap.given)} is quoted twice, at ${show(last.quote)} and ${show(swap.quote)}`);
      }
      const knots = pillars.map(({ time }) => time);
      const key = JSON.stringify([swap.given, knots]);
      pillars.push({ ...swap, legs: this.legs.get(key, () => new CdsLegs(this.market, contract, knots)) });
    }
    return pillars;
  }
}
