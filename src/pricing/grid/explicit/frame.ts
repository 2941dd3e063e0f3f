// Nodes in √x, in which the noise is the same everywhere. A value is smooth in x and so even in √x, and a mirror at 0
// stands for the boundary condition, whether or not the Feller condition holds.

import type { Kernel, Row } from "./simd/kernel.js";

/** The nodes are densest within `width` of √x = `centre`, and of its mirror image. */
export interface Focus {
  readonly centre: number;
  readonly width: number;
}

/** Node i has x = width²·sinh²u + centre²·tanh²u, at u = (first + i + ½)·step. */
export interface Frame extends Focus {
  readonly step: number;
  readonly first: number;
  /** Even. */
  readonly count: number;
}

/** The u of a √x: (asinh((√x − centre)/width) + asinh((√x + centre)/width))/2, with one logarithm. */
function coordinateOf({ centre, width }: Focus, root: number): number {
  const near = (root - centre) / width;
  const far = (root + centre) / width;
  const nearSize = Math.abs(near) + Math.sqrt(near * near + 1);
  return Math.log((far + Math.sqrt(far * far + 1)) * (near < 0 ? 1 / nearSize : nearSize)) / 2;
}

/** Where a √x lies, in nodes. */
export const placeOf = (frame: Frame, root: number): number =>
  coordinateOf(frame, root) / frame.step - frame.first - 0.5;

/** Beyond each end of the range, where the cells are wide and a few of them take up most of the end's error. */
const SPARE_NODES = 3;
/** Those of one polynomial. */
const FEWEST_NODES = 12;

/** `spacing` is that at the centre. */
export function frameOver({ centre, width }: Focus, low: number, high: number, spacing: number): Frame {
  const step = (spacing * (1 / width + 1 / Math.hypot(width, 2 * centre))) / 2;
  const first = Math.max(0, Math.floor(coordinateOf({ centre, width }, low) / step) - SPARE_NODES);
  const count = Math.max(FEWEST_NODES, coordinateOf({ centre, width }, high) / step + SPARE_NODES - first);
  return { centre, width, step, first, count: 2 * Math.ceil(count / 2) };
}

/** The same range, with each cell split. */
export function splitFrame({ centre, width, step, first, count }: Frame, parts: number): Frame {
  return { centre, width, step: step / parts, first: first * parts, count: count * parts };
}

export function useFrame({ loops }: Kernel, { centre, width, step, first, count }: Frame): void {
  loops.setFrame(centre, width, step, first, count);
}

/** Interpolates a row from one frame to the frame in use, and scales it. The transpose goes the other way. */
export function transfer({ loops }: Kernel, row: Row, from: Frame, isTransposed = false, scale = 1): void {
  loops.transfer(isTransposed, row.address, scale, from.centre, from.width, from.step, from.first, from.count);
}
