// The block of paths that is being drawn, one to a lane. Like the random streams, it lives in fixed arrays for speed.
// A block runs to its end without yielding, so no two ever share them.

import { MAX_LANES } from "../numerics/random.js";

/** x now, and after the move that is being made. */
export const X = new Float64Array(MAX_LANES);
export const Y = new Float64Array(MAX_LANES);
/** exp(−∫x) so far. */
export const DISCOUNTS = new Float64Array(MAX_LANES);
