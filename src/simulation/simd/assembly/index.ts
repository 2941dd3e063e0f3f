// The module's exports, which ../kernel.ts describes. This folder is AssemblyScript, compiled by scripts/build-simd.js.

export { COUNTS, DISCOUNTS, EDGES, FACTORS, HEIGHTS, SUMS, TOTALS, WEIGHTS } from "./memory";
export { advance, finishMove, startFactor, sumFactors } from "./step";
export { tallyDiscounts, tallyRates } from "./tally";
