// Runs one request as its command, in a session whose client gathers the result.

import type { Command } from "commander";
import { show } from "../../diagnostics/errors.js";
import { columnsFor, type FormatterOptions } from "../../io/write/format.js";
import { explainPath } from "../input.js";
import type { RowSink } from "../output/row-sinks.js";
import { type Client, inSession, Session } from "../session.js";
import { describe, partsOf } from "./describe.js";
import { type KeptModels, RequestFiles } from "./files.js";
import { type Fields, type Request, RequestError } from "./request.js";
import { sliceStepOf, takeStep } from "./slices.js";
import { errorReply, worded } from "./wording.js";
import { wordsOf } from "./words.js";

/** Progress is sent no more often than this, so quick work sends none. */
const PROGRESS_MS = 100;

interface Result extends Record<string, unknown> {
  columns: readonly string[];
  readonly rows: unknown[][];
}

export interface Server {
  readonly program: Command;
  readonly models: KeptModels;
}

function gatherInto(result: Result, options: FormatterOptions): RowSink {
  return {
    async next(rows, laterColumns = []) {
      if (rows.length > 0 && result.rows.length === 0) result.columns = columnsFor(rows, laterColumns, options);
      for (const row of rows as readonly Fields[]) result.rows.push(result.columns.map((name) => row[name]));
      return [];
    },
    end: async () => [],
  };
}

function commandFor(program: Command, { command: name, wants }: Request): Command {
  const command = program.commands.find((each) => each.name() === name);
  if (!command) {
    const names = [...program.commands.map((each) => each.name()), "describe"].join(", ");
    throw new RequestError("usage", `${show(name)} cannot be requested; the commands are ${names}`, "command");
  }
  const possible: readonly unknown[] = partsOf(command);
  const missing = wants.find((want) => !possible.includes(want));
  if (missing) throw new RequestError("usage", `${name} gives no ${missing}`, "wants");
  return command;
}

function enter(folder: string): void {
  try {
    process.chdir(folder);
  } catch (error) {
    throw explainPath(error, `work in ${folder}`);
  }
}

/** The last reply to a request. `send` takes those that come before it. */
export async function answer(server: Server, request: Request, send: (reply: object) => void): Promise<object> {
  if (request.command === "describe") return { result: describe(server.program) };
  const command = commandFor(server.program, request);
  const files = new RequestFiles(request, server.models);
  const result: Result = { columns: [], rows: [] };
  let progressAt = performance.now() + PROGRESS_MS;
  const { slices } = request;
  const client: Client = {
    files: files.held,
    wants: (part) => request.wants.includes(part),
    give(part, text) {
      result[part] = part === "model" ? server.models.keep(text) : text;
    },
    tell: ({ severity, code, ...words }) => send({ diagnostic: { severity, code, ...worded(words, command) } }),
    progress(label, progress) {
      if (performance.now() < progressAt) return;
      progressAt = performance.now() + PROGRESS_MS;
      send({ progress, label });
    },
    rowSink: (options) => gatherInto(result, options),
    takeSliceStep: slices ? (run) => takeStep(sliceStepOf(request), run, result) : undefined,
  };
  const own = new Session(client);
  return inSession(own, async () => {
    try {
      // Before any work, so that what cannot be sliced is refused at once.
      if (slices) sliceStepOf(request);
      if (request.cwd !== undefined) enter(request.cwd);
      await command.parseAsync(wordsOf(command, request, files), { from: "user" });
      if (request.options.strict && own.warnings > 0) {
        const count = own.warnings === 1 ? "was a warning" : `were ${own.warnings} warnings`;
        throw new RequestError("strict", `--strict is set, and there ${count}`, "strict");
      }
      return { result: { ...result, paths: own.pathFile?.handOver() } };
    } catch (error) {
      return { error: errorReply(error, command) };
    }
  });
}
