// Says why a table of records has no header that fits.

import { type EcirError, show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { badFile, type ColumnMap, type RecordOptions } from "../source.js";
import { badMap, checkHeadersNamed, columnsNamed, listHeaders, MOST_COLUMNS } from "./column-map.js";
import { fieldOf, matchesIn, type RecordLayout, tellColumns } from "./record-header.js";
import { HEADER_ROWS, isComment, type Row } from "./row.js";

/** The first of the items with the highest score. */
function best<Item>(items: readonly Item[], score: (item: Item) => number): Item {
  const scores = items.map(score);
  return items[scores.indexOf(Math.max(...scores))];
}

/** The row with the most of the map's headers, and then with the most cells of words. */
function likelyHeader(heads: readonly (readonly Row[])[], map: ColumnMap): Row {
  const rows = heads.flatMap((head) => head.slice(0, HEADER_ROWS));
  return best(rows, (row) => {
    const named = [...columnsNamed(row, map).values()].filter((indexes) => indexes.length > 0);
    const words = row.cells.slice(0, MOST_COLUMNS).filter((cell) => /\p{L}/u.test(String(cell)));
    return named.length * (MOST_COLUMNS + 1) + (isComment(row) ? 0 : words.length);
  });
}

function checkFields<Name extends string>(layouts: readonly RecordLayout<Name>[], map: ColumnMap): void {
  const fields = Object.values(map).filter((field) => field.trim() !== "");
  const unknown = fields.find((field) => !layouts.some((layout) => fieldOf(field, layout)));
  if (unknown !== undefined) {
    const choices = new Set(layouts.flatMap(({ columns }) => Object.keys(columns)));
    throw badMap(`there is no field ${show(unknown)}; the fields are ${[...choices].sort().join(", ")}`);
  }
  const nearest = best(layouts, (layout) => fields.filter((field) => fieldOf(field, layout)).length);
  const stray = fields.find((field) => !fieldOf(field, nearest));
  if (stray !== undefined) throw badMap(`${show(stray)} belongs to another kind of table than the other fields`);
}

/** `heads` has the first rows of each sheet, and at least one row in all. */
export function missingHeader<Name extends string>(
  heads: readonly (readonly Row[])[],
  layouts: readonly RecordLayout<Name>[],
  options: RecordOptions,
  hint: string,
): EcirError {
  const { map = {} } = options;
  const header = likelyHeader(heads, map);
  const namesIn = (layout: RecordLayout<Name>): Set<Name> =>
    new Set(matchesIn(header, layout, map).flatMap((match) => match?.name ?? []));
  const nearest = best(layouts, (layout) => namesIn(layout).size);
  tellColumns(header, nearest, options);
  checkFields(layouts, map);
  checkHeadersNamed(header, map);
  const wanted = [...new Set(layouts.map(({ required }) => required.join(" and ")))].join(", or with ");
  const cause = `expected a header row with ${wanted}; line ${header.line} has ${listHeaders(header)}${hint}`;
  // Only a reader that takes a map may suggest one.
  return badFile(nearest.isFixed ? cause : phrase`${cause}; say which column holds which field with ${option("map")}`);
}
