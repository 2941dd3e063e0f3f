// The whole memory of the module, which never grows. Loops count in bytes: `at` is 8 times the node.

export const MAX_COUNT: i32 = 16384;
/** In bytes: the four nodes beyond each end of a row, which the differences need. */
export const GHOSTS: usize = 32;
/** With room for wider mirrors. The odd size keeps the rows out of each other's places in the cache. */
const ROW: i32 = 8 * MAX_COUNT + 320;

/** At each node: x, and with derivatives by the node's number, x/x′², 1/x′ and x·x″/x′³. */
export const X = memory.data(ROW, 64);
export const SPREAD = memory.data(ROW, 64);
export const PACE = memory.data(ROW, 64);
export const WARP = memory.data(ROW, 64);

/** The module's own scratch rows. */
export const FIRST = memory.data(ROW, 64) + GHOSTS;
export const SECOND = memory.data(ROW, 64) + GHOSTS;
export const DIFFUSED = memory.data(ROW, 64) + GHOSTS;
export const CARRIED = memory.data(ROW, 64) + GHOSTS;

/** The weights of the step in hand: on the second difference, on the first, and on the node's own value. */
export const DIFFUSION = memory.data(ROW, 64);
export const VELOCITY = memory.data(ROW, 64);
export const OWN = memory.data(ROW, 64);

/** The host's rows. */
export const HELD = memory.data(ROW, 64) + GHOSTS;
export const SLOPES = memory.data(ROW, 64) + GHOSTS;
export const GAINS = memory.data(ROW, 64) + GHOSTS;
export const SHARES = memory.data(ROW, 64);
/** For each root of the last choice's gain: where it is, in nodes, and the gain's slope there. */
export const KINK_PLACES = memory.data(ROW, 64);
export const KINK_SLOPES = memory.data(ROW, 64);
