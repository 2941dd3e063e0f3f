// The whole memory of the module, which never grows. Loops count in bytes: `at` is 8 times the node.

/** The finest level of one factor without daily rights. */
export const MAX_NODES: i32 = 5121;
const ROW: i32 = 8 * (MAX_NODES + 1);

export const OFFSETS = memory.data(ROW, 64);
export const WEIGHTS = memory.data(4 * ROW, 64);
export const LOWER = memory.data(ROW, 64);
export const UPPER = memory.data(ROW, 64);
export const PIVOTS = memory.data(ROW, 64);
export const VALUES = memory.data(ROW, 64);
export const STAGE = memory.data(ROW, 64);

/** The table of ../../decays.ts, which the host fills. */
export const DENSITY: f64 = 64;
export const MIDDLE: i32 = 1024;
export const TABLE = memory.data(8 * (2 * MIDDLE + 1), 64);
