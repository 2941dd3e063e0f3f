import { openSync, statSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { badFile } from "../../io/source.js";
import { carriesRequests, explainPath, isInput } from "../input.js";
import { session } from "../session.js";
import { OutputFile } from "./file.js";
import { followLinks } from "./path.js";
import { checkDescriptor, isStandardPipe, OutputStream } from "./stream.js";

/** Resolves to false once the reader of a pipe has left. What is written after that is dropped. */
export type Write = (data: string | Uint8Array) => Promise<boolean>;

/** Ends work whose result nobody would read. It is no failure. */
export class ReaderLeft extends Error {}

const standardOutput = new OutputStream(1);

/** "-", or a name for the same, such as /dev/stdout. */
export function isStandardOutput(path: string | undefined): boolean {
  try {
    return path !== undefined && (path === "-" || followLinks(path) === 1);
  } catch (error) {
    throw explainPath(error, `write ${path}`);
  }
}

/** A server's standard output is for replies alone, and a pipe or a device could lead there. */
function checkIsRegular(path: string): void {
  const isDescriptor = path === "-" || typeof followLinks(path) === "number";
  const existing = isDescriptor ? undefined : statSync(path, { throwIfNoEntry: false });
  if (isDescriptor || (existing && (!existing.isFile() || carriesRequests(existing))))
    throw badFile(`cannot write ${path}: a request can write only to a regular file`);
}

function open(path: string, mayReplaceInput: boolean): OutputFile | OutputStream {
  const { client, files } = session();
  if (client) checkIsRegular(path);
  if (isStandardOutput(path)) return standardOutput;
  const target = followLinks(path);
  if (typeof target === "number") {
    // Opening it afresh would empty a file that the shell opened with >>.
    checkDescriptor(target, path);
    return isStandardPipe(target) ? standardOutput : new OutputStream(target);
  }
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) return new OutputStream(openSync(path, "w"));
  const isSame = ({ file }: { file: OutputFile }): boolean =>
    file.target === target || (!!existing && file.existing?.dev === existing.dev && file.existing.ino === existing.ino);
  if (files.some(isSame)) throw badFile(`${path} is named for two outputs`);
  const file = new OutputFile(path, target, existing);
  files.push({ file, mayReplaceInput });
  return file;
}

async function writing(path: string, action: () => Promise<void> | void): Promise<void> {
  try {
    await action();
  } catch (error) {
    if (error instanceof Error)
      error.message = `cannot write ${path === "-" ? "standard output" : path}: ${error.message}`;
    throw error;
  }
}

/** Writes to a file that `commitFiles` will put in place, to a pipe or a device, or to standard output for "-". */
export function openDestination(path: string, mayReplaceInput = false): Write {
  try {
    const destination = open(path, mayReplaceInput);
    session().opened.add(destination);
    return async (data) => {
      await writing(path, () => destination.write(data));
      // Lets Ctrl-C through.
      await nextTurn();
      return destination.isOpen;
    };
  } catch (error) {
    throw explainPath(error, `write ${path}`);
  }
}

/** For long work to call between writes. A file that was asked for always keeps it going. */
export function stopIfUnread(): void {
  const { client, opened } = session();
  if (!client && ![...opened].some(({ isOpen }) => isOpen)) throw new ReaderLeft();
}

export async function commitFiles(): Promise<void> {
  const { files } = session();
  for (const { file, mayReplaceInput } of files) {
    if (file.existing && isInput(file.existing) && !mayReplaceInput)
      throw badFile(`${file.path} is an input of this command; write to another file`);
    await writing(file.path, () => file.flush());
  }
  for (const { file } of files) await writing(file.path, () => file.commit());
}
