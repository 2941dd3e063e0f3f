import { show } from "../../../diagnostics/errors.js";
import { hasContent, type Row } from "../row.js";
import { type Archive, damaged } from "../zip.js";
import { type Book, cellOf, type StoredCell } from "./cell.js";
import { Grid, type Position } from "./grid.js";
import { RichText } from "./strings.js";
import { isTrue, visitPart } from "./xml.js";

function positionOf(reference: string): Position {
  const [, letters, digits] = /^\$?([a-z]{1,3})\$?([1-9]\d{0,6})$/i.exec(reference) ?? [];
  if (!letters) throw damaged(`${show(reference)} is no cell`);
  let column = 0;
  for (const letter of letters) column = 26 * column + Number.parseInt(letter, 36) - 9;
  return [Number(digits), column - 1];
}

/** The rows of a worksheet that are not empty. It is read whole, because its merges come last. */
export function readSheet(archive: Archive, path: string, book: Book): Row[] {
  const grid = new Grid();
  const merges: string[] = [];
  const hidden: number[] = [];
  const inline = new RichText();
  let [line, column] = [0, -1];
  let cell: StoredCell | undefined;
  let isInData = false;
  let isInValue = false;
  visitPart(archive, path, {
    open(name, attributes) {
      if (cell) {
        isInValue = name === "v";
        if (isInValue) cell.value = "";
        else if (name === "f") cell.isFormula = true;
        else inline.open(name, attributes);
      } else if (isInData && name === "c") {
        // A cell or a row that has no reference follows the one before.
        const { r, t = "n", s = 0 } = attributes();
        if (r) [line, column] = positionOf(r);
        else column++;
        cell = { type: t, style: Number(s), value: undefined, inlineText: "", isFormula: false };
      } else if (isInData && name === "row") {
        const row = attributes();
        [line, column] = [Number(row.r) || line + 1, -1];
        if (isTrue(row.hidden) || Number.parseFloat(row.ht ?? "") === 0) hidden.push(line);
      } else if (name === "sheetData") isInData = true;
      else if (name === "mergeCell") merges.push(attributes().ref ?? "");
    },
    text(text) {
      if (cell && isInValue) cell.value += text;
      else inline.add(text);
    },
    close(name) {
      isInValue = false;
      if (cell && name === "c") {
        cell.inlineText = inline.take();
        const value = cellOf(cell, book);
        grid.set(line, column, value, cell.isFormula);
        const words = typeof value === "number" && book.formats[cell.style]?.(value).words;
        if (words) grid.setWords(line, column, words);
        cell = undefined;
      } else if (name === "sheetData") isInData = false;
      else inline.close(name);
    },
  });
  for (const one of hidden) grid.hide(one);
  for (const range of merges) {
    const [from, to = from] = range.split(":");
    grid.merge(positionOf(from), positionOf(to));
  }
  return grid.rows().filter(hasContent);
}
