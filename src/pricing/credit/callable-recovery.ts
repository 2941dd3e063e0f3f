// The recovery R·∫P·(−dQ) as a few payments, each worth P(time)·Q(survival) at every node of a grid. Between exercise
// dates they stand for the source term R·λ of the pricing equation.

import { evenlySpaced } from "../../numerics/sorted.js";
import type { Payment } from "../../trades/contract.js";
import { scaled } from "../../trades/parts.js";
import { type Market, presentValue } from "../market.js";
import { fourthOrder, secondOrder } from "./default-rules.js";

/** In years: a week. On a panel this short the midpoint rule is good to about 1e-7, even for an issuer in distress. */
const SHORT_PANEL = 0.02;
/** Today's worth of a panel is measured on this many parts, which follow the knots of a curve 64 times as well. */
const PARTS = 8;

function onPanels(from: number, to: number, count: number, rule: (from: number, to: number) => Payment[]): Payment[] {
  const edges = evenlySpaced(from, to, count);
  return edges.slice(1).flatMap((end, n) => rule(edges[n], end));
}

/** `amount`, paid on a default between the two times. Each payment's `time` is strictly between them. */
export function paidOnDefault(market: Market, from: number, to: number, amount: number, widest: number): Payment[] {
  if (amount === 0 || !(to > from)) return [];
  if (to - from <= SHORT_PANEL) return scaled(secondOrder(from, to), amount);
  return onPanels(from, to, Math.ceil((to - from) / widest), (start, end) => {
    const payments = fourthOrder(start, end);
    const rough = presentValue(market, payments);
    const fine = presentValue(market, onPanels(start, end, PARTS, fourthOrder));
    // Scaled to its worth today, the rule errs only in how that worth moves with the state.
    return scaled(payments, rough.value > 1e3 * rough.error ? (amount * fine.value) / rough.value : amount);
  });
}
