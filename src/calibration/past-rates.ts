// A history, quoted as a scenario set quotes its rates.

import { PER_YEAR, parCoupons } from "../dates/compounding.js";
import { badArgument, checkFinite } from "../diagnostics/checks.js";
import { located } from "../diagnostics/errors.js";
import { lastAtMost } from "../numerics/sorted.js";
import { total } from "../numerics/sums.js";
import type { PastRates } from "../simulation/checks/history.js";
import type { ScenarioSettings } from "../simulation/checks/run.js";
import { bootstrapCurve } from "./curve/bootstrap.js";
import type { RateHistory } from "./history/one-rate.js";
import { type CurveHistory, nameOf } from "./history/panel.js";
import { checkTimes } from "./history/times.js";

/** More dates add time and no knowledge: this is weekly for 28 years. */
const MOST_DATES = 1500;
/** Relative. A swap's dates, or a bill's days, put its maturity this far from its tenor. */
const TENOR_SLACK = 0.05;

/** Each tenor's yield, from zero rates that are linear between the quotes. NaN for a tenor beyond them. */
function quoted(
  curve: CurveHistory["curves"][number],
  { tenors, yields, compounding = "continuous" }: ScenarioSettings,
): number[] {
  const { rows } = bootstrapCurve(curve);
  const maturities = rows.map(({ maturity }) => maturity);
  const last = rows.length - 1;
  const exponent = (term: number): number => {
    if (term <= maturities[0] || term >= maturities[last])
      return term * rows[term <= maturities[0] ? 0 : last].zeroRate;
    const [from, to] = rows.slice(lastAtMost(maturities, term));
    return (
      term * (from.zeroRate + ((to.zeroRate - from.zeroRate) * (term - from.maturity)) / (to.maturity - from.maturity))
    );
  };
  return tenors.map((tenor) => {
    if (tenor < maturities[0] * (1 - TENOR_SLACK) || tenor > maturities[last] * (1 + TENOR_SLACK)) return Number.NaN;
    if (yields === "par") {
      const { times, accruals } = parCoupons(tenor, PER_YEAR[compounding] ?? 1);
      return -Math.expm1(-exponent(tenor)) / total(times.map((time, n) => accruals[n] * Math.exp(-exponent(time))));
    }
    if (compounding === "continuous") return exponent(tenor) / tenor;
    const perYear = PER_YEAR[compounding] ?? 1 / tenor;
    return perYear * Math.expm1(exponent(tenor) / tenor / perYear);
  });
}

export function pastRates(history: CurveHistory | RateHistory, settings: ScenarioSettings): PastRates {
  const isObject = typeof history === "object" && history !== null;
  const length = isObject ? ("curves" in history ? history.curves : history.rates)?.length : undefined;
  if (!length) throw badArgument("history", "times, with curves or rates", history);
  checkTimes(history.times, "curves" in history ? "curves" : "rates", length);
  const stride = Math.ceil(length / MOST_DATES);
  const kept = Array.from({ length }, (_, n) => n).filter((n) => (length - 1 - n) % stride === 0);
  const dates = kept.map((n) => {
    if (!("curves" in history)) {
      checkFinite("rates", history.rates[n]);
      return [history.rates[n], ...settings.tenors.map(() => Number.NaN)];
    }
    try {
      return [Number.NaN, ...quoted(history.curves[n], settings)];
    } catch (error) {
      throw located(error, nameOf({ time: history.times[n], date: history.curves[n]?.date }));
    }
  });
  return { times: kept.map((n) => history.times[n]), columns: dates[0].map((_, i) => dates.map((rates) => rates[i])) };
}
