// One factor's steps and exercise dates in WebAssembly. The module's memory is scratch space, apart from the copy of the last axis.

import { instantiate } from "../../../numerics/web-assembly.js";
import { type Axis, GAIN, type InnerRows, LARGEST_MINOR, LOSS } from "../axis.js";
import { isTabled, TABLE } from "../decays.js";
import type { ExerciseDate, Flow } from "../events.js";
import type { TimeStep } from "../steps.js";
import type { Factors } from "../tridiagonal.js";
import { BINARY } from "./binary.js";

/** See assembly/index.ts. */
type Region = "OFFSETS" | "WEIGHTS" | "LOWER" | "UPPER" | "PIVOTS" | "VALUES" | "STAGE" | "TABLE";
interface Exports extends Record<Region | "MAX_NODES", WebAssembly.Global> {
  readonly memory: WebAssembly.Memory;
  factorInnerRows(...row: [...Parameters<InnerRows>, largestMinor: number]): void;
  addFlow(cells: number, weight: number, B: number, isPayoff: boolean): void;
  choose(cells: number, side: number): void;
  stepBack(cells: number, corner: number, gain: number, loss: number): void;
}

let compiled: { readonly exports: Exports | undefined } | undefined;
let loadedAxis: Axis | undefined;
/** By the number of nodes. */
const lines = new Map<number, Line | undefined>();

/** Views of the module's memory, for a number of nodes. */
export class Line implements Factors {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly pivots: Float64Array;
  corner = 0;
  /** The first stage of the last step. */
  readonly stage: Float64Array;
  private readonly values: Float64Array;
  private readonly offsets: Float64Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly exports: Exports,
    nodes: number,
  ) {
    const view = (region: Region, length = nodes): Float64Array =>
      new Float64Array(exports.memory.buffer, exports[region].value, length);
    view("TABLE", TABLE.length).set(TABLE);
    this.lower = view("LOWER");
    this.upper = view("UPPER");
    this.pivots = view("PIVOTS");
    this.stage = view("STAGE");
    this.values = view("VALUES");
    this.offsets = view("OFFSETS");
    this.weights = view("WEIGHTS", 4 * nodes);
  }

  private readonly innerRows: InnerRows = (cells, origin, push, pull, spread, dt, corner) =>
    this.exports.factorInnerRows(cells, origin, push, pull, spread, dt, corner, LARGEST_MINOR);

  private load(axis: Axis): void {
    if (loadedAxis === axis) return;
    this.offsets.set(axis.offsets);
    this.weights.set(axis.weights);
    loadedAxis = axis;
  }

  factor(axis: Axis, step: TimeStep): void {
    this.load(axis);
    axis.factor(step, this, this.innerRows);
  }

  /** Does what `applyDate` does to values alone. Returns false, with nothing done, if a flow is beyond the table of exp. */
  applyDate(
    axis: Axis,
    values: Float64Array,
    { kept, choices }: ExerciseDate,
    weightOf: (flow: Flow) => number,
  ): boolean {
    const cells = values.length - 1;
    const add = (flows: readonly Flow[], isPayoff: boolean): boolean => {
      for (const flow of flows) {
        if (!isTabled(flow.B[0], axis.offsets)) return false;
        this.exports.addFlow(cells, weightOf(flow), flow.B[0], isPayoff);
      }
      return true;
    };
    this.load(axis);
    this.values.set(values);
    if (!add(kept, false)) return false;
    for (const { flows, side } of choices) {
      this.stage.fill(0);
      if (!add(flows, true)) return false;
      this.exports.choose(cells, side);
    }
    values.set(this.values);
    return true;
  }

  stepBack(values: Float64Array): void {
    this.values.set(values);
    this.exports.stepBack(values.length - 1, this.corner, GAIN, LOSS);
    values.set(this.values);
  }
}

/** Undefined where the engine will not run the module, or the line is too long for it. */
export function lineOf(nodes: number): Line | undefined {
  if (!lines.has(nodes)) {
    compiled ??= { exports: instantiate<Exports>(BINARY) };
    const { exports } = compiled;
    lines.set(nodes, exports && nodes <= exports.MAX_NODES.value ? new Line(exports, nodes) : undefined);
  }
  return lines.get(nodes);
}
