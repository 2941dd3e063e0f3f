import { shiftOn } from "../bond/span.js";
import { dynamicsOf, type Model } from "../model/model.js";
import { RATE_AXIS, TIME_AXIS, trace } from "./curve.js";
import { type ChartOptions, type ChartPanel, figure } from "./figure.js";

/** θ, or the drift where κ is too small for θ to exist, and the shift. */
export function levelPanel(model: Model, horizon: number): ChartPanel {
  const dynamics = dynamicsOf(model);
  const { drift, kappa } = dynamics;
  const hasTheta = trace(kappa.at, 0, horizon, 1).every(([, value]) => value > 1e-4);
  const level = hasTheta
    ? { name: "Level θ(t)", points: trace((t) => drift.at(t) / kappa.at(t), 0, horizon), colour: 2 }
    : { name: "Drift a(t), a year", points: trace(drift.at, 0, horizon), colour: 2 };
  const shift = { name: "Shift φ(t)", points: trace(shiftOn(dynamics, 0, horizon).at, 0, horizon), colour: 4 };
  const series = model.shift === undefined ? [level] : [level, shift];
  return {
    title: model.shift === undefined ? "Level" : "Level and shift",
    xLabel: TIME_AXIS,
    yLabel: RATE_AXIS,
    series,
  };
}

export function coefficientChart(model: Model, horizon: number, options: ChartOptions): string {
  const { kappa, halfVariance } = dynamicsOf(model);
  const panel = (title: string, name: string, yLabel: string, f: (t: number) => number): ChartPanel => {
    return { title, xLabel: TIME_AXIS, yLabel, series: [{ name, points: trace(f, 0, horizon, 1), colour: 3 }] };
  };
  const volatility = panel("Volatility", "|σ(t)|", "σ (per year)", (t) => Math.sqrt(2 * halfVariance.at(t)));
  return figure(
    [panel("Mean reversion", "κ(t)", "κ (per year)", kappa.at), levelPanel(model, horizon), volatility],
    options,
  );
}
