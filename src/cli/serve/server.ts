// `ecir serve`: a request on each line of standard input, and its replies on standard output. See docs/serve.md.

import { inspect } from "node:util";
import { createProgram } from "../program.js";
import { answer, type Server } from "./answer.js";
import { KeptModels } from "./files.js";
import { checkRequest, parseLine, RequestError } from "./request.js";
import { errorReply } from "./wording.js";

/** Enough for a table of a million trades, and little enough to parse within Node's usual heap. */
const MAX_LINE_BYTES = 128 << 20;
const NEWLINE = 10;

/** Gives null for a line that is too long, without holding it. */
async function* linesOf(input: AsyncIterable<Buffer>): AsyncGenerator<string | null> {
  let parts: Buffer[] = [];
  let size = 0;
  const add = (part: Buffer): void => {
    size += part.length;
    if (size > MAX_LINE_BYTES) parts = [];
    else parts.push(part);
  };
  const take = (): string | null => {
    const line = size > MAX_LINE_BYTES ? null : Buffer.concat(parts).toString().trim();
    [parts, size] = [[], 0];
    return line;
  };
  for await (const chunk of input) {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
      add(chunk.subarray(start, end));
      start = end + 1;
      yield take();
    }
    add(chunk.subarray(start));
  }
  yield take();
}

/** With nobody left to read, the process ends, which removes any unfinished file. */
function write(reply: object): Promise<void> {
  const line = `${JSON.stringify(reply)}\n`;
  return new Promise((resolve) => process.stdout.write(line, (error) => (error ? process.exit() : resolve())));
}

async function reply(server: Server, line: string | null): Promise<void> {
  let id: unknown = null;
  // The threads of a failed request may still report progress.
  let isOpen = true;
  try {
    if (line === null) {
      const limit = `the limit of ${MAX_LINE_BYTES >> 20} MB`;
      throw new RequestError("invalid-request", `the request is larger than ${limit}; give the path of a file`);
    }
    const fields = parseLine(line);
    if (typeof fields.id !== "object") id = fields.id ?? null;
    const last = await answer(server, checkRequest(fields), (early) => isOpen && write({ id, ...early }));
    isOpen = false;
    await write({ id, ...last });
  } catch (error) {
    isOpen = false;
    await write({ id, error: errorReply(error) });
  }
}

/** Returns the step that comes back to the present folder. One that has been deleted is no reason to stop. */
function rememberFolder(): () => void {
  let home = "";
  const attempt = (action: () => void): void => {
    try {
      action();
    } catch {}
  };
  attempt(() => {
    home = process.cwd();
  });
  return () => attempt(() => process.chdir(home));
}

export async function serve(): Promise<void> {
  const server = { program: createProgram(), models: new KeptModels() };
  // Commander also throws each error that it would print.
  for (const command of server.program.commands) command.configureOutput({ outputError() {} });
  // Work that a failed request left behind may fail later, when there is no request to blame.
  process.on("uncaughtException", (error) => process.stderr.write(`error: ${inspect(error)}\n`));
  const goHome = rememberFolder();
  for await (const line of linesOf(process.stdin)) {
    if (line === "") continue;
    await reply(server, line);
    goHome();
  }
}
