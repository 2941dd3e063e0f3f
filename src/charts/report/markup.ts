import { printable, withMinusSign } from "../../io/write/display.js";

/** Text that is already HTML. Anything else that goes into `html` is escaped. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === "object") return content.map(render).join("");
  const lines = String(content).split("\n").map(printable);
  return lines.join("\n").replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.reduce((text, part, i) => text + render(contents[i - 1]) + part));
}

/** The first cell of each row is its heading. */
export function table(columns: readonly string[], rows: readonly (readonly Content[])[]): Markup {
  const body = rows.map(
    ([first, ...rest]) => html`<tr><th scope="row">${first}</th>${rest.map((cell) => html`<td>${cell}</td>`)}</tr>\n`,
  );
  const head = columns.map((name) => html`<th scope="col">${name}</th>`);
  return html`<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>\n${body}</tbody></table></div>`;
}

/** A dash for what is not known, and a true minus sign. */
export function fixed(value: number, digits: number, unit = ""): string {
  return Number.isFinite(value) ? withMinusSign(value, digits) + unit : "–";
}

export const percent = (share: number, digits = 2): string => fixed(100 * share, digits, "%");
