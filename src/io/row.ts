/** Trimmed text, with "" for an empty cell; or a workbook's number. A workbook's date is ISO text. */
export type Cell = string | number;

export interface Row {
  /** Where the row starts in the file, counted from 1. */
  readonly line: number;
  readonly cells: readonly Cell[];
}

export interface Sheet {
  /** Set in a workbook. */
  readonly name?: string;
  /** Set in a text file. */
  readonly delimiter?: string;
  /** Can be read once. No batch is empty. */
  readonly batches: AsyncIterable<Row[]>;
}

export function filledCells({ cells }: Row): Cell[] {
  return cells.filter((cell) => cell !== "");
}

export function hasContent({ cells }: Row): boolean {
  return cells.some((cell) => cell !== "");
}

/** A line that starts with "# ", or with "#" and has no other cell. An id such as #12 is data. */
export function isComment(row: Row): boolean {
  const [first] = row.cells;
  if (typeof first !== "string" || first[0] !== "#") return false;
  return /^#+ /.test(first) || (filledCells(row).length === 1 && !/^#(N\/A|[A-Z/0]+[!?])$/.test(first));
}

/** A label without case, accents, spaces or punctuation, so that "First Call" and first_call are the same. */
export function labelKey(label: Cell): string {
  return String(label)
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}
