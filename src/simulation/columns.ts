import { EcirError } from "../diagnostics/errors.js";
import { MAX_LANES } from "../numerics/random.js";
import { type Block, type Blocks, runBlock, splitRun } from "./block.js";
import { DISCOUNTS, FACTORS, firstSlot, type Observer, X } from "./lanes.js";
import { overflowAdvice, type Plan } from "./plan.js";
import { fillYields, fillZeroRates } from "./yields.js";

/** A value that each path has at each stop. `index` counts tenors or factors from 0. */
export type Column =
  | { readonly kind: "shortRate" | "discount" }
  | { readonly kind: "yield" | "zeroRate" | "factor"; readonly index: number };

/** A block of paths, with an array for each column. Lane l at stop n is at `l * times.length + n`. */
export interface ColumnBlock {
  readonly lanes: number;
  /** The index of each lane's path. */
  readonly paths: readonly number[];
  readonly times: readonly number[];
  /** Text for each lane, such as a counterparty. A file has it after the time. */
  readonly labels?: readonly string[];
  readonly values: readonly Float64Array[];
}

/** Those of a scenario file. */
export function columnsOf({ yields, factors }: Plan, withFactors = false): Column[] {
  return [
    { kind: "shortRate" },
    { kind: "discount" },
    ...yields.tenors.map((_, index): Column => ({ kind: "yield", index })),
    ...(withFactors ? factors : []).map((_, index): Column => ({ kind: "factor", index })),
  ];
}

/** Blocks that are small enough to hold with all their values: 2¹⁸ numbers, or 2 MB. With picks, they count among those. */
export function scenarioBlocks(plan: Plan, columns: readonly Column[]): Blocks {
  const run = plan.picked ? { ...plan, firstPath: 0, paths: plan.picked.length } : plan;
  return splitRun(run, 2 ** 18 / (2 + columns.length) / plan.stops.length);
}

const ROW = new Float64Array(MAX_LANES);

/** A column's value on each lane, at the stop that the block has reached. */
function rowOf(plan: Plan, n: number, lanes: number, column: Column, yields: readonly Float64Array[]): Float64Array {
  if (column.kind === "yield") return yields[column.index];
  const { shift, shiftDiscount } = plan.stops[n];
  if (column.kind === "zeroRate") fillZeroRates(plan, n, column.index, lanes, ROW);
  else if (column.kind === "factor") {
    const first = firstSlot(column.index);
    for (let lane = 0; lane < lanes; lane++) ROW[lane] = FACTORS[first + lane];
  } else if (column.kind === "discount") {
    for (let lane = 0; lane < lanes; lane++) ROW[lane] = shiftDiscount * DISCOUNTS[lane];
  } else {
    for (let lane = 0; lane < lanes; lane++) ROW[lane] = n === 0 ? plan.rate : shift + X[lane];
  }
  return ROW;
}

function checkOverflow(plan: Plan, row: Float64Array, lanes: number): void {
  for (let lane = 0; lane < lanes; lane++) {
    if (!Number.isFinite(row[lane])) throw new EcirError("unresolved", `a path overflows; ${overflowAdvice(plan)}`);
  }
}

/** Draws a block, and hands over each column at each stop. `row` has a value for each lane, and is used again. */
export function drawRows(
  plan: Plan,
  block: Block,
  columns: readonly Column[],
  take: (column: number, stop: number, row: Float64Array) => void,
  observe?: Observer,
): void {
  const yields = plan.yields.tenors.map(() => new Float64Array(block.lanes));
  runBlock(plan, block, (n, lanes) => {
    observe?.(n, lanes);
    fillYields(plan, n, lanes, yields);
    checkOverflow(plan, X, lanes);
    // A continuous rate is finite where x is.
    if (plan.yields.compounding !== "continuous") for (const row of yields) checkOverflow(plan, row, lanes);
    for (let i = 0; i < columns.length; i++) take(i, n, rowOf(plan, n, lanes, columns[i], yields));
  });
}

/** Each path of one of the `scenarioBlocks`. */
export function pathsIn({ picked }: Plan, { first, lanes }: Block): number[] {
  return picked?.slice(first, first + lanes) ?? Array.from({ length: lanes }, (_, lane) => first + lane);
}

/**
 * As `drawRows`, for one of the `scenarioBlocks`. `row` holds the block's lanes from `lane` on, `count` of them.
 * Picked paths are drawn one by one, and `observe` does not see them.
 */
export function drawScenarioRows(
  plan: Plan,
  block: Block,
  columns: readonly Column[],
  take: (column: number, stop: number, row: Float64Array, lane: number, count: number) => void,
  observe?: Observer,
): void {
  if (!plan.picked) {
    drawRows(plan, block, columns, (i, stop, row) => take(i, stop, row, 0, block.lanes), observe);
    return;
  }
  for (const [lane, path] of pathsIn(plan, block).entries()) {
    // An odd antithetic path is the mirror of the one before, and is drawn with it.
    const [place, lanes] = plan.antithetic ? [path % 2, 2] : [0, 1];
    drawRows(plan, { first: path - place, lanes }, columns, (i, stop, row) =>
      take(i, stop, row.subarray(place), lane, 1),
    );
  }
}

export function drawColumns(
  plan: Plan,
  block: Block,
  columns: readonly Column[],
  store?: Float64Array,
  observe?: Observer,
): ColumnBlock {
  const { length } = plan.stops;
  const size = block.lanes * length;
  const values = columns.map((_, i) => store?.subarray(i * size, (i + 1) * size) ?? new Float64Array(size));
  drawScenarioRows(
    plan,
    block,
    columns,
    (i, stop, row, lane, count) => scatter(row, count, values[i], lane * length + stop, length),
    observe,
  );
  return { lanes: block.lanes, paths: pathsIn(plan, block), times: plan.stops.map((stop) => stop.time), values };
}

function scatter(row: Float64Array, lanes: number, column: Float64Array, first: number, stride: number): void {
  for (let lane = 0, at = first; lane < lanes; lane++, at += stride) column[at] = row[lane];
}
