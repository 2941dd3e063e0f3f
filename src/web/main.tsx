import { render } from "preact";
import type { ModelSpec } from "../model/spec.js";
import { App } from "./app.js";
import { Messages } from "./parts/results.js";
import { OPENING } from "./presets.js";

/** `ecir ui MODEL` names the model in the page's head. On a static host there is none. */
async function openingModel(): Promise<ModelSpec> {
  const name = document.querySelector<HTMLMetaElement>('meta[name="model"]')?.content;
  return name ? (await fetch(name)).json() : OPENING.spec;
}

// A file that misses its drop zone would replace the page, and the model with it.
for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.preventDefault());

const root = document.body.appendChild(document.createElement("div"));
const opening = await openingModel().catch(() => undefined);
render(
  opening ? (
    <App opening={opening} />
  ) : (
    <Messages error="the model could not be loaded; start ecir ui again, and reload" />
  ),
  root,
);
