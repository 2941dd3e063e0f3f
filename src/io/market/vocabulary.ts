// Lists of the words that labels and titles use. A rule that depends on a word's neighbours needs a pattern instead.

import { type Cell, labelKey } from "../table/row.js";

/** Lower-case words. It splits camelCase and snake_case, so that word boundaries work. */
export function wordsOf(text: string): string {
  return text
    .normalize("NFKC")
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .replace(/[_-]/g, " ")
    .toLowerCase();
}

/** One pattern for terms that commas separate. A star at either end of a term lets the text go on there. */
function patternOf(list: string, spell: (term: string) => string, start: string, end: string): RegExp {
  const terms = list.split(",").map((term) => term.trim());
  const source = (term: string): string =>
    (term.startsWith("*") ? "" : start) + spell(term.replaceAll("*", "")) + (term.endsWith("*") ? "" : end);
  return new RegExp(terms.map(source).join("|"));
}

/** Tests whether a whole label is one of the terms, whatever its case, accents, spaces and punctuation. */
export function isOneOf(list: string): (label: Cell) => boolean {
  const pattern = patternOf(list, labelKey, "^", "$");
  return (label) => pattern.test(labelKey(label));
}

/** Tests whether a text holds one of the terms as whole words. */
export function mentions(list: string): (text: Cell) => boolean {
  const pattern = patternOf(list, wordsOf, "\\b", "\\b");
  return (text) => pattern.test(wordsOf(String(text)));
}
