import { INSTANT, type Moment } from "../../dates/moment.js";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import type { European, GrowthOption, Payment } from "../contract.js";
import type { Deal, DealContext, Figures, Kind, Pricer } from "../kind.js";
import { checkedRights, EXPIRED, MAX_EXERCISE_DATES, NONE, NOTHING, options, scaled, sure } from "../parts.js";
import { badTrade } from "../rules.js";
import { paymentsAtSpread } from "../spread.js";
import type { TradeTerms } from "../terms.js";
import type { TradeDates } from "../trade-dates.js";
import { PastRates } from "./fixings.js";
import { calendarFieldOf, periodsOf, type RatePeriod } from "./periods.js";
import { settlementOf } from "./quote.js";
import type { CapTrade, FixedRateTerms, FloaterTrade, RateTrade, SwapTrade, SwaptionTrade } from "./trade.js";

/** What a trade with a floating rate is built from. */
interface RateSetting extends Pick<DealContext, "worth"> {
  /** Those that are still to be paid; at least one. */
  readonly periods: readonly RatePeriod[];
  readonly past: PastRates;
  readonly dates: TradeDates;
}

/** The par rate is the worth of `floating` over that of `annuity`. */
interface SwapLegs {
  readonly floating: readonly Payment[];
  readonly annuity: readonly Payment[];
}

const paidAt = ({ time, day }: Moment, amount: number, kind: Payment["kind"]): Payment => ({ time, amount, day, kind });
const annuityOf = (periods: readonly RatePeriod[]): Payment[] =>
  periods.map(({ paid, length }) => paidAt(paid, length, "fixed"));

/** Floating interest is what 1 grows to, less 1. */
function interest({ start, end, paid, length }: RatePeriod, past: PastRates, margin = 0): Payment[] {
  return [
    { ...paidAt(paid, 1, "floating"), ...past.compounded({ start, end }) },
    paidAt(paid, margin * length - 1, "floating"),
  ];
}

function legsOf({ periods, past }: RateSetting, margin = 0): SwapLegs {
  return { floating: periods.flatMap((period) => interest(period, past, margin)), annuity: annuityOf(periods) };
}

function strikeOf({ strike, spread = 0 }: FixedRateTerms & TradeTerms, setting: RateSetting, margin = 0): number {
  if (strike !== "ATM") return strike;
  const { periods, worth } = setting;
  if (periods[0].start.time < 0) throw badTrade("strike", "a trade that has started needs its own rate, not ATM");
  if (!worth) throw badTrade("strike", "ATM needs a model");
  const { floating, annuity } = legsOf(setting, margin);
  return worth(paymentsAtSpread(floating, spread)) / worth(paymentsAtSpread(annuity, spread));
}

function parFigures(legs: SwapLegs, spread = 0): Deal["figures"] {
  return ({ worth }) => {
    const annuity = worth(paymentsAtSpread(legs.annuity, spread));
    return { first: { parRate: worth(paymentsAtSpread(legs.floating, spread)) / annuity, annuity } };
  };
}

/** An option shows the par rate of its swap only if it has a calendar or is struck `ATM`. Others keep their released columns. */
function optionFigures(trade: RateTrade & FixedRateTerms, open: RateSetting): Deal["figures"] {
  const isShown = open.periods.length > 0 && (trade.strike === "ATM" || calendarFieldOf(trade) !== undefined);
  return isShown ? parFigures(legsOf(open), trade.spread) : undefined;
}

/** The same, with only the periods on which an option can still be exercised. */
const stillOpen = (setting: RateSetting): RateSetting => ({
  ...setting,
  periods: setting.periods.filter(({ expiry }) => expiry >= 0),
});

function checkStrike(strike: number, accrual: number): void {
  if (!(strike * accrual > -1)) throw badTrade("strike", `${show(strike)} is −100% or less over a period`);
}

/**
 * The option on a receiver's swap. With no lag and no spread the floating leg is worth par at the expiry, so the
 * fixed leg is traded as a bond, for 1. A caplet is a payer's swaption of one period.
 */
function rateOption(periods: readonly RatePeriod[], strike: number, isCall: boolean, spread = 0): European {
  const [{ expiry, start }] = periods;
  const rate = { annuity: annuityOf(periods), strike };
  checkStrike(strike, rate.annuity[periods.length - 1].amount);
  if (spread === 0 && expiry === start.time && periods.every(({ end, paid }) => end.time === paid.time)) {
    const last = periods.length - 1;
    const payments = rate.annuity.map(({ time, amount }, n) => ({
      time,
      amount: strike * amount + Number(n === last),
    }));
    return { expiry, payments, strike: 1, isCall, rate };
  }
  const payments = periods.flatMap(({ start, end, paid: { time } }, n): Payment[] => [
    { time, amount: -1, growth: [start.time, end.time] },
    { time, amount: 1 + strike * rate.annuity[n].amount },
  ]);
  return { expiry, payments, strike: 0, isCall, rate };
}

/** Gives a builder the trade's periods and past rates, and adds the doubts about those. */
function withPeriods<Trade extends RateTrade>(
  build: (trade: Trade, setting: RateSetting) => Deal,
): Kind<Trade>["deal"] {
  return (trade, dates, { fixings, worth }) => {
    const periods = periodsOf(trade, dates.origin, dates.terms);
    if (periods.length === 0)
      return { contract: NOTHING, doubts: [warning("date", "the trade has matured, so it is worth 0")] };
    const past = new PastRates(trade, dates.origin, fixings, dates.terms.calendar);
    const { contract, figures } = build(trade, { periods, past, dates, worth });
    return { contract, figures, doubts: past.doubts() };
  };
}

