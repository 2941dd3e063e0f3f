import { printable } from "../io/format.js";

/** Standard error is for people; a line there first clears any progress bar. */
function say(label: string, message: string): void {
  process.stderr.write(`${process.stderr.isTTY ? "\r\x1b[K" : ""}${label}: ${printable(message)}\n`);
}

export const note = (message: string): void => say("note", message);
export const warn = (message: string): void => say("warning", message);
export const complain = (message: string): void => say("error", message);
