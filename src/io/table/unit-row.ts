// A row of units below a header, such as "(years), (EUR)".

import { splitHeader } from "./record-header.js";
import { type Cell, filledCells, type Row } from "./row.js";

const BARE_UNIT =
  /^(in )?(%( p\.?a\.?)?|pct|percent|bps?|decimal|years|yrs|months|days|per 100|usd|eur|gbp|jpy|chf|cad|aud|[$€£¥]|date|[dmy]{2,4}([-/.][dmy]{2,4}){2})$/i;
/** A number in brackets is a negative amount. */
const IN_BRACKETS = /^[([](?![$€£¥]?[\d.,]+%?[)\]])(.+)[)\]]$/;

const unitIn = (cell: Cell): string | undefined =>
  IN_BRACKETS.exec(String(cell))?.[1] ?? BARE_UNIT.exec(String(cell))?.[0];

export function unitsBelow(header: Row, rows: readonly Row[]): Row | undefined {
  const next = rows.find(({ line }) => line > header.line);
  const cells = next ? filledCells(next).filter((cell) => !/^(-|units?:?)$/i.test(String(cell))) : [];
  return cells.length > 0 && cells.every(unitIn) ? next : undefined;
}

/** The header with each unit in brackets. A header's own unit stays, and the spelling of a date is no unit. */
export function withUnits(header: Row, units: Row): Row {
  const cells = header.cells.map((label, column) => {
    const unit = unitIn(units.cells[column] ?? "");
    return !unit || label === "" || splitHeader(label).unit || /date|yy/i.test(unit) ? label : `${label} (${unit})`;
  });
  return { ...header, cells };
}
