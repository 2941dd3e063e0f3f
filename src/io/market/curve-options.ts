import { COMPOUNDINGS, type Compounding, QUOTE_TYPES, type QuoteType } from "../../calibration/curve/quotes.js";
import { SWAP_CONVENTIONS, type SwapConvention } from "../../dates/convention.js";
import { checkChoice, checkOptions } from "../../diagnostics/checks.js";
import { READ_OPTIONS, type ReadOptions } from "../source.js";
import { type RateUnit, UNITS } from "../table/unit.js";

/** `quoteType`, `compounding` and `unit` are needed only where the file leaves them open, and warn where they override it. */
export interface CurveFileOptions extends ReadOptions {
  /** As YYYY-MM-DD; the latest by default. For a file without dates, it is the curve's date. */
  readonly date?: string;
  /** For a file with several curves. */
  readonly series?: string;
  readonly quoteType?: QuoteType;
  readonly compounding?: Compounding;
  readonly unit?: RateUnit;
  /** Reads the quotes as the par rates of this market's swaps. */
  readonly convention?: SwapConvention;
}

export function checkCurveOptions(options: CurveFileOptions, dateOptions: readonly string[]): void {
  checkOptions(options, [...READ_OPTIONS, ...dateOptions, "series", "quoteType", "compounding", "unit", "convention"]);
  const { quoteType, compounding, unit, convention } = options;
  if (convention !== undefined) checkChoice("convention", convention, SWAP_CONVENTIONS);
  if (quoteType !== undefined) checkChoice("quoteType", quoteType, QUOTE_TYPES);
  if (compounding !== undefined) checkChoice("compounding", compounding, COMPOUNDINGS);
  if (unit !== undefined) checkChoice("unit", unit, UNITS);
}
