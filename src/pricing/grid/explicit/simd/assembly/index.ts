// The loops of the explicit grid. This folder is AssemblyScript, compiled by scripts/build-simd.js.

export { choose } from "./choice";
export { addFlow, addSeries, clear, lastMoment, weigh } from "./flows";
export { setFrame } from "./frame";
export { GAINS, HELD, KINK_PLACES, KINK_SLOPES, MAX_COUNT, SHARES, SLOPES, X } from "./memory";
export { addOneAt, valueAt } from "./polynomial";
export { addChange, advance, fastestRate, setOperator } from "./step";
export { transfer } from "./transfer";
