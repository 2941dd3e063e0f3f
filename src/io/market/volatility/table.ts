// One table's quotes as they are written, with what its titles and names say of them.

import { note, tell, warning } from "../../../diagnostics/diagnostic.js";
import { show } from "../../../diagnostics/errors.js";
import { option, phrase } from "../../../diagnostics/phrase.js";
import type { VolatilityType } from "../../../pricing/implied.js";
import { badFile, type ReadOptions } from "../../source.js";
import { isMaturity } from "../header.js";
import { statedChoice } from "../labels.js";
import { mentions, wordsOf } from "../vocabulary.js";
import { isCapGrid, namesCaps, readCapGrid, STRIKE_UNIT } from "./caps.js";
import { statedDisplacement } from "./displacement.js";
import { statedFixing } from "./fixing.js";
import { Grid, isExtra, readSwaptionGrid, type Written } from "./grid.js";
import { describeOffset, isFromTheMoney, isStrike, namesOffsets, OFFSET_UNIT, statedOffsets } from "./offsets.js";
import { hasPairsAcross, pairColumn, readPairsAcross, sideOf } from "./pairs.js";
import { isMoneyVolatility, isVolatility, readRows } from "./rows.js";
import { readSmileGrid } from "./smile.js";
import type { Table } from "./tables.js";

export const TYPE_WORDS: Record<VolatilityType, RegExp> = {
  normal: /(?<!log ?)\bnormal|\bbachelier/,
  lognormal: /\blog ?normal|\bblack|\bsln\b/,
};

export interface Part {
  readonly written: readonly Written[];
  /** Its words about the volatilities. */
  readonly text: string;
  /** The words of a column that names the type of volatility. */
  readonly kind: string;
  readonly shift: number | undefined;
}

type Options = ReadOptions & { volatilityType?: VolatilityType; frequency?: number };

const namesStrikes = mentions("strike*, offset*, moneyness");

/** The labels that describe the volatilities. */
function labelsOf({ header, rows, isGrid }: Table, { volatilityType }: Options): string[] {
  if (isGrid) {
    const sides = hasPairsAcross(header) ? rows.map((row) => sideOf(header, row)) : [];
    return [...header.cells, ...sides.filter((cell) => !isStrike(cell))].map(String);
  }
  const all = header.cells.filter(isVolatility).map(String);
  // Beside a strike's own volatility, the one at the money is only for reference.
  const ofStrikes = header.cells.some(namesStrikes) ? all.filter((label) => !isMoneyVolatility(label)) : [];
  const labels = ofStrikes.length > 0 ? ofStrikes : all;
  if (labels.length === 1) return labels;
  const own = labels.filter((label) => statedChoice(label, TYPE_WORDS) === (volatilityType ?? ""));
  if (own.length === 1) return own;
  throw badFile(
    phrase`the file has the columns ${labels.map(show).join(" and ")}; pick one with ${option("volatilityType")}`,
  );
}

function readGrid({ header, rows, sheet }: Table, words: string, hasOffset: boolean, options: Options): Written[] {
  const grid = new Grid(header, rows, sheet, options);
  const { frequency } = options;
  if (hasPairsAcross(header)) return readPairsAcross(grid, words, frequency);
  return (
    readSmileGrid(grid, words, options) ??
    (isCapGrid(grid, words) ? readCapGrid(grid, words, frequency) : readSwaptionGrid(grid, frequency, hasOffset))
  );
}

/** Gives the offset of a title or a name to a table that has no strikes of its own. */
function atOffset(written: Written[], sources: [what: string, offsets: number[]][], options: Options): Written[] {
  const stated = sources.filter(([, offsets]) => offsets.length > 0);
  if (stated.length === 0 || written.some(({ quote }) => quote.strike !== undefined || quote.offset)) return written;
  const [offset, ...others] = new Set(stated.flatMap(([, offsets]) => offsets));
  if (others.length > 0)
    throw badFile(
      `one table is said to be at ${[offset, ...others].map(describeOffset).join(" and ")}; give each offset a table, one below another`,
    );
  tell(options, note("assumed", `quotes are read as struck at ${describeOffset(offset)}, from ${stated[0][0]}`));
  return written.map((one) => ({ ...one, quote: { ...one.quote, offset } }));
}

export async function readTable(table: Table, bytes: Uint8Array, fileName: string, options: Options): Promise<Part> {
  const { sheet, titles, header, rows, isGrid } = table;
  const labels = labelsOf(table, options);
  // A corner such as "-100bp" is the grid's offset, and not a column's.
  const isOffsetCorner = (label: string, column: number): boolean =>
    isGrid && column === 0 && /^(atm|[+−-]\d)/i.test(label);
  const named = labels.filter(
    (label, column) => isOffsetCorner(label, column) || !(isMaturity(label) || isExtra(label) || isFromTheMoney(label)),
  );
  // A title's shift may be in the cell beside its name.
  const lines = titles.map((title) => title.replace(/(?<=(shift|displacement)[^\n]{0,8})\n/gi, " "));
  const [inSheetName, sheetName] = statedOffsets(sheet.name ?? "", true);
  const [shift, unshifted] = statedDisplacement([...lines, ...named, sheetName].join("\n").slice(0, 20_000));
  const [inTitle, words] = statedOffsets(unshifted);
  const stem = fileName.replace(/^.*[/\\]|\.[a-z]+$/gi, "");
  const text = words.replace(STRIKE_UNIT, "").replace(OFFSET_UNIT, "");
  const inFileName = statedOffsets(stem, true)[0];
  const hasOffset = [...inTitle, ...inSheetName, ...inFileName].length > 0;
  const context = {
    hasOffset,
    header,
    pairsAt: isGrid ? -1 : pairColumn(header, rows),
    isOfCaps: namesCaps(text),
    areRelative: namesOffsets(words),
    lines: [header.line, rows.at(-1)?.line ?? Infinity],
  } as const;
  const [own, kind] = isGrid
    ? [readGrid(table, words, hasOffset, options), ""]
    : await readRows(bytes, context, labels[0], { ...options, sheet: sheet.name });
  if (own.length === 0) throw badFile("the file has no volatilities");
  const placed = atOffset(
    own,
    [
      ["the title", inTitle],
      [`the sheet's name ${show(sheet.name)}`, inSheetName],
      [`the file's name ${show(stem)}`, inFileName],
    ],
    options,
  );
  const isAllAtTheMoney = placed.every(({ quote }) => quote.strike === undefined && quote.offset === undefined);
  if (isAllAtTheMoney && /\b([oi]tm|strike[\s:=]*\d|(out of|in) the money)/.test(wordsOf(words)))
    tell(
      options,
      warning(
        "reading",
        "the quotes are read as at the money, against their title; write its offset as ATM+100bp, or give a strike column",
      ),
    );
  const fixing = statedFixing(text);
  const written = placed.map(({ quote: { fixing: ownFixing = fixing, offset, ...quote }, isMarked }) => ({
    quote: { ...quote, ...(offset && { offset }), ...(ownFixing && quote.type === "cap" && { fixing: ownFixing }) },
    isMarked,
  }));
  return { written, text, kind, shift };
}
