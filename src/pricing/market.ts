import { priceOverflow } from "../bond/price.js";
import { spanFor } from "../bond/span.js";
import { type Factor, factorsOf, type Model } from "../model/model.js";
import { perOwner } from "../numerics/cache.js";
import type { Payment } from "../trades/contract.js";

/** A model at time 0. */
export interface Market {
  readonly factors: readonly Factor[];
  /** The bonds from time 0 that were last asked for, by `keyOf` their maturity. */
  readonly discounts: Map<number, Discount>;
  /** The error that a grid aims at, per unit of notional, if it is not the default. */
  readonly tolerance?: number;
  /** Set if the factors are those of the rates, and then those of an issuer's default intensity. */
  readonly parts?: { readonly rates: Market; readonly intensity: Market };
}

export interface Priced {
  readonly value: number;
  /** Absolute. */
  readonly error: number;
}

/** Both rights on the same payments, at time 0. */
export interface OptionPair {
  readonly call: number;
  readonly put: number;
  readonly error: number;
}

/** A payment is worth weight·exp(−B·x) at an earlier time, where x has a value for each factor. */
export interface Loading {
  readonly weight: number;
  readonly B: readonly number[];
  /** Relative, at today's x. */
  readonly error: number;
}

/** The loading of 1 at time 0, and what it is worth at today's x. */
interface Discount extends Loading {
  readonly price: number;
  /** ∫φ up to the payment, and its absolute error. */
  readonly shiftArea: number;
  readonly shiftError: number;
}

/** About 10 MB, and more than the days of a century. */
const MAX_DISCOUNTS = 50_000;
const ROUNDING = 4 * Number.EPSILON;

export const marketOf = perOwner((model: Model): Market => ({ factors: factorsOf(model), discounts: new Map() }));

/** 1 paid at `time`, seen from `at`, given ∫φ between them and its error. */
function unitLoading({ factors }: Market, at: number, time: number, shiftArea: number, shiftError: number): Loading {
  let exponent = shiftArea;
  let error = shiftError;
  const B = factors.map(({ dynamics, x0 }) => {
    const { B, area, errorB, errorArea } = spanFor(dynamics, at, time).grid.solve(at, time);
    exponent += area;
    error += errorArea + errorB * x0 + ROUNDING * B * x0;
    return B;
  });
  const weight = Math.exp(-exponent);
  if (!Number.isFinite(weight)) throw priceOverflow(time);
  return { weight, B, error: error + ROUNDING * (1 + Math.abs(exponent)) };
}

/** A whole number of days where the time is one, since a map finds that faster. No other time is a whole number. */
function keyOf(time: number): number {
  const days = Math.round(365 * time) | 0;
  return days / 365 === time ? days : time;
}

export function discountTo(market: Market, time: number): Discount {
  return market.discounts.get(keyOf(time)) ?? newDiscount(market, time);
}

function newDiscount(market: Market, time: number): Discount {
  let shiftArea = 0;
  let shiftError = 0;
  for (const { dynamics } of market.factors) {
    const { shift } = spanFor(dynamics, 0, time);
    shiftArea += shift.integral(0, time);
    shiftError += shift.error(time);
  }
  const { weight, B, error } = unitLoading(market, 0, time, shiftArea, shiftError);
  const discount = { weight, B, error, price: weight * decayToday(market, B), shiftArea, shiftError };
  if (market.discounts.size === MAX_DISCOUNTS) market.discounts.clear();
  market.discounts.set(keyOf(time), discount);
  return discount;
}

/** exp(−B·x) at today's x. */
function decayToday({ factors }: Market, B: readonly number[]): number {
  let exponent = 0;
  for (let j = 0; j < B.length; j++) exponent += B[j] * factors[j].x0;
  return Math.exp(-exponent);
}

/** In days: longer than any usual notice. The daily rights of a book ask for the same short bonds again and again. */
const SHORT_BOND = 128;
const shortBondsOf = perOwner((_: Market["discounts"]) => new Map<number, Loading>());

/** Undefined unless both times are whole days, and close. */
function shortKeyOf(at: number, time: number): number | undefined {
  const [start, end] = [keyOf(at), keyOf(time)];
  const isShort = Number.isInteger(start) && Number.isInteger(end) && end > start && end - start < SHORT_BOND;
  return isShort ? (start * SHORT_BOND + end - start) | 0 : undefined;
}

