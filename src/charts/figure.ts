import * as Plot from "@observablehq/plot";
import { checkWhole } from "../diagnostics/checks.js";
import { printable } from "../io/write/display.js";
import { chartDocument } from "./document.js";
import type { ChartOptions } from "./options.js";

/** x and y; a band also has its upper y. */
export type Point = readonly [x: number, y: number, upper?: number];

export interface Series {
  readonly name: string;
  readonly points: readonly Point[];
  readonly style?: "line" | "dashed" | "dots" | "line-dots" | "band";
  /** An index into the palette; the series' own place by default. */
  readonly colour?: number;
  readonly opacity?: number;
}

export interface ChartPanel {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  readonly series: readonly Series[];
  readonly isLogY?: boolean;
  readonly isWholeX?: boolean;
  readonly isFromZero?: boolean;
}

/** A drawing of its own kind, which takes the whole width below the panels. */
export interface WidePanel {
  readonly title: string;
  /** A line of text below the title. */
  readonly caption: string;
  plot(width: number): Plot.PlotOptions & { readonly height: number };
}

/** Where a panel was drawn, in the figure's pixels. */
export interface PlacedPanel {
  readonly panel: ChartPanel;
  readonly left: number;
  readonly top: number;
  /** From values to pixels, counted from `left` and `top`. */
  readonly x: Plot.Scale;
  readonly y: Plot.Scale;
}

/** The key of an option for the page alone, which shows the values under the pointer. */
export const ON_PANEL = Symbol("onPanel");
export type FigureOptions = ChartOptions & { readonly [ON_PANEL]?: (placed: PlacedPanel) => void };

type Drawn = ReturnType<typeof Plot.plot>;

/** After Okabe and Ito: distinct under the common colour blindnesses. */
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#1f2933", "#cc79a7"];
const SVG = "http://www.w3.org/2000/svg";
const FONT = "system-ui, -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif";
const NARROWEST_PANEL = 260;
const PLOT_HEIGHT = 280;
const LINE_HEIGHT = 18;
const INSET = 12;
const LONGEST_NAME = 24;

function element(
  parent: Element | undefined,
  name: string,
  attributes: Record<string, string | number>,
  text = "",
): Element {
  const node = chartDocument.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, String(value));
  node.textContent = text;
  parent?.append(node);
  return node;
}

export const colourOf = (series: Series, index: number): string => PALETTE[(series.colour ?? index) % PALETTE.length];

/** A user's name for a series, cut short. A control character is not valid in XML. */
export const legendName = (name: string): string =>
  printable(name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name);

function marksOf(series: Series, index: number): Plot.Markish[] {
  const { style = "line", opacity } = series;
  const points = series.points.filter((point) => point.every(Number.isFinite));
  const colour = colourOf(series, index);
  if (style === "band") return [Plot.areaY(points, { x: "0", y1: "1", y2: "2", fill: colour, fillOpacity: opacity })];
  const line = Plot.line(points, {
    stroke: colour,
    strokeWidth: 1.8,
    strokeDasharray: style === "dashed" ? "5 4" : undefined,
  });
  const dots = Plot.dot(points, {
    x: "0",
    y: "1",
    fill: colour,
    fillOpacity: opacity,
    r: points.length > 40 ? 1.8 : 3,
  });
  return style === "dots" ? [dots] : style === "line-dots" ? [line, dots] : [line];
}

/** A flat line gets a range of its own, or the axis would magnify its rounding errors. */
function flatDomain({ series, isLogY }: ChartPanel): [number, number] | undefined {
  const values = series.flatMap(({ points }) => points.flatMap((point) => point.slice(1) as number[]));
  const [first = 0] = values;
  const margin = Math.abs(first) / 10 || 1;
  const isFlat = !isLogY && values.every((value) => Math.abs(value - first) < 1e-8 * margin);
  return isFlat ? [first - margin, first + margin] : undefined;
}

/** Whole powers of ten, with at most nine labelled. */
function logAxis({ series }: ChartPanel): Plot.ScaleOptions {
  const powers = series.flatMap(({ points }) => points.map(([, y]) => Math.log10(y))).filter(Number.isFinite);
  const [least, most] = powers.length ? [Math.min(...powers), Math.max(...powers)] : [0, 0];
  const stride = Math.max(1, Math.ceil((most - least) / 8));
  const [low, high] = [Math.floor(least / stride), Math.max(Math.ceil(most / stride), Math.floor(least / stride) + 1)];
  const ticks = Array.from({ length: high - low + 1 }, (_, i) =>
    Number(`1e${Math.max(-307, Math.min(307, (low + i) * stride))}`),
  );
  const isPlain = ticks.every((y) => y >= 1e-3 && y <= 1e5);
  const tickFormat = (y: number): string => (isPlain ? String(y) : y.toExponential(0).replace("e+", "e"));
  return { type: "log", nice: false, clamp: true, domain: [ticks[0], ticks[ticks.length - 1]], ticks, tickFormat };
}

