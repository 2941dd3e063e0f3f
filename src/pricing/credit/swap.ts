// A credit default swap, as the payments that it is expected to make.

import type { Day } from "../../dates/day.js";
import { type Diagnostic, note, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import type { Issuer } from "../../model/credit.js";
import type { Contract } from "../../trades/contract.js";
import type { CdsFigures, CdsTrade } from "../../trades/credit/trade.js";
import type { Deal } from "../../trades/kind.js";
import { scaled, sure } from "../../trades/parts.js";
import { badTrade } from "../../trades/rules.js";
import type { Market } from "../market.js";
import type { Exposed } from "./exposed.js";
import { CdsLegs } from "./legs.js";
import { type SpreadMove, spreadMoves } from "./spread-risk.js";
import { chanceOf, flatSurvival, moved, type Survival, survivalOf } from "./survival.js";

/** The market's convention for senior debt. */
const USUAL_RECOVERY = 0.4;
export const ASSUMED_RECOVERY = note("assumed", `a swap with no recovery or issuer recovers ${USUAL_RECOVERY}`);
export const UNUSED_ISSUER = note(
  "left-out",
  phrase`without ${option("credit")}, a swap is valued at the flat intensity of its quote, and not by its issuer`,
);

/** The flat intensity that the trade's quote implies, if it has one. */
function quotedCurve(legs: CdsLegs, trade: CdsTrade, recovery: number): Survival | undefined {
  const { coupon, quotedSpread, marketUpfront } = trade;
  if (quotedSpread === undefined && marketUpfront === undefined) return undefined;
  const intensity = legs.flatIntensity(marketUpfront ?? 0, quotedSpread ?? coupon, recovery);
  if (!Number.isNaN(intensity)) return flatSurvival([0], [intensity]);
  const least = legs.upfront(legs.on(flatSurvival([0], [0])), coupon, recovery);
  const range = `from ${least.toPrecision(4)} to about ${(1 - recovery).toPrecision(4)}`;
  if (marketUpfront === undefined) throw badTrade("quotedSpread", `no intensity gives ${show(quotedSpread)}`);
  throw badTrade("marketUpfront", `no intensity gives ${show(marketUpfront)}; this swap's upfront runs ${range}`);
}

function recoveryOf(trade: CdsTrade, issuer: Issuer | undefined, doubts: Diagnostic[]): number {
  const recovery = trade.recovery ?? issuer?.recovery;
  if (recovery === undefined) doubts.push(ASSUMED_RECOVERY);
  else if (issuer && recovery !== issuer.recovery) {
    const theirs = `the issuer's intensity goes with one of ${show(issuer.recovery)}`;
    doubts.push(
      warning("disagreement", `the swap is valued with its own recovery of ${show(recovery)}, but ${theirs}`),
    );
  }
  return recovery ?? USUAL_RECOVERY;
}

/** By its issuer if that is `named`, and otherwise by its quote. */
export function expectedSwap(
  market: Market,
  { trade, dates }: NonNullable<Deal["cds"]>,
  origin: Day | undefined,
  named: { readonly issuer: Issuer; readonly moves: readonly SpreadMove[] } | undefined,
  doubts: Diagnostic[],
): { contract: Contract; exposed: Exposed } {
  const { coupon, notional = 1 } = trade;
  const recovery = recoveryOf(trade, named?.issuer, doubts);
  const own = named && survivalOf(named.issuer.intensity);
  const legs = new CdsLegs(market, dates, [
    ...(own?.knots(dates.maturity.time) ?? []),
    ...(named?.moves[0].starts ?? []),
  ]);
  const quoted = quotedCurve(legs, trade, recovery);
  const survival = own ?? quoted;
  if (!survival)
    throw badTrade("issuer", phrase`a cds needs it and ${option("credit")}, or else a quotedSpread or a marketUpfront`);
  if (!own && trade.issuer !== undefined) doubts.push(UNUSED_ISSUER);

  const sign = trade.right === "buyer" ? 1 : -1;
  const accruedPremium = coupon * dates.accrued;
  const unit = legs.payments(survival);
  const [protection, accrued] = [scaled(unit.protection, sign * (1 - recovery)), scaled(unit.accrued, -sign * coupon)];
  const onDefault = protection.map(({ time, amount }, n) => ({ time, amount: amount + accrued[n].amount }));

  const figures = (): CdsFigures => {
    const worth = legs.on(survival);
    const upfront = legs.upfront(worth, coupon, recovery);
    const flat = legs.on(quoted ?? flatSurvival([0], [legs.flatIntensity(upfront, coupon, recovery) || 0]));
    const { marketUpfront = quoted ? legs.upfront(flat, coupon, recovery) : upfront } = trade;
    // An upfront within hours of the whole loss has no flat intensity, and so no quoted spread.
    const hasSpread = quoted !== undefined || flat.protection > 0 || worth.protection === 0;
    const { quotedSpread = hasSpread ? legs.parSpread(flat, recovery) : Number.NaN } = trade;
    const cashAmount = sign * notional * (marketUpfront - accruedPremium);
    return {
      parSpread: legs.parSpread(worth, recovery),
      upfront,
      marketUpfront,
      quotedSpread,
      accruedPremium,
      cashAmount,
    };
  };
  const exposed: Exposed = {
    valueAfter(move) {
      const worth = legs.on(moved(survival, move));
      return sign * ((1 - recovery) * worth.protection - coupon * worth.annuity);
    },
    moves: () => named?.moves ?? spreadMoves(market, survival, recovery, [dates], origin),
    onDefault: sign * (1 - recovery - accruedPremium),
    flows: () => ({
      promised: dates.periods.map(({ paid, accrual, to }) => ({
        ...paid,
        kind: "coupon",
        amount: -sign * coupon * accrual,
        chance: chanceOf(survival, to),
      })),
      onDefault: { protection, accrued },
    }),
    figures,
  };
  return { contract: sure([...onDefault, ...scaled(unit.coupons, -sign * coupon)]), exposed };
}
