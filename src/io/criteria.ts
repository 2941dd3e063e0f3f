import { parseTenor } from "../dates/tenor.js";
import { checkOptions } from "../diagnostics/checks.js";
import { tell, warning } from "../diagnostics/diagnostic.js";
import { located, show } from "../diagnostics/errors.js";
import { checkCriterion, MAX_CRITERIA, type ScenarioCriterion } from "../simulation/checks/criteria.js";
import { FIGURES, type Figure } from "../simulation/checks/figures.js";
import { badFile, type FileContent, READ_OPTIONS, type ReadOptions, wholeFile } from "./source.js";
import { hasUnit, movePoint, NumberReader } from "./table/numbers.js";
import { type Cell, doubtDisplay, isComment, labelKey, type Row, usedCell } from "./table/row.js";
import { allRows, openSheets } from "./table/table.js";

const HEADERS = {
  figure: /^(figure|statistic)$/,
  tenor: /^tenor(years)?$/,
  horizon: /^horizon(years)?$/,
  least: /^(least|min|minimum)(bps?)?$/,
  most: /^(most|max|maximum)(bps?)?$/,
};
type Field = keyof typeof HEADERS;
/** A plain limit on a rate that is above this was more likely meant in percent. */
const LARGEST_PLAIN_RATE = 0.3;

const columnOf = ({ cells }: Row, field: Field): number =>
  cells.findIndex((cell) => HEADERS[field].test(labelKey(cell)));

function figureOf(cell: Cell): Figure {
  const key = labelKey(cell)
    .replace(/^median$/, "p50")
    .replace(/^(\d+)(st|th)percentile$/, "p$1");
  const figure = FIGURES.find((name) => [key, `${key}share`].includes(name.toLowerCase()));
  if (!figure) throw badFile(`there is no figure ${show(cell)}; the figures are ${FIGURES.join(", ")}`);
  return figure;
}

function criterionOf(row: Row, header: Row, numbers: NumberReader): ScenarioCriterion {
  const cellOf = (field: Field): Cell => usedCell(row, columnOf(header, field));
  const figure = figureOf(cellOf("figure"));
  const time = (field: Field): number => {
    const cell = cellOf(field);
    if (field === "tenor" && /^short(rate)?$/.test(labelKey(cell))) return 0;
    const years = cell === "" || hasUnit(cell) ? Number.NaN : numbers.read(cell);
    const value = Number.isNaN(years) ? parseTenor(String(cell)) : years;
    if (Number.isNaN(value)) throw badFile(`${field}: expected years, or a tenor such as 10Y, got ${show(cell)}`);
    return value;
  };
  const limit = (field: Field): number | undefined => {
    const cell = cellOf(field);
    if (cell === "") return undefined;
    const value = numbers.read(cell);
    if (Number.isNaN(value)) throw badFile(`${field}: expected a number, such as 5%, got ${show(cell)}`);
    if (hasUnit(cell)) return value;
    const label = String(header.cells[columnOf(header, field)]);
    if (/%|bp/i.test(label)) return movePoint(value, label.includes("%") ? 2 : 4);
    if (!figure.endsWith("Share") && Math.abs(value) > LARGEST_PLAIN_RATE)
      throw badFile(`${field}: ${show(cell)} has no unit; write it as ${cell}%, or as a decimal`);
    return value;
  };
  const criterion = {
    figure,
    tenor: time("tenor"),
    horizon: time("horizon"),
    least: limit("least"),
    most: limit("most"),
  };
  checkCriterion(criterion);
  return criterion;
}

/**
 * Reads limits for `checkScenarios` from a table with the columns figure, tenor, horizon, and least or most or both.
 *
 * @example
 * ```ts
 * import { readCriteria } from "ecir/io";
 *
 * console.log(await readCriteria("figure,tenor,horizon,least,most\nmean,10Y,30Y,3%,5%"));
 * ```
 */
export async function readCriteria(source: FileContent, options: ReadOptions = {}): Promise<ScenarioCriterion[]> {
  checkOptions(options, READ_OPTIONS);
  for (const sheet of await openSheets(await wholeFile(source), options)) {
    const all = (await allRows(sheet)).filter((row) => !isComment(row));
    const header = all.find((row) =>
      (["figure", "tenor", "horizon"] as const).every((field) => columnOf(row, field) >= 0),
    );
    if (!header) continue;
    const rows = all.slice(all.indexOf(header) + 1);
    if (rows.length === 0 || rows.length > MAX_CRITERIA)
      throw badFile(`expected 1 to ${MAX_CRITERIA} criteria, got ${rows.length}`);
    const used = (Object.keys(HEADERS) as Field[]).map((field) => columnOf(header, field));
    const unused = header.cells.filter(
      (cell, i) => !used.includes(i) && !/^(|notes?|comments?|name|source)$/.test(labelKey(cell)),
    );
    if (unused.length > 0)
      tell(options, warning("left-out", `the criteria's columns ${unused.map(show).join(", ")} are not used`));
    doubtDisplay(rows, used, options);
    const numbers = new NumberReader(
      rows.flatMap(({ cells }) => used.map((column) => cells[column] ?? "")),
      sheet.delimiter,
      options.decimal,
    );
    return rows.map((row) => {
      try {
        if (row.cells.slice(header.cells.length).some((cell) => cell !== ""))
          throw badFile("the row has more cells than the header");
        return criterionOf(row, header, numbers);
      } catch (error) {
        throw located(error, `line ${row.line}`);
      }
    });
  }
  throw badFile("the file holds no criteria: expected the columns figure, tenor, horizon, least and most");
}
