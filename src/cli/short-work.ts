import { setFlagsFromString } from "node:v8";
import { session } from "./session.js";

/**
 * For work of a second or so that runs through many functions. By default V8 then spends longer compiling them than
 * running them, since it compiles each callee again inside each caller. This lets it inline only the small ones.
 */
export function compileForShortWork(): void {
  // The flags would outlast a request, and slow the long work of later ones.
  if (session().client) return;
  setFlagsFromString("--max-inlined-bytecode-size=100");
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
  // An inlined `map` gives another kind of array than the built-in one, and all that reads it would be compiled again.
  setFlagsFromString("--no-turbo-inline-array-builtins");
}
