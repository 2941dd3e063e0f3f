import * as Plot from "@observablehq/plot";
import { printable } from "../io/write/display.js";
import { figure, type WidePanel } from "./figure.js";
import type { ChartOptions } from "./options.js";

export type Bar = readonly [name: string, size: number];

export interface Bars extends Pick<WidePanel, "title" | "caption"> {
  readonly bars: readonly Bar[];
}

const ROW_HEIGHT = 26;
const LETTER_WIDTH = 7.5;
const LONGEST_NAME = 14;
const WIDEST = 760;
const COLOURS = { gain: "#0072b2", loss: "#d55e00" };

const shortened = (name: string): string => (name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name);
const roomFor = (texts: readonly string[]): number => 14 + LETTER_WIDTH * Math.max(0, ...texts.map((t) => t.length));

/** All to the same decimal place, which gives the largest four digits or more. */
function sizeTexts(sizes: readonly number[]): string[] {
  const largest = Math.max(0, ...sizes.map(Math.abs).filter(Number.isFinite)) || 1000;
  const digits = Math.min(12, Math.max(0, 3 - Math.floor(Math.log10(largest))));
  const { format } = new Intl.NumberFormat("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return sizes.map((size) => {
    const text = Number.isFinite(size) ? format(Math.abs(size)) : "n/a";
    return size < 0 && /[1-9]/.test(text) ? `−${text}` : text;
  });
}

/** A bar to a line, with its name on the left and its size on the right, as the text of an SVG file. */
export function barChart({ title, caption, bars }: Bars, options: ChartOptions): string {
  // A control character is not valid in XML.
  const fullNames = bars.map(([name]) => printable(name));
  const names = fullNames.map(shortened);
  const sizes = bars.map(([, size]) => size);
  const texts = sizeTexts(sizes);
  // By place, since two bars may share a name.
  const places = [...bars.keys()];
  const y = (place: number): number => place;
  const plot: WidePanel["plot"] = (width) => ({
    width: Math.min(WIDEST, width),
    height: ROW_HEIGHT * Math.max(1, bars.length) + 8,
    marginTop: 8,
    marginBottom: 0,
    marginLeft: roomFor(names),
    marginRight: roomFor(texts),
    x: { axis: null, domain: sizes.some((size) => Math.abs(size) > 0) ? undefined : [0, 1] },
    y: { type: "band", domain: places, label: null, tickSize: 0, padding: 0.25, tickFormat: (n: number) => names[n] },
    color: { type: "identity" },
    marks: [
      Plot.barX(places, { y, x: sizes, fill: sizes.map((size) => (size < 0 ? COLOURS.loss : COLOURS.gain)) }),
      Plot.ruleX([0], { stroke: "#7b8794" }),
      Plot.text(places, { y, text: texts, frameAnchor: "right", textAnchor: "end", dx: roomFor(texts) - 4 }),
      // The whole line answers the pointer, since a bar may have no length.
      Plot.cell(places, {
        y,
        fill: "none",
        pointerEvents: "all",
        title: (n: number) => `${fullNames[n]}: ${texts[n]}`,
      }),
    ],
  });
  return figure([], options, [{ title, caption, plot }]);
}
