import { EXACT_TENOR, tenorLabel } from "../dates/tenor.js";
import { badArgument, checkTime } from "../diagnostics/checks.js";
import { lastAtMost } from "../numerics/sorted.js";

const MAX_KEYS = 200;

/** A time as it stands in a column's name: 10Y, 6M, 7D, or else years with _ for the point. */
const tenorName = (years: number): string => tenorLabel(years, { ...EXACT_TENOR, slack: 1e-9 }).replace(".", "_");

/** The times in ascending order, each once. */
export function checkedTenors(field: string, tenors: readonly number[], most = MAX_KEYS): number[] {
  if (!Array.isArray(tenors) || tenors.length === 0 || tenors.length > most) {
    throw badArgument(field, `a list of 1 to ${most} times in years`, tenors);
  }
  for (const tenor of tenors) checkTime(field, tenor, 1e-3);
  const sorted = tenors.toSorted((a, b) => a - b);
  const twice = sorted.find((tenor, n) => tenor - sorted[n - 1] < 1e-6);
  if (twice !== undefined) throw badArgument(field, "each time once", twice);
  return sorted;
}

export function keyRateColumns(keyRates: readonly number[]): `keyRate${string}`[] {
  return checkedTenors("keyRates", keyRates).map((tenor) => `keyRate${tenorName(tenor)}` as const);
}

export function vegaColumns(vegaBuckets: readonly number[]): `vegaTo${string}`[] {
  return checkedTenors("vegaBuckets", vegaBuckets).map((tenor) => `vegaTo${tenorName(tenor)}` as const);
}

/** The derivatives in a fall of the zero rates by a triangle at each key, flat beyond the ends. They add up to a parallel fall. */
export function keyRateSlopes(exposures: ReadonlyMap<number, number>, keys: readonly number[]): number[] {
  const slopes = keys.map(() => 0);
  for (const [time, exposure] of keys.length > 0 ? exposures : []) {
    const below = lastAtMost(keys, time);
    const share = below + 1 < keys.length ? Math.max(0, (time - keys[below]) / (keys[below + 1] - keys[below])) : 0;
    slopes[below] += (1 - share) * time * exposure;
    if (share > 0) slopes[below + 1] += share * time * exposure;
  }
  return slopes;
}
