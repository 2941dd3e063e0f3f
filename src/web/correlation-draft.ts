// The real-world correlation as the text in the editor's fields.

import type { Matrix } from "../model/correlation.js";

/** Row i holds factor i's correlation with each earlier factor. What is blank or missing is 0. */
export type CorrelationDraft = readonly (readonly string[])[];

export const correlationField = (i: number, j: number): string => `realWorldCorrelation[${j}][${i}]`;

export function correlationDraft(matrix: Matrix = []): CorrelationDraft {
  return matrix.map((row, i) => row.slice(0, i).map(String));
}

/** A whole triangle for so many factors. */
export function filledCorrelation(draft: CorrelationDraft, count: number): string[][] {
  return Array.from({ length: count }, (_, i) => Array.from({ length: i }, (_, j) => draft[i]?.[j] ?? ""));
}

export function withoutFactor(draft: CorrelationDraft, factor: number): CorrelationDraft {
  return draft.toSpliced(factor, 1).map((row) => row.toSpliced(factor, 1));
}

export function matrixOf(
  draft: CorrelationDraft,
  count: number,
  read: (field: string, text: string) => number,
): Matrix | undefined {
  const texts = filledCorrelation(draft, count);
  if (texts.flat().every((text) => text.trim() === "")) return undefined;
  const lower = texts.map((row, i) => row.map((text, j) => (text.trim() ? read(correlationField(i, j), text) : 0)));
  return lower.map((_, i) => lower.map((_, j) => (i === j ? 1 : lower[Math.max(i, j)][Math.min(i, j)])));
}
