// The module's memory is scratch space, which holds one solve from its start to its end.

import { instantiate } from "../../../../numerics/web-assembly.js";
import { BINARY } from "./binary.js";

/** See assembly/. A row is given by its address. */
interface Loops {
  setFrame(centre: number, width: number, step: number, first: number, count: number): void;
  fastestRate(q: number, aLow: number, aHigh: number, kappaLow: number, kappaHigh: number): number;
  clear(row: number): void;
  addFlow(row: number, amount: number, exponent: number, B: number): void;
  addSeries(row: number): void;
  choose(side: number, leastSpread: number, shares: number): number;
  valueAt(row: number, place: number): number;
  addOneAt(row: number, place: number): void;
  transfer(isTransposed: boolean, row: number, scale: number, ...frame: Parameters<Loops["setFrame"]>): void;
  weigh(masses: number, exponent: number, B: number): number;
  lastMoment(): number;
  setOperator(q: number, a: number, kappa: number, dt: number, centre: number): void;
  addChange(out: number, base: number, from: number, share: number): void;
  advance(isTransposed: boolean, row: number, repeats: number): void;
}

type Region = "X" | "HELD" | "SLOPES" | "GAINS" | "SHARES" | "KINK_PLACES" | "KINK_SLOPES";
interface Exports extends Loops, Record<Region | "MAX_COUNT", WebAssembly.Global> {
  readonly memory: WebAssembly.Memory;
}

/** A number for each node, in the module's memory. */
export interface Row {
  readonly address: number;
  readonly values: Float64Array;
}

export interface Kernel
  extends Record<"x" | "held" | "slopes" | "gains" | "shares" | "kinkPlaces" | "kinkSlopes", Row> {
  readonly loops: Loops;
  /** The most nodes. */
  readonly capacity: number;
}

function kernelOf(exports: Exports): Kernel {
  const { buffer } = exports.memory;
  const capacity: number = exports.MAX_COUNT.value;
  const row = (region: Region): Row => {
    const address: number = exports[region].value;
    return { address, values: new Float64Array(buffer, address, capacity) };
  };
  return {
    loops: exports,
    capacity,
    x: row("X"),
    held: row("HELD"),
    slopes: row("SLOPES"),
    gains: row("GAINS"),
    shares: row("SHARES"),
    kinkPlaces: row("KINK_PLACES"),
    kinkSlopes: row("KINK_SLOPES"),
  };
}

let compiled: { readonly kernel: Kernel | undefined } | undefined;

/** Undefined where the engine will not run the module. */
export function explicitKernel(): Kernel | undefined {
  if (!compiled) {
    const exports = instantiate<Exports>(BINARY);
    compiled = { kernel: exports && kernelOf(exports) };
  }
  return compiled.kernel;
}
