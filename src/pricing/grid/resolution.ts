import { badArgument } from "../../diagnostics/checks.js";
import { EcirError } from "../../diagnostics/errors.js";
import type { Market } from "../market.js";

/** Richardson's rule, for an error of second order. */
export const extrapolate = (coarse: number, fine: number): number => (4 * fine - coarse) / 3;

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
  /** Whether the user asked for less than the usual accuracy, so that refining may stop a level sooner. */
  readonly isLoose?: boolean;
  /** Whether the tolerance is so loose that a value needs only some of its daily rights. */
  readonly isScreening?: boolean;
}

/** By the number of factors. The work grows as the cells to that power, so more factors get fewer cells and a looser aim. */
const RESOLUTIONS: readonly Resolution[] = [
  { cells: 80, stepsPerStretch: 4, stepsPerYear: 2, tolerance: 4e-7, notableError: 1e-6 },
  { cells: 28, stepsPerStretch: 2, stepsPerYear: 1, tolerance: 5e-6, notableError: 5e-6 },
  { cells: 10, stepsPerStretch: 1, stepsPerYear: 1, tolerance: 5e-5, notableError: 5e-5 },
];

/** From this tolerance up, one factor's value may come from thinned daily rights. */
const SCREENING = 2e-5;

/** No affordable grid is finer than the first, and the second is a whole point of a price. */
const TOLERANCES = { least: 1e-8, most: 0.01 };

export function checkedTolerance(tolerance: number): number {
  if (typeof tolerance === "number" && tolerance >= TOLERANCES.least && tolerance <= TOLERANCES.most) return tolerance;
  throw badArgument("tolerance", `a share of the notional from ${TOLERANCES.least} to ${TOLERANCES.most}`, tolerance);
}

export function resolutionOf({ factors, tolerance }: Market): Resolution {
  const usual = RESOLUTIONS[factors.length - 1];
  if (usual && tolerance === undefined) return usual;
  if (usual && tolerance) {
    const looseness = { isLoose: tolerance > usual.tolerance, isScreening: tolerance >= SCREENING };
    return { ...usual, ...looseness, tolerance, notableError: tolerance };
  }
  const limit = `Bermudan swaptions and callable bonds are valued with up to ${RESOLUTIONS.length} factors`;
  throw new EcirError("unsupported", `${limit}, and the model has ${factors.length}`, { field: "factors" });
}
