// The swap that an option delivers.

import { type Day, isoDate } from "../../dates/day.js";
import { momentOn, nearestDay, parseMoment } from "../../dates/moment.js";
import { parseTenor } from "../../dates/tenor.js";
import { EXPIRED } from "../parts.js";
import { badTrade } from "../rules.js";
import type { TradeTime } from "../terms.js";
import { Timeline } from "../timeline.js";
import { type CdsContract, cdsContract, plainContract } from "./contract.js";
import type { CdsOptionTrade } from "./trade.js";

export interface ForwardContract {
  readonly expiry: number;
  /** Its times are from time 0. */
  readonly contract: CdsContract;
}

/** A tenor such as 5Y is that of the standard swap that is traded at the expiry. Years add to the expiry. */
export function deliveredMaturity(
  { maturity, expiry, tenor = 0 }: Pick<CdsOptionTrade, "maturity" | "expiry" | "tenor">,
  origin: Day | undefined,
): TradeTime {
  if (maturity !== undefined) return maturity;
  const start = parseMoment(expiry, origin);
  // The expiry's own check says what is wrong with it.
  if (!(start.time >= 0)) return tenor;
  const day = origin === undefined ? undefined : cdsContract(tenor, nearestDay(start, origin)).maturity.day;
  return day === undefined ? start.time + (typeof tenor === "string" ? parseTenor(tenor) : tenor) : isoDate(day);
}

/** The standard contract that is traded on one day, with its times from another. */
function tradedOn(day: Day, maturity: Day, origin: Day): ForwardContract {
  const expiry = momentOn(day, origin).time;
  const own = cdsContract(isoDate(maturity), day);
  const periods = own.periods.map(({ from, to, paid, accrual, accruesFrom }) => ({
    from: expiry + from,
    to: expiry + to,
    paid: { ...paid, time: expiry + paid.time },
    accrual,
    accruesFrom: expiry + accruesFrom,
  }));
  const end = { day: maturity, time: expiry + own.maturity.time };
  return { expiry, contract: { ...own, maturity: end, periods, settlement: expiry + own.settlement } };
}

/**
 * It ends when a swap of that `maturity` that is traded today does. A standard one is traded on the day of the expiry,
 * and a plain one counts its quarters from then.
 */
export function forwardContract(expiry: TradeTime, maturity: TradeTime, origin: Day | undefined): ForwardContract {
  const end = cdsContract(maturity, origin).maturity;
  const timeline = new Timeline(end.day === undefined ? end.time : isoDate(end.day), origin);
  const { time, day } = timeline.earlier("expiry", expiry, EXPIRED);
  const forward =
    origin === undefined || end.day === undefined
      ? { expiry: time, contract: plainContract(end.time, time) }
      : tradedOn(day ?? origin + Math.round(365 * time), end.day, origin);
  if (forward.contract.periods.length === 0) throw badTrade("expiry", "expected a time before the swap's maturity");
  return forward;
}