function drawPlot(panel: ChartPanel, width: number): Drawn {
  return render({
    width,
    height: PLOT_HEIGHT,
    marginTop: 30,
    marginLeft: 58,
    marginBottom: 42,
    x: {
      label: panel.xLabel,
      labelAnchor: "center",
      labelArrow: "none",
      tickFormat: panel.isWholeX ? (x: number) => (Number.isInteger(x) ? String(x) : "") : undefined,
    },
    y: {
      label: panel.yLabel,
      labelArrow: "none",
      grid: true,
      nice: true,
      zero: panel.isFromZero,
      domain: flatDomain(panel),
      ...(panel.isLogY && logAxis(panel)),
    },
    marks: panel.series.flatMap(marksOf),
  });
}

function render(options: Plot.PlotOptions): Drawn {
  const plot = Plot.plot({ document: chartDocument, ...options });
  // Attributes in place of Plot's style sheet, which not every SVG viewer or content policy accepts.
  plot.querySelector("style")?.remove();
  for (const labelled of plot.querySelectorAll("[aria-label]")) labelled.removeAttribute("aria-label");
  plot.setAttribute("font-family", FONT);
  plot.setAttribute("font-size", "12");
  plot.setAttribute("overflow", "visible");
  return plot;
}

/** Draws the title and legend, since Plot's own would turn the SVG into HTML. Returns their height. */
function drawHeading(group: Element, { title, series }: Pick<ChartPanel, "title" | "series">, width: number): number {
  element(group, "text", { x: INSET, y: 22, "font-size": 14, "font-weight": 600 }, title);
  let x = INSET;
  let y = 22 + LINE_HEIGHT + 2;
  series.forEach((one, index) => {
    // In pixels: the swatch with its gaps, and a typical letter of the 12 px font. No text can be measured here.
    const length = 38 + 6.6 * one.name.length;
    if (x > INSET && x + length > width) [x, y] = [INSET, y + LINE_HEIGHT];
    const colour = colourOf(one, index);
    if (one.style === "dots") element(group, "circle", { cx: x + 9, cy: y - 4, r: 3, fill: colour });
    else {
      element(group, "path", {
        d: `M${x},${y - 4}h18`,
        stroke: colour,
        "stroke-width": one.style === "band" ? 10 : 2,
        "stroke-opacity": one.opacity ?? 1,
        "stroke-dasharray": one.style === "dashed" ? "5 3" : "none",
      });
    }
    element(group, "text", { x: x + 23, y }, one.name);
    x += length;
  });
  return y + 6;
}

/** Returns its height. */
function drawWide(svg: Element, { title, caption, plot }: WidePanel, top: number, width: number): number {
  const group = element(svg, "g", { transform: `translate(0,${top})` });
  drawHeading(group, { title, series: [] }, width);
  const lines = caption.match(new RegExp(`\\S.{0,${Math.floor(width / 7) - 4}}(?= |$)`, "g")) ?? [];
  for (const [n, line] of lines.entries()) element(group, "text", { x: INSET, y: 24 + LINE_HEIGHT * (n + 1) }, line);
  const [heading, options] = [30 + LINE_HEIGHT * lines.length, plot(width - INSET)];
  element(group, "g", { transform: `translate(${INSET - 3},${heading})` }).append(render(options));
  return heading + options.height + INSET;
}

/** Panels side by side, `perRow` at a time, as the text of a standalone SVG file. */
export function figure(
  panels: readonly ChartPanel[],
  options: FigureOptions,
  below: readonly WidePanel[] = [],
  perRow = panels.length,
): string {
  const { width = Math.max(720, 400 * perRow), [ON_PANEL]: onPanel } = options;
  checkWhole("width", width, 200, 10_000);
  const columns = width >= NARROWEST_PANEL * perRow ? perRow || 1 : 1;
  const panelWidth = Math.floor(width / columns);
  const label = [...panels, ...below].map(({ title }) => title).join("; ");
  const svg = element(undefined, "svg", {
    role: "img",
    "font-family": FONT,
    "font-size": 12,
    fill: "#1f2933",
    color: "#1f2933",
  });
  element(svg, "title", {}, label);
  element(svg, "rect", { width: "100%", height: "100%", fill: "#fff" });

  const groups = panels.map(() => element(svg, "g", {}));
  const heading = Math.max(0, ...panels.map((panel, i) => drawHeading(groups[i], panel, panelWidth)));
  const panelHeight = heading + PLOT_HEIGHT + INSET;
  panels.forEach((panel, i) => {
    const [left, top] = [(i % columns) * panelWidth, Math.floor(i / columns) * panelHeight];
    const plot = drawPlot(panel, panelWidth - INSET);
    groups[i].setAttribute("transform", `translate(${left},${top})`);
    element(groups[i], "g", { transform: `translate(${INSET - 3},${heading})` }).append(plot);
    const [x, y] = [plot.scale("x"), plot.scale("y")];
    if (x && y) onPanel?.({ panel, left: left + INSET - 3, top: top + heading, x, y });
  });
  let height = Math.ceil(panels.length / columns) * panelHeight;
  for (const panel of below) height += drawWide(svg, panel, height, width);
  for (const [key, value] of Object.entries({ xmlns: SVG, width, height, viewBox: `0 0 ${width} ${height}` })) {
    svg.setAttribute(key, String(value));
  }
  return `${svg.outerHTML}\n`;
}
