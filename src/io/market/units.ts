import { show } from "../../diagnostics/errors.js";
import { option } from "../../diagnostics/mentions.js";
import { badFile, doubt, type ReadOptions } from "../source.js";
import { hasUnit, movePoint } from "../table/numbers.js";
import { doubtDisplay, staleWarning, usedCell } from "../table/row.js";
import { type Observation, type Observations, placeOf } from "./observations.js";
import { PLACES, type RateUnit, UNIT_NAMES } from "./publishers.js";

/** Percentages that all stay below this may well be decimals. */
const SMALL_PERCENTAGE = 0.2;

/** As decimals. A rate beyond the first is doubted, and beyond the second if only a flag gave the unit. */
const HIGH_RATE = 0.6;
const HIGH_FLAGGED_RATE = 0.2;

/** The bare number that is largest in size, and that size. */
function largestOf(file: Observations, all: Iterable<Observation>): [size: number, source: Observation | undefined] {
  let largest: [number, Observation | undefined] = [0, undefined];
  for (const one of all) {
    const size = hasUnit(one.cell) ? 0 : Math.abs(file.number(one.cell, placeOf(one)));
    if (size > largest[0]) largest = [size, one];
  }
  return largest;
}

function settleUnit(
  file: Observations,
  bare: readonly Observation[],
  isMixed: boolean,
  options: ReadOptions,
): RateUnit {
  const { unit } = file.conventionsOf(bare[0].line);
  if (unit && (unit !== "percent" || largestOf(file, bare)[0] > SMALL_PERCENTAGE)) return unit;
  // Other days are evidence too.
  const [size, source = bare[0]] = largestOf(file, file.of([...new Set(bare.map(({ line }) => line))]));
  if (size >= 100)
    throw badFile(
      `${placeOf(source)}: ${show(source.cell)} is too large for a percentage; correct it, or give ${option("unit", "bp")}`,
    );
  if (unit ? size > SMALL_PERCENTAGE : size > 1 && !isMixed) return "percent";
  // A workbook that has lost its percent format holds 4% as 0.04, even under a header that says %.
  const { publisher } = file.table;
  if (unit && (publisher ? !publisher.isOftenConverted : typeof source.cell === "string")) {
    doubt(options, `every rate is below ${SMALL_PERCENTAGE}%; if they are decimals, give ${option("unit", "decimal")}`);
    return unit;
  }
  throw badFile(
    `${placeOf(source)}: ${show(source.cell)} could be in percent or a decimal; give ${option("unit", "percent")} or ${option("unit", "decimal")}`,
  );
}

/** A unit that contradicts the file, or that makes the rates a hundred times too large or too small. */
function doubtUnit(
  values: readonly number[],
  unit: RateUnit,
  stated: RateUnit | undefined,
  options: ReadOptions,
): void {
  const size = values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  const reading = `the largest rate is ${Number((100 * size).toPrecision(3))}%`;
  const isHigh = size > (unit === "decimal" && !stated ? HIGH_FLAGGED_RATE : HIGH_RATE);
  // Small percentages under a header that says so are doubted where the unit is settled.
  const isLow = 100 * size < SMALL_PERCENTAGE && unit !== "decimal" && stated !== "percent";
  if (stated && stated !== unit)
    doubt(options, `${option("unit", unit)} overrides the file, which has rates ${UNIT_NAMES[stated]}; ${reading}`);
  else if (isHigh || isLow) doubt(options, `read ${UNIT_NAMES[unit]}, ${reading}; check ${option("unit")}`);
}

/** For cells that all have their own unit. A workbook shows 4% for the decimal that it holds, so either flag fits. */
function doubtMarked(
  file: Observations,
  chosen: readonly Observation[],
  values: readonly number[],
  options: ReadOptions & { unit?: RateUnit },
): void {
  const marked = chosen.find(({ cell }) => hasUnit(cell))?.cell;
  if (marked === undefined) return;
  const isWorkbook = file.table.sheet.name !== undefined;
  const fitting = String(marked).includes("%") ? ["percent", isWorkbook && "decimal"] : ["bp"];
  if (options.unit && !fitting.includes(options.unit))
    doubt(options, `${option("unit", options.unit)} is ignored: cells such as ${show(marked)} have their own unit`);
  const high = chosen.find((_, i) => Math.abs(values[i]) > HIGH_RATE);
  if (high) doubt(options, `${placeOf(high)}: ${show(high.cell)} is very high for a rate; check the cell's format`);
}

/** The values as decimals, and the unit in words. A cell's own % or bp always holds. */
export function valuesOf(
  file: Observations,
  chosen: readonly Observation[],
  options: ReadOptions & { unit?: RateUnit },
  isDiscount = false,
): [values: number[], unit: string] {
  const written = chosen.map((one) => {
    const value = file.number(usedCell(one.row, one.line.column), placeOf(one));
    if (Number.isNaN(value)) throw badFile(`${placeOf(one)}: expected a number, got ${show(one.cell)}`);
    return value;
  });
  const stale = file.table.sheet.asksRecalculation && chosen.find(({ row, line }) => row.formulas?.has(line.column));
  if (stale) doubt(options, staleWarning(stale.row, stale.line.column));
  doubtDisplay(
    chosen.map(({ row }) => row),
    chosen.map(({ line }) => line.column),
    options,
  );
  const bare = chosen.filter(({ cell }, i) => !hasUnit(cell) && written[i] !== 0);
  if (bare.length === 0) {
    if (!isDiscount) doubtMarked(file, chosen, written, options);
    return [written, "as marked"];
  }
  const priceUnit = (): RateUnit => (largestOf(file, bare)[0] > 10 ? "percent" : "decimal");
  const unit =
    options.unit ??
    (isDiscount
      ? priceUnit()
      : settleUnit(
          file,
          bare,
          chosen.some(({ cell }) => hasUnit(cell)),
          options,
        ));
  const values = written.map((value, i) => (hasUnit(chosen[i].cell) ? value : movePoint(value, PLACES[unit])));
  if (!isDiscount) doubtUnit(values, unit, file.conventionsOf(bare[0].line).unit, options);
  return [values, UNIT_NAMES[unit]];
}
