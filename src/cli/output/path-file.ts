import { closeSync, openSync, rmSync, writeSync } from "node:fs";
import { endianness, tmpdir } from "node:os";
import { resolve } from "node:path";
import { discardOnExit, keepOnExit, temporaryIn } from "./file.js";

/** The axes of the array, outermost first. Only an exposure has counterparties. */
export interface PathAxes {
  readonly names: readonly string[];
  readonly paths: readonly number[];
  readonly counterparties?: readonly string[];
  readonly times: readonly number[];
}

export const pathNumbers = ({ firstPath, paths }: { firstPath: number; paths: number }): number[] =>
  Array.from({ length: paths }, (_, n) => firstPath + n);

/** A temporary file that holds one array of little-endian doubles, with the last axis running fastest. */
export class PathFile {
  private readonly file = temporaryIn(resolve(tmpdir()), "ecir-paths");
  private readonly descriptor: number;
  private readonly shape: readonly number[];
  /** How many bytes each name has so far. */
  private readonly written: number[];
  private isHandedOver = false;
  private isClosed = false;

  constructor(private readonly axes: PathAxes) {
    const { names, paths, counterparties, times } = axes;
    this.shape = [names, paths, counterparties, times].flatMap((axis) => (axis ? [axis.length] : []));
    this.written = names.map(() => 0);
    this.descriptor = openSync(this.file, "wx", 0o600);
    discardOnExit(this.file);
  }

  /** Adds the next paths, as an array for each name. */
  append(columns: readonly Float64Array[]): void {
    // A block may arrive after its run has failed, when the descriptor may be another file's.
    if (this.isClosed) return;
    const bytesPerName = this.shape.slice(1).reduce((size, length) => size * length, Float64Array.BYTES_PER_ELEMENT);
    for (const [i, { buffer, byteOffset, byteLength }] of columns.entries()) {
      const native = Buffer.from(buffer, byteOffset, byteLength);
      const bytes = endianness() === "LE" ? native : Buffer.from(native).swap64();
      const start = i * bytesPerName + this.written[i];
      for (let at = 0; at < byteLength; ) at += writeSync(this.descriptor, bytes, at, byteLength - at, start + at);
      this.written[i] += byteLength;
    }
  }

  /** From here on, the file is the client's to delete. */
  handOver(): PathAxes & { readonly file: string; readonly shape: readonly number[] } {
    this.isHandedOver = true;
    return { file: this.file, shape: this.shape, ...this.axes };
  }

  close(): void {
    this.isClosed = true;
    closeSync(this.descriptor);
    if (!this.isHandedOver) rmSync(this.file, { force: true });
    keepOnExit(this.file);
  }
}
