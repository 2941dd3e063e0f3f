import { tell, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { badFile, type ReadOptions } from "../source.js";
import { hasUnit, movePoint } from "../table/numbers.js";
import { doubtDisplay, staleWarning, usedCell } from "../table/row.js";
import { guessUnit, PLACES, type RateUnit, SMALL_PERCENTAGE, sizesOf, UNIT_NAMES } from "../table/unit.js";
import { type Observation, type Observations, placeOf } from "./observations.js";

/** Few markets have paid over 60% a year, so a higher rate gets a warning in any unit. */
const HIGH_RATE = 0.6;
/** Where only the option says "decimal", a rate over 20% is more likely a small percentage. */
const HIGH_FLAGGED_RATE = SMALL_PERCENTAGE;

/** The size of each number, or 0 if it has its own unit or is none. */
const bareSizes = (file: Observations, all: readonly Observation[]): number[] =>
  all.map((one) => (hasUnit(one.cell) ? 0 : Math.abs(file.number(one.cell, placeOf(one))) || 0));

/** Refuses an unsure unit, unless the file states it in a way that a conversion would not have left behind. */
function settleUnit(
  file: Observations,
  bare: readonly Observation[],
  isMixed: boolean,
  options: ReadOptions,
): RateUnit {
  const { unit } = file.conventionsOf(bare[0].line);
  if (unit && guessUnit("marketRate", bareSizes(file, bare), unit).isSure) return unit;
  // Other days are evidence too.
  const all = [...file.of([...new Set(bare.map(({ line }) => line))])];
  const sizes = bareSizes(file, all);
  const source = all[sizes.indexOf(sizesOf(sizes).largest)];
  const bySize = guessUnit("marketRate", sizes);
  if (bySize.unit === "bp")
    throw badFile(
      phrase`${placeOf(source)}: ${show(source.cell)} is too large for a percentage; correct it, or give ${option("unit", "bp")}`,
    );
  // Beside cells that have their own %, bare ones may have been meant otherwise.
  if (unit ? guessUnit("marketRate", sizes, unit).isSure : bySize.isSure && !isMixed) return "percent";
  const { publisher } = file.table;
  if (unit && (publisher ? !publisher.isOftenConverted : typeof source.cell === "string")) {
    tell(
      options,
      warning(
        "unit",
        phrase`every rate is below ${SMALL_PERCENTAGE}%; if they are decimals, give ${option("unit", "decimal")}`,
      ),
    );
    return unit;
  }
  throw badFile(
    phrase`${placeOf(source)}: ${show(source.cell)} could be in percent or a decimal; give ${option("unit", "percent")} or ${option("unit", "decimal")}`,
  );
}

/** A unit that contradicts the file, or that makes the rates a hundred times too large or too small. */
function doubtUnit(
  values: readonly number[],
  unit: RateUnit,
  stated: RateUnit | undefined,
  options: ReadOptions,
): void {
  const size = sizesOf(values).largest;
  const reading = `the largest rate is ${Number((100 * size).toPrecision(3))}%`;
  const isHigh = size > (unit === "decimal" && !stated ? HIGH_FLAGGED_RATE : HIGH_RATE);
  // Small percentages under a header that says so are doubted where the unit is settled.
  const isLow = 100 * size < SMALL_PERCENTAGE && unit !== "decimal" && stated !== "percent";
  if (stated && stated !== unit)
    tell(
      options,
      warning(
        "disagreement",
        phrase`${option("unit", unit)} overrides the file, which has rates ${UNIT_NAMES[stated]}; ${reading}`,
      ),
    );
  else if (isHigh || isLow)
    tell(options, warning("unit", phrase`read ${UNIT_NAMES[unit]}, ${reading}; check ${option("unit")}`));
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
    tell(
      options,
      warning(
        "unit",
        phrase`${option("unit", options.unit)} is ignored: cells such as ${show(marked)} have their own unit`,
      ),
    );
  const high = chosen.find((_, i) => Math.abs(values[i]) > HIGH_RATE);
  if (high)
    tell(
      options,
      warning("unit", `${placeOf(high)}: ${show(high.cell)} is very high for a rate; check the cell's format`),
    );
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
  if (stale) tell(options, warning("reading", staleWarning(stale.row, stale.line.column)));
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
  const unit =
    options.unit ??
    (isDiscount
      ? guessUnit("discountFactor", bareSizes(file, bare)).unit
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
