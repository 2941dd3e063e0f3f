import type { ScenarioPath } from "../simulation/scenarios.js";
import { csvLine } from "./format.js";

/** zeroRate10Y, zeroRate6M, zeroRate7D, zeroRate0.3Y. */
function tenorColumn(tenor: number): string {
  const units = Object.entries({ Y: 1, M: 12, D: 365 });
  const [unit, perYear] = units.find(([, count]) => Math.round(count * tenor) / count === tenor) ?? [];
  return perYear ? `zeroRate${Math.round(perYear * tenor)}${unit}` : `zeroRate${tenor}Y`;
}

export function scenarioColumns(tenors: readonly number[]): string[] {
  return ["path", "time", "shortRate", "discount", ...tenors.map(tenorColumn)];
}

/** One line for each time, with no header. */
export function pathCsv({ path, times, shortRates, discounts, zeroRates }: ScenarioPath): string {
  const lines = times.map((time, n) =>
    csvLine([path, time, shortRates[n], discounts[n], ...zeroRates.map((rates) => rates[n])]),
  );
  return `${lines.join("\n")}\n`;
}
