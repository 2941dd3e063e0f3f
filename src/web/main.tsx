import { render } from "preact";
import { phrase } from "../diagnostics/phrase.js";
import { App } from "./app.js";
import { findOpening } from "./opening.js";
import { Messages } from "./parts/results.js";

// A file that misses its drop zone would replace the page, and the model with it.
for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.preventDefault());

const root = document.body.appendChild(document.createElement("div"));
const opening = await findOpening().catch(() => undefined);
render(
  opening ? (
    <App opening={opening} />
  ) : (
    <Messages error={phrase`the model could not be loaded; start ecir ui again, and reload`} />
  ),
  root,
);