function bondLoading(market: Market, at: number, time: number): Loading {
  if (at === 0) return discountTo(market, time);
  if (at === time) return { weight: 1, B: market.factors.map(() => 0), error: 0 };
  const key = shortKeyOf(at, time);
  if (key === undefined) return forwardLoading(market, at, time);
  const shortBonds = shortBondsOf(market.discounts);
  let loading = shortBonds.get(key);
  if (!loading) {
    loading = forwardLoading(market, at, time);
    if (shortBonds.size === MAX_DISCOUNTS) shortBonds.clear();
    shortBonds.set(key, loading);
  }
  return loading;
}

function forwardLoading(market: Market, at: number, time: number): Loading {
  const [start, end] = [discountTo(market, at), discountTo(market, time)];
  const shiftError = end.shiftError + Number.EPSILON * Math.abs(start.shiftArea);
  return unitLoading(market, at, time, end.shiftArea - start.shiftArea, shiftError);
}

/** The loading at a later time with these B whose worth today is that of `today`. */
function loadingWorth(market: Market, today: Loading, at: number, B: readonly number[], horizon: number): Loading {
  const { shiftArea, shiftError } = discountTo(market, at);
  // exp(−B·x) at that time is worth exp(−∫φ − area − B(0)·x) today.
  let exponent = shiftArea;
  let error = today.error + shiftError + ROUNDING * Math.abs(shiftArea);
  market.factors.forEach(({ dynamics, x0 }, j) => {
    const back = spanFor(dynamics, 0, horizon).grid.solve(0, at, B[j]);
    exponent += back.area + (back.B - today.B[j]) * x0;
    error += back.errorArea + back.errorB * x0 + ROUNDING * (1 + back.area + back.B * x0);
  });
  return { weight: today.weight === 0 ? 0 : today.weight * Math.exp(exponent), B, error };
}

/** Whether it is floating, and is paid after it has stopped growing. */
export const isLagged = ({ time, growth }: Payment): boolean => growth !== undefined && growth[1] !== time;

/**
 * A floating payment is valued at its forward rate: as P(from)·P(time)/P(to), which is exact if it is paid at `to`.
 * With a lag, the mean of that product at a later time holds some convexity, which today's value leaves out. It is
 * scaled to leave that out too, so that an option and its swap agree on what the swap is worth.
 */
export function loadingOf(market: Market, at: number, payment: Payment): Loading {
  const { time, amount, growth, survival } = payment;
  if (survival !== undefined && market.parts) {
    const [paid, alive] = [
      bondLoading(market.parts.rates, at, time),
      bondLoading(market.parts.intensity, at, survival),
    ];
    return { weight: amount * paid.weight * alive.weight, B: [...paid.B, ...alive.B], error: paid.error + alive.error };
  }
  const first = bondLoading(market, at, growth ? growth[0] : time);
  if (!growth || growth[1] === time) return { weight: amount * first.weight, B: first.B, error: first.error };
  const [end, paid] = [bondLoading(market, at, growth[1]), bondLoading(market, at, time)];
  const B = first.B.map((own, j) => own + (paid.B[j] - end.B[j]));
  if (at > 0) return loadingWorth(market, loadingOf(market, 0, payment), at, B, time);
  const weight = end.weight > 0 ? amount * first.weight * (paid.weight / end.weight) : 0;
  return { weight, B, error: first.error + end.error + paid.error };
}

/** The zero-coupon bonds whose product a payment is, each with its power. */
export function bondsOf({ time, growth }: Payment): [maturity: number, power: number][] {
  if (!growth) return [[time, 1]];
  const start: [number, number] = [growth[0], 1];
  return growth[1] === time ? [start] : [start, [time, 1], [growth[1], -1]];
}

/** Minus the derivative of a payment's logarithm in a parallel move of the curve. */
export function durationOf({ time, growth }: Payment): number {
  return growth ? growth[0] + (time - growth[1]) : time;
}

export function worthAt({ weight, B }: Loading, x: readonly number[]): number {
  let exponent = 0;
  for (let j = 0; j < B.length; j++) exponent += B[j] * x[j];
  return weight * Math.exp(-exponent);
}

export function presentValue(market: Market, payments: readonly Payment[]): Priced {
  let value = 0;
  let error = 0;
  for (const payment of payments) {
    const bond = payment.growth || payment.survival !== undefined ? undefined : discountTo(market, payment.time);
    const loading = bond ?? loadingOf(market, 0, payment);
    const worth = bond ? payment.amount * bond.price : loading.weight * decayToday(market, loading.B);
    value += worth;
    error += Math.abs(worth) * loading.error;
  }
  return { value, error };
}
