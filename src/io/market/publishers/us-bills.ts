// US Treasury bills are quoted as a discount d from face, on a year of 360 days: the price is 1 − d·days/360.

import { show } from "../../../diagnostics/errors.js";

/** FRED's ids, the Treasury's own headers, and the Federal Reserve's ids and descriptions. */
const BILL =
  /\b[DW]?TB(\d+)(WK|YR|MS)?\b|\bRIFSGFS([WMY])(\d+)|bank discount|discount basis|\bbills?\b.{0,40}discount (rate|yield)/i;
const DAYS = { w: 7, m: 91 / 3, y: 364 };

/** The bill's days to maturity, if the label is that of a discount rate. A label that gives no term is taken for three months. */
function billDays(label: string): number | undefined {
  const match = BILL.exec(label);
  if (!match) return undefined;
  const worded = /(\d+)[ -]?(w|m|y)(eek|onth|ear)/i.exec(label);
  const count = match[1] ?? match[4] ?? worded?.[1] ?? 3;
  const unit = (match[1] ? match[2] : (match[3] ?? worded?.[2])) ?? "m";
  return Math.round(Number(count) * DAYS[unit[0].toLowerCase() as keyof typeof DAYS]);
}

export const isBillDiscount = (description: string): boolean => BILL.test(description);

/** The warning for a series of bill discount rates, with its highest as the example. */
export function billWarning(label: string, description: string, rates: readonly number[]): string | undefined {
  const days = billDays(description);
  if (days === undefined) return undefined;
  const discount = rates.reduce((highest, rate) => Math.max(highest, rate));
  const continuous = (-Math.log1p((-discount * days) / 360) * 365) / days;
  const [quoted, converted] = [discount, continuous].map((rate) => `${(100 * rate).toFixed(2)}%`);
  return `${show(label)} is a bill's discount rate, which is below the short rate: its highest, ${quoted}, is ${converted} continuously compounded`;
}
