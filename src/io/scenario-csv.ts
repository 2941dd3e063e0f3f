import type { Path } from "../simulation/scenarios.js";
import { csvLine } from "./format.js";

/** zeroRate6M, zeroRate10Y, zeroRate0.3Y. */
function tenorColumn(tenor: number): string {
  const months = Math.round(12 * tenor);
  return months % 12 !== 0 && months / 12 === tenor ? `zeroRate${months}M` : `zeroRate${tenor}Y`;
}

export function scenarioColumns(tenors: readonly number[]): string[] {
  return ["path", "time", "shortRate", "discount", ...tenors.map(tenorColumn)];
}

/** One line for each time, with no header. */
export function pathCsv({ path, times, shortRates, discounts, zeroRates }: Path): string {
  const lines = times.map((time, n) =>
    csvLine([path, time, shortRates[n], discounts[n], ...zeroRates.map((rates) => rates[n])]),
  );
  return `${lines.join("\n")}\n`;
}
