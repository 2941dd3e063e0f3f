// The whole memory of the module, which never grows.

// As in numerics/random.ts and ../../tally.ts.
const MAX_LANES = 1024;
const MAX_STREAMS = 10;
const LAYERS = 256;
const MAX_BINS = 1024;
const SUMS_PER_STOP = 7;

/** The bytes of a double for each lane. Loops count in these bytes: `at` is 8 times the lane. */
export const ROW: i32 = 8 * MAX_LANES;

/** A row of x for each factor. */
export const FACTORS = memory.data(ROW * MAX_STREAMS, 64);
/** The sum of the factors, where there are several. */
export const TOTALS = memory.data(ROW, 64);
export const DISCOUNTS = memory.data(ROW, 64);
/** The move's normal draws, and then x after it. */
export const NEXT = memory.data(ROW, 64);
/** The word that each lane's draw started from. */
export const WORDS = memory.data(ROW / 2, 64);
/** For each factor and each four lanes: their first words of state, their second words, and so on. */
export const STREAMS = memory.data(2 * ROW * MAX_STREAMS, 64);
/** The sign of the even lanes and of the odd ones: −1 where they mirror their neighbours. */
export const SIGNS = memory.data(16, 16);
/** For correlated draws: each factor's own normals, the moving factor's mixture, and the rows of weights end to end. */
export const OWN_DRAWS = memory.data(ROW * MAX_STREAMS, 64);
export const SHOCKS = memory.data(ROW, 64);
export const WEIGHTS = memory.data(4 * MAX_STREAMS * (MAX_STREAMS + 1), 64);
/** See marks.ts. */
export const MARKS = memory.data(MAX_LANES / 2, 64);
export const MARKED = memory.data(2 * MAX_LANES, 64);

/** The ziggurat's tables, which the host fills. */
export const EDGES = memory.data(8 * (LAYERS + 1), 64);
export const HEIGHTS = memory.data(8 * (LAYERS + 1), 64);

/** Each lane's offset in COUNTS. */
export const BINS = memory.data(4 * MAX_LANES, 64);
/** One stop's histogram and sums. */
export const COUNTS = memory.data(4 * MAX_BINS, 64);
export const SUMS = memory.data(8 * SUMS_PER_STOP, 16);
