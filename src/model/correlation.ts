// The correlation of the factors' real-world shocks.

import { show } from "../diagnostics/errors.js";
import { badModel } from "./schema.js";
import type { FactorModelSpec } from "./spec.js";

export type Matrix = readonly (readonly number[])[];

const FIELD = "realWorldCorrelation";
/** A matrix that another program worked out is symmetric, and has ones on its diagonal, only to rounding. */
const ROUNDING = 1e-12;
/** What may be left of a covariance beside a variance of ROUNDING. */
const LEFT_OVER = Math.sqrt(ROUNDING);

/**
 * Cholesky's rows of L, where L·Lᵀ is the matrix; row i has i + 1 entries. A singular matrix, as with a correlation
 * of 1, is allowed, which the libraries' routines refuse.
 */
export function correlationRoot(matrix: Matrix): number[][] {
  const root: number[][] = [];
  for (const [i, given] of matrix.entries()) {
    const row: number[] = [];
    root.push(row);
    for (let j = 0; j <= i; j++) {
      const rest = row.reduce((left, value, k) => left - value * root[j][k], i === j ? 1 : given[j]);
      if (i === j ? rest < -ROUNDING : root[j][j] === 0 && Math.abs(rest) > LEFT_OVER) {
        const problem = `the correlations among factors 1 to ${i + 1} cannot all hold at once`;
        throw badModel(FIELD, `${problem} (the matrix is not positive semidefinite); move them toward 0`);
      }
      if (i === j) row.push(rest > ROUNDING ? Math.sqrt(rest) : 0);
      else row.push(root[j][j] === 0 ? 0 : rest / root[j][j]);
    }
  }
  return root;
}

function checkEntries(matrix: Matrix): void {
  for (const [i, row] of matrix.entries()) {
    for (const [j, value] of row.entries()) {
      const refuse = (expected: string): never => {
        throw badModel(`${FIELD}[${i}][${j}]`, `expected ${expected}, got ${show(value)}`);
      };
      if (i === j && Math.abs(value - 1) > ROUNDING) refuse("1, a factor's correlation with itself");
      if (Math.abs(value) > 1 + ROUNDING) refuse("a correlation, from -1 to 1");
      if (j < i && Math.abs(value - matrix[j][i]) > ROUNDING)
        refuse(`${show(matrix[j][i])}, the same as [${j}][${i}], since the matrix is symmetric`);
    }
  }
}

/** Throws unless the model's matrix is a correlation of its factors. One that correlates nothing is left out. */
export function withCheckedCorrelation(spec: FactorModelSpec): FactorModelSpec {
  const { realWorldCorrelation: matrix, ...independent } = spec;
  if (!matrix) return independent;
  const { length } = spec.factors;
  const misfit = [matrix, ...matrix].findIndex((list) => list.length !== length);
  if (misfit === 0) throw badModel(FIELD, `expected a row for each factor, so ${length}, got ${matrix.length}`);
  if (misfit > 0) {
    const problem = `expected a number for each factor, so ${length}, got ${matrix[misfit - 1].length}`;
    throw badModel(`${FIELD}[${misfit - 1}]`, problem);
  }
  checkEntries(matrix);
  correlationRoot(matrix);
  return matrix.some((row, i) => row.some((value, j) => j < i && value !== 0)) ? spec : independent;
}