export const swapDeal = withPeriods<SwapTrade>((trade, setting) => {
  const [strike, legs] = [strikeOf(trade, setting, trade.margin), legsOf(setting, trade.margin)];
  const sign = trade.right === "payer" ? 1 : -1;
  const payments = [...scaled(legs.annuity, -sign * strike), ...scaled(legs.floating, sign)];
  return { contract: sure(payments.sort((a, b) => a.time - b.time)), figures: parFigures(legs, trade.spread) };
});

export const swaptionDeal = withPeriods<SwaptionTrade>((trade, setting) => {
  const open = stillOpen(setting);
  const { periods } = open;
  if (periods.length === 0) throw badTrade("expiry", `the last exercise date is in the past, ${EXPIRED}`);
  const [strike, figures] = [strikeOf(trade, open), optionFigures(trade, open)];
  const from = (n: number): European => rateOption(periods.slice(n), strike, trade.right === "receiver", trade.spread);
  if (trade.exercise !== "bermudan" || periods.length === 1) return { contract: options([from(0)]), figures };
  const early = checkedRights(periods.slice(0, MAX_EXERCISE_DATES + 1).map((_, n) => from(n)));
  return { contract: { ...NOTHING, early }, figures };
});

/** Each period pays on what 1 has grown to by its end. The fixings so far are in the amount that is still to grow. */
function capInArrears(trade: CapTrade, setting: RateSetting): Deal {
  const strike = strikeOf(trade, setting);
  const isCall = trade.type === "cap";
  const payments: Payment[] = [];
  const growthOptions: GrowthOption[] = [];
  const open: RatePeriod[] = [];
  for (const period of setting.periods) {
    const { start, paid, length } = period;
    checkStrike(strike, length);
    const { amount, growth } = setting.past.compounded(period);
    const level = 1 + strike * length;
    if (growth) {
      const rate = { annuity: annuityOf([period]), strike, start: start.time };
      growthOptions.push({ time: paid.time, amount, growth, strike: level, isCall, rate });
      open.push(period);
    } else payments.push(paidAt(paid, Math.max(0, isCall ? amount - level : level - amount), "floating"));
  }
  const figures = optionFigures(trade, { ...setting, periods: open });
  return { contract: { ...NOTHING, payments, growthOptions }, figures };
}

export const capDeal = withPeriods<CapTrade>((trade, setting) => {
  if (trade.fixing === "arrears") return capInArrears(trade, setting);
  const { periods, past } = setting;
  const open = stillOpen(setting);
  const [strike, figures] = [strikeOf(trade, setting), optionFigures(trade, open)];
  const isFloor = trade.type === "floor";
  const payments = periods.slice(0, periods.length - open.periods.length).map(({ start, paid, length }) => {
    const excess = past.fixedAt(start) - strike;
    return paidAt(paid, Math.max(0, isFloor ? -excess : excess) * length, "floating");
  });
  const europeans = open.periods.map((period) => ({
    ...rateOption([period], strike, isFloor, trade.spread),
    isPaidInCash: true,
  }));
  return { contract: { payments, europeans, early: NONE }, figures };
});

/** A period that has ended by the settlement is the seller's, even if it is paid later. */
const noteDeal = withPeriods<FloaterTrade>((trade, { periods, past, dates }) => {
  const { margin, marketPrice, spread = 0, notional = 1 } = trade;
  const coupons = periods.map((period) => interest(period, past, margin));
  const principal = paidAt(periods[periods.length - 1].paid, 1, "principal");
  const settlement = settlementOf(trade, dates);
  const { time } = settlement;
  const current = periods.findIndex(({ end }) => end.time > time + INSTANT);
  const isAccruing = current >= 0 && periods[current].start.time < time;
  const accrued = isAccruing
    ? interest(
        { ...periods[current], end: settlement, paid: settlement, length: periods[current].accrual(settlement) },
        past,
        margin,
      )
    : NONE;

  function saleFigures(pricer: Pricer): Figures {
    const bought = [...coupons.slice(current).flat(), principal];
    const worth = (payments: readonly Payment[]): number => pricer.worth(paymentsAtSpread(payments, spread));
    const discount = worth([{ time, amount: 1 }]);
    const [dirtyPrice, accruedInterest] = [pricer.value(sure(bought), spread) / discount, worth(accrued) / discount];
    const prices = { dirtyPrice, accruedInterest, cleanPrice: dirtyPrice - accruedInterest };
    if (marketPrice === undefined) return { first: prices };
    const purchase = { time, dirtyPrice: marketPrice + accruedInterest };
    const zSpread = pricer.impliedSpread(sure(bought), purchase);
    return { first: { ...prices, marketPrice, zSpread, marketValue: notional * purchase.dirtyPrice } };
  }
  return { contract: sure([...coupons.flat(), principal]), figures: current < 0 ? undefined : saleFigures };
});

export function floaterDeal(trade: FloaterTrade, dates: TradeDates, context: DealContext): Deal {
  const deal = noteDeal(trade, dates, context);
  function figures(pricer: Pricer, value: number, doubts: Diagnostic[]): Figures {
    const sale = deal.figures?.(pricer, value, doubts) ?? {};
    if (trade.marketPrice !== undefined && !Number.isFinite(sale.first?.zSpread))
      doubts.push(warning("disagreement", `no spread gives the marketPrice ${show(trade.marketPrice)}`));
    return sale;
  }
  return { ...deal, figures };
}
