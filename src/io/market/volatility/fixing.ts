// When the rate of a quoted cap is fixed, as a file words it.

import type { VolatilityQuote } from "../../../calibration/volatility/quotes.js";
import { show } from "../../../diagnostics/errors.js";
import { badFile } from "../../source.js";
import type { Cell } from "../../table/row.js";
import { statedChoice } from "../labels.js";

const FIXING_WORDS = { advance: /\badvance\b|\bforward looking/, arrears: /\barrears?\b|\bbackward looking/ };

export const statedFixing = (text: string): VolatilityQuote["fixing"] => statedChoice(text, FIXING_WORDS);

/** From a cell of a `fixing` column. */
export function fixingIn(cell: Cell, line: number): Pick<VolatilityQuote, "fixing"> {
  const fixing = statedFixing(String(cell));
  if (cell !== "" && !fixing) throw badFile(`line ${line}: expected the fixing advance or arrears, got ${show(cell)}`);
  return fixing ? { fixing } : {};
}
