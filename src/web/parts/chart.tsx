import type { VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { type FigureOptions, ON_PANEL, type PlacedPanel } from "../../charts/figure.js";
import type { ChartOptions } from "../../charts/options.js";
import { attempt } from "../outcome.js";
import { type Reading, readingAt } from "../pointer.js";
import { Messages } from "./messages.js";

/** Passes its options on to `figure` whole. */
export type Draw = (options: ChartOptions) => string;

interface Pointer {
  /** In the figure's pixels. */
  readonly x: number;
  readonly y: number;
  /** The text of the bar or cell under the pointer. */
  readonly text: string | undefined;
}

/** In pixels, between the rule and the box of values. */
const GAP = 10;

function Values({ reading, width }: { reading: Reading; width: number }): VNode {
  const { x, top, bottom, heading, unit, values } = reading;
  const side = x < width / 2 ? { left: `${x + GAP}px` } : { right: `${width - x + GAP}px` };
  // In the half of the panel that the points are not in.
  const heights = values.flatMap(({ ys }) => ys);
  const isLow = Math.min(...heights) - top < bottom - Math.max(...heights);
  const level = isLow ? { top: `${bottom}px`, transform: "translateY(-100%)" } : { top: `${top}px` };
  return (
    <>
      <div class="rule" style={{ left: `${x}px`, top: `${top}px`, height: `${bottom - top}px` }} />
      {values.flatMap(({ name, colour, ys }) =>
        ys.map((y, n) => (
          <div key={name + n} class="spot" style={{ left: `${x}px`, top: `${y}px`, background: colour }} />
        )),
      )}
      <div class="reading" role="tooltip" style={{ ...side, ...level, maxWidth: `${Math.max(x, width - x) - GAP}px` }}>
        <p>
          <b>{heading}</b>
        </p>
        {values.map(({ name, colour, text }) => (
          <p key={name}>
            <span style={{ color: colour }}>●</span> {name}: <b>{text}</b>
          </p>
        ))}
        <p class="unit-line">{unit}</p>
      </div>
    </>
  );
}

/** A bar's or a cell's own text, above the pointer. */
function Label({ text, x, y, width }: Pointer & { width: number }): VNode {
  const side = x < width / 2 ? { left: `${x}px` } : { right: `${width - x}px` };
  const place = {
    ...side,
    top: `${y - GAP}px`,
    transform: "translateY(-100%)",
    maxWidth: `${Math.max(x, width - x)}px`,
  };
  return (
    <div class="reading" role="tooltip" style={place}>
      {text}
    </div>
  );
}

/** The page shows the titles of bars and cells itself, since a browser shows them late, and never to a finger. */
function parseChart(svg: string): Element {
  const chart = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  for (const title of chart.querySelectorAll("rect > title")) {
    title.parentElement?.setAttribute("data-reading", title.textContent ?? "");
    title.remove();
  }
  return chart;
}

/** Draws to fit its place, and again when `subject` changes. It shows the values under the pointer or a finger. */
export function Chart({ draw, subject }: { draw: Draw; subject: unknown }): VNode {
  const place = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const [pointer, setPointer] = useState<Pointer>();
  useEffect(() => {
    const observer = new ResizeObserver(
      ([{ contentRect }]) => contentRect.width > 0 && setWidth(Math.max(200, Math.floor(contentRect.width))),
    );
    if (place.current) observer.observe(place.current);
    // A finger's values stay once it lifts, until it touches something else.
    const clear = (): void => setPointer(undefined);
    addEventListener("pointerdown", clear, true);
    return () => {
      observer.disconnect();
      removeEventListener("pointerdown", clear, true);
    };
  }, []);
  const { value: drawn, fault } = useMemo(() => {
    const panels: PlacedPanel[] = [];
    const options: FigureOptions = { width, [ON_PANEL]: (panel) => panels.push(panel) };
    return attempt(() => ({ svg: width > 0 ? draw(options) : "", panels }));
  }, [subject, width]);
  useEffect(() => {
    const parsed = drawn?.svg ? [parseChart(drawn.svg)] : [];
    place.current?.replaceChildren(...parsed);
    // The text under a pointer at rest was that of the old chart.
    setPointer((old) => (old?.text === undefined ? old : undefined));
  }, [drawn?.svg]);

  const point = ({ clientX, clientY, currentTarget }: PointerEvent): void => {
    const { left, top } = (currentTarget as HTMLElement).getBoundingClientRect();
    const text = document.elementFromPoint(clientX, clientY)?.getAttribute("data-reading") ?? undefined;
    setPointer({ x: clientX - left, y: clientY - top, text });
  };
  const reading = drawn && pointer && readingAt(drawn.panels, pointer.x, pointer.y);
  return (
    <>
      <div
        class="pointed"
        onPointerDown={point}
        onPointerMove={point}
        onPointerLeave={({ pointerType }) => pointerType !== "touch" && setPointer(undefined)}
        onPointerCancel={() => setPointer(undefined)}
      >
        <div ref={place} class="chart" />
        {reading && <Values reading={reading} width={width} />}
        {pointer?.text && <Label {...pointer} width={width} />}
      </div>
      <Messages error={fault} />
    </>
  );
}
