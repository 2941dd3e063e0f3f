// The WebAssembly module. Like the lanes, its memory is scratch space: it carries nothing from one block to the next.

import { EDGES, HEIGHTS } from "../../numerics/random.js";
import { instantiate } from "../../numerics/web-assembly.js";
import { BINARY } from "./binary.js";

/** See assembly/step.ts and assembly/tally.ts. */
interface Functions {
  startFactor(factor: number, lanes: number, x: number, seed: number, firstIndex: number, antithetic: boolean): void;
  advance(
    factor: number,
    lanes: number,
    meanSlope: number,
    meanIntercept: number,
    varianceSlope: number,
    varianceIntercept: number,
    isCorrelated: boolean,
  ): void;
  finishMove(factor: number, lanes: number, before: number, after: number, constant: number): void;
  sumFactors(count: number, lanes: number): void;
  tallyRates(row: number, lanes: number, mean: number, low: number, binsPerUnit: number, lastBin: number): void;
  tallyDiscounts(row: number, lanes: number, centre: number, isPaired: boolean): void;
}

/** See assembly/memory.ts. */
type Region = "COUNTS" | "DISCOUNTS" | "EDGES" | "FACTORS" | "HEIGHTS" | "SUMS" | "TOTALS" | "WEIGHTS";
type Exports = Functions & Record<Region, WebAssembly.Global> & { memory: WebAssembly.Memory };

export interface Kernel {
  readonly functions: Functions;
  /** The first values of a region. */
  doubles(region: Region, length: number): Float64Array;
  words(region: Region, length: number): Uint32Array;
}

function load(): Kernel | undefined {
  const exports = instantiate<Exports>(BINARY);
  if (!exports) return undefined;
  const { buffer } = exports.memory;
  const kernel: Kernel = {
    functions: exports,
    doubles: (region, length) => new Float64Array(buffer, exports[region].value, length),
    words: (region, length) => new Uint32Array(buffer, exports[region].value, length),
  };
  kernel.doubles("EDGES", EDGES.length).set(EDGES);
  kernel.doubles("HEIGHTS", HEIGHTS.length).set(HEIGHTS);
  return kernel;
}

let loaded: { kernel: Kernel | undefined } | undefined;

/** Compiled on first use, once for each thread. Undefined where the engine will not run it. */
export function simdKernel(): Kernel | undefined {
  loaded ??= { kernel: load() };
  return loaded.kernel;
}
