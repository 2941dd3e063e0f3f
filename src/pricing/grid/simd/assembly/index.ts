// The grid's loops on one line, in the same order of operations as in JavaScript, so that the results are the same to
// the last bit. This folder is AssemblyScript, compiled by scripts/build-simd.js.

export { addFlow, choose } from "./date";
export { LOWER, MAX_NODES, OFFSETS, PIVOTS, STAGE, TABLE, UPPER, VALUES, WEIGHTS } from "./memory";
export { factorInnerRows, stepBack } from "./step";
