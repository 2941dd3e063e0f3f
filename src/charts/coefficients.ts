import { wholeShift } from "../bond/span.js";
import { type Dynamics, factorsOf, type Model } from "../model/model.js";
import { RATE_AXIS, TIME_AXIS, trace } from "./curve.js";
import type { ChartPanel } from "./figure.js";

type Line = ChartPanel["series"][number];

/** The factors' colours, without that of the shift. */
const COLOURS = [2, 0, 1, 3];
const SHIFT_COLOUR = 4;

/** A line for each factor, numbered if there are several. */
export function factorLines(
  model: Model,
  colour: number,
  lineOf: (dynamics: Dynamics) => Omit<Line, "colour">,
): Line[] {
  const factors = factorsOf(model);
  return factors.map(({ dynamics }, j) => {
    const line = lineOf(dynamics);
    return factors.length === 1
      ? { ...line, colour }
      : { ...line, name: `${line.name}, factor ${j + 1}`, colour: COLOURS[j % COLOURS.length] };
  });
}

/** The shift, and θ. Where κ falls to 1e-4, θ = drift/κ would dwarf every rate, so the drift is drawn instead. */
export function levelPanel(model: Model, horizon: number): ChartPanel {
  const levels = factorLines(model, 2, ({ drift, kappa }) =>
    trace(kappa.at, 0, horizon, 1).every(([, value]) => value > 1e-4)
      ? { name: "Level θ(t)", points: trace((t) => drift.at(t) / kappa.at(t), 0, horizon) }
      : { name: "Drift a(t), a year", points: trace(drift.at, 0, horizon) },
  );
  const shift = {
    name: "Shift φ(t)",
    points: trace(wholeShift(factorsOf(model), 0, horizon).at, 0, horizon),
    colour: SHIFT_COLOUR,
  };
  return {
    title: model.shift === undefined ? "Level" : "Level and shift",
    xLabel: TIME_AXIS,
    yLabel: RATE_AXIS,
    series: model.shift === undefined ? levels : [...levels, shift],
  };
}

export function coefficientPanels(model: Model, horizon: number): ChartPanel[] {
  const panel = (
    title: string,
    name: string,
    yLabel: string,
    f: (dynamics: Dynamics, t: number) => number,
  ): ChartPanel => {
    const series = factorLines(model, 3, (dynamics) => ({ name, points: trace((t) => f(dynamics, t), 0, horizon, 1) }));
    return { title, xLabel: TIME_AXIS, yLabel, series };
  };
  const reversion = panel("Mean reversion", "κ(t)", "κ (per year)", ({ kappa }, t) => kappa.at(t));
  const volatility = panel("Volatility", "|σ(t)|", "σ (per year)", ({ halfVariance }, t) =>
    Math.sqrt(2 * halfVariance.at(t)),
  );
  return [reversion, levelPanel(model, horizon), volatility];
}
