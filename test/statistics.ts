import { expectNear } from "./support.js";

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function standardError(values) {
  const centre = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - centre) ** 2)) / (values.length - 1));
}

/** Within four standard errors. */
export function expectMean(values, expected, what = "mean") {
  expectNear(mean(values), expected, 4 * standardError(values), what);
}

/** Kolmogorov-Smirnov on 200 ranks, at a level of about 1e-4. */
export function expectLaw(values, distribution) {
  const sorted = Float64Array.from(values).sort();
  for (let step = 1; step < 200; step++) {
    const value = sorted[Math.floor((step * sorted.length) / 200)];
    const share = (sorted.findLastIndex((other) => other <= value) + 1) / sorted.length;
    expectNear(share, distribution(value), 2.2 / Math.sqrt(sorted.length), `share up to ${value}`);
  }
}
