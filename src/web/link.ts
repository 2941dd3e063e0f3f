// A model in an address's fragment, which a browser sends to no server: its JSON, in base64url.

import { EcirError } from "../diagnostics/errors.js";
import { parseJson } from "../io/json.js";
import { createModel, type Model } from "../model/model.js";
import type { Spec } from "./draft.js";

const PREFIX = "#model=";
/** In characters. Browsers take more, but mail and chat programs cut a long address. */
const LONGEST_FRAGMENT = 64_000;

export const isModelLink = (fragment: string): boolean => fragment.startsWith(PREFIX);

function checkLength({ length }: string): void {
  if (length <= LONGEST_FRAGMENT) return;
  const problem = `a link holds at most ${LONGEST_FRAGMENT} characters, and this model takes ${length}; use its file`;
  throw new EcirError("invalid-argument", problem);
}

export function fragmentOf(model: Model): string {
  const bytes = new TextEncoder().encode(JSON.stringify(model));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const fragment = PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  checkLength(fragment);
  return fragment;
}

function decode(base64url: string): unknown {
  try {
    const binary = atob(base64url.replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    return parseJson(new TextDecoder("utf-8", { fatal: true }).decode(bytes)).value;
  } catch {
    throw new EcirError("invalid-argument", "it is damaged, or was cut short");
  }
}

/** Anyone can write a link, so it gets the checks of a model file. */
export function modelOfFragment(fragment: string): Model {
  checkLength(fragment);
  return createModel(decode(fragment.slice(PREFIX.length)) as Spec);
}
