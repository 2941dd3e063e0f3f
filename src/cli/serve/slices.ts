// The place where a request may take the raw tallies of a slice of paths, or bring tallies to be summarised.

import type { TalliedRun, TalliesOf } from "../session.js";

/** The further fields that a request may have, and the further things that it may want. */
export const SLICE_FIELDS: readonly string[] = [];
export const SLICE_WANTS: readonly string[] = [];

/** The tallies that `simulate` or `exposure` will summarise. What is put in `result` joins the reply's. */
export function talliesFor(
  run: TalliedRun,
  _request: Readonly<Record<string, unknown>>,
  _result: Record<string, unknown>,
): Promise<TalliesOf<TalliedRun>> {
  return run.draw();
}
