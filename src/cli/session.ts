// The state of one run of a command, and the places where it meets the world. The command line has one session, and
// `ecir serve` has one for each request.

import type { ReadStream, Stats } from "node:fs";
import type { ExposurePlan } from "../book/exposure/plan.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { FormatterOptions } from "../io/write/format.js";
import type { Plan } from "../simulation/plan.js";
import type { Tallies } from "../simulation/summary.js";
import type { OutputFile } from "./output/file.js";
import type { PathFile } from "./output/path-file.js";
import type { RowSink } from "./output/row-sinks.js";
import type { OutputStream } from "./output/stream.js";

/** A warning, a note or an error. */
export interface Message extends Omit<Diagnostic, "severity"> {
  readonly severity: Diagnostic["severity"] | "error";
}

/** A file that came in a request. */
export interface HeldFile {
  readonly bytes: Uint8Array;
  /** For a file that outlasts the request: what each way of reading it gave, and said. */
  readonly readings?: Map<string, { readonly value: unknown; readonly said: readonly Diagnostic[] }>;
}

/** Some of a run's paths. */
export type Slice = Pick<Plan, "firstPath" | "paths">;

/** A run whose summary is made from tallies. `drawSlice` makes those of some paths, and writes any file of them. */
export type TalliedRun = { drawSlice(slice: Slice): Promise<Tallies> } & (
  | { readonly command: "simulate"; readonly plan: Plan }
  | { readonly command: "exposure"; readonly plan: ExposurePlan }
);

/** A program that takes the place of the terminal. */
export interface Client {
  /** By the names that stand for them among the command's words. */
  readonly files: ReadonlyMap<string, HeldFile>;
  wants(part: "svg" | "html" | "paths"): boolean;
  give(part: "svg" | "html" | "model", text: string): void;
  tell(message: Message): void;
  progress(label: string, share: number): void;
  rowSink(options: FormatterOptions): RowSink;
  /** Set if the run is cut into slices. It stands in for drawing the paths, and ends the command if it gives nothing. */
  readonly takeSliceStep?: (run: TalliedRun) => Promise<Tallies | undefined>;
}

export class Session {
  warnings = 0;
  /** The messages that `sayOnce` has given. */
  readonly said = new Set<string>();
  /** While this is set, it collects what is said. */
  heard: Diagnostic[] | undefined;
  /** The options whose flags have their names in this command, though not in others. */
  readonly keptNames = new Set<string>();
  readonly inputs: Stats[] = [];
  readonly reading: ReadStream[] = [];
  hasReadStandardInput = false;
  readonly opened = new Set<OutputFile | OutputStream>();
  readonly files: { file: OutputFile; mayReplaceInput: boolean }[] = [];
  pathFile: PathFile | undefined;

  constructor(readonly client?: Client) {}

  /** Does what the end of a process would: closes every file, and removes those that are unfinished. */
  async close(): Promise<void> {
    for (const stream of this.reading) stream.destroy();
    this.pathFile?.close();
    for (const { file } of this.files) await file.close();
  }
}

let current = new Session();

export const session = (): Session => current;

/** Sessions run one at a time. */
export async function inSession<T>(own: Session, work: () => Promise<T>): Promise<T> {
  const outer = current;
  current = own;
  try {
    return await work();
  } finally {
    current = outer;
    outer.warnings += own.warnings;
    await own.close();
  }
}
