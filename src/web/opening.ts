// Where the page's model comes from: a link, else this browser tab's memory, else `ecir ui`, else an example.

import { createModel, type Model } from "../model/model.js";
import type { Spec } from "./draft.js";
import { isModelLink, modelOfFragment } from "./link.js";
import { attempt, type Outcome } from "./outcome.js";
import { givenPreset, PRESETS, type Preset } from "./presets.js";

/** What survives a reload. */
export interface Kept {
  /** The user's last valid model. */
  readonly own?: Model;
  /** The name of the example that is shown in its place. */
  readonly example?: string;
}

export interface Opening extends Kept {
  /** The text of the model that `ecir ui` was given, if any. */
  readonly given: string;
  /** The first is shown when nothing else is asked for. */
  readonly presets: readonly Preset[];
}

const KEY = "ecir.model";

/** False if the browser has no room, or allows no storage. An older model is then not left to come back. */
export function keep(given: string, kept: Kept): boolean {
  try {
    sessionStorage.removeItem(KEY);
    sessionStorage.setItem(KEY, JSON.stringify({ given, ...kept }));
    return true;
  } catch {
    return false;
  }
}

/** Gives nothing if `ecir ui` has since been started with another model, because the user now wants that one. */
function recall(given: string): Kept {
  try {
    const kept = JSON.parse(sessionStorage.getItem(KEY) ?? "{}") as { given?: string; own?: Spec; example?: string };
    return kept.given === given ? { own: kept.own && createModel(kept.own), example: kept.example } : {};
  } catch {
    return {};
  }
}

/** The address's model, if it has one. It leaves the address, so that a reload keeps later edits. */
export function takeLink(): Outcome<Model> | undefined {
  const { hash, pathname, search } = location;
  if (!isModelLink(hash)) return undefined;
  history.replaceState(null, "", pathname + search);
  return attempt(() => modelOfFragment(hash));
}

/** `ecir ui MODEL` names the model in the page's head. On a static host there is none. */
export async function findOpening(): Promise<Opening> {
  const name = document.querySelector<HTMLMetaElement>('meta[name="model"]')?.content;
  const given = name ? await (await fetch(name)).text() : "";
  const presets = name ? [givenPreset(JSON.parse(given)), ...PRESETS] : PRESETS;
  return { given, presets, ...recall(given) };
}
