import { EcirError } from "../../diagnostics/errors.js";
import type { Market } from "../market.js";

/** The coarsest grid, and how far it is refined. */
export interface Resolution {
  /** On each axis. */
  readonly cells: number;
  readonly stepsPerStretch: number;
  readonly stepsPerYear: number;
  /** The error that is aimed at, per unit of notional. */
  readonly tolerance: number;
  /** An error larger than this gets a warning. */
  readonly notableError: number;
}

/** By the number of factors. The work grows as the cells to that power, so more factors get fewer cells and a looser aim. */
const RESOLUTIONS: readonly Resolution[] = [
  { cells: 80, stepsPerStretch: 4, stepsPerYear: 2, tolerance: 4e-7, notableError: 1e-6 },
  { cells: 28, stepsPerStretch: 2, stepsPerYear: 1, tolerance: 5e-6, notableError: 5e-6 },
  { cells: 10, stepsPerStretch: 1, stepsPerYear: 1, tolerance: 5e-5, notableError: 5e-5 },
];

export function resolutionOf({ factors }: Market): Resolution {
  const resolution = RESOLUTIONS[factors.length - 1];
  if (resolution) return resolution;
  const limit = `Bermudan swaptions and callable bonds are valued with up to ${RESOLUTIONS.length} factors`;
  throw new EcirError("unsupported", `${limit}, and the model has ${factors.length}`, { field: "factors" });
}
