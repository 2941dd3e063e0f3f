import { discountCurve } from "../bond/curve.js";
import { bootstrapCurve } from "../calibration/curve/bootstrap.js";
import type { CurveFit } from "../calibration/curve/fit.js";
import { integrateForwards } from "../calibration/curve/forwards.js";
import { impliedQuote, type MarketCurve } from "../calibration/curve/quotes.js";
import type { VolatilityFit } from "../calibration/volatility/fit.js";
import { checkOptions } from "../diagnostics/checks.js";
import { compile } from "../model/coefficient.js";
import { levelPanel } from "./coefficients.js";
import { MATURITY_AXIS, RATE_AXIS, trace } from "./curve.js";
import { type ChartPanel, figure, type Point } from "./figure.js";
import type { ChartOptions } from "./options.js";
import { missMaps, sigmaLines, sigmaPanel } from "./volatility.js";
import { smilePanels } from "./volatility-smile.js";

const hasVolatilities = (fit: CurveFit): fit is VolatilityFit => "volatilityRows" in fit;

const QUOTE_NAMES = { par: "par yields", zero: "zero rates", discount: "zero rates" };

/** Discount factors are drawn as zero rates, so that they share an axis with the forwards. */
function quotePanel(
  curve: MarketCurve,
  exponent: (t: number) => number,
  forward: (t: number) => number,
  name = "Fitted",
): ChartPanel {
  const isDiscount = curve.quoteType === "discount";
  const shown: MarketCurve = isDiscount ? { quoteType: "zero", quotes: [] } : curve;
  const quotes = curve.quotes.map(
    ({ maturity, quote }): Point => [maturity, 100 * (isDiscount ? -Math.log(quote) / maturity : quote)],
  );
  const horizon = Math.max(...quotes.map(([maturity]) => maturity));
  return {
    title: `Curve${curve.date ? ` of ${curve.date}` : ""}`,
    xLabel: MATURITY_AXIS,
    yLabel: RATE_AXIS,
    series: [
      {
        name: `Quoted ${curve.convention ? "swap rates" : QUOTE_NAMES[curve.quoteType]}`,
        points: quotes,
        style: "dots",
        colour: 3,
      },
      { name, points: trace((t) => impliedQuote(shown, t, exponent), horizon / 1e4, horizon), colour: 0 },
      { name: "Forward rate", points: trace(forward, 0, horizon), style: "dashed", colour: 1 },
    ],
  };
}

function modelPanels(curve: MarketCurve, { model, rows }: CurveFit, name: string): ChartPanel[] {
  const horizon = rows[rows.length - 1].maturity;
  // A swap is last paid some days after its tenor.
  const { price, forwardRate } = discountCurve(model, { horizon: curve.convention ? horizon + 0.25 : horizon });
  return [quotePanel(curve, (t) => -Math.log(price(t)), forwardRate, name), levelPanel(model, horizon)];
}

/** The quotes beside a model that was not fitted to them. */
export function comparisonChart(curve: MarketCurve, judged: CurveFit, options: ChartOptions): string {
  return figure(modelPanels(curve, judged, "Model"), options);
}

/**
 * The quotes, the bootstrapped curve and its forwards, as the text of an SVG file.
 *
 * @example
 * ```ts
 * import { bootstrapChart } from "ecir/charts";
 * import { readCurve } from "ecir/io";
 *
 * console.log(bootstrapChart(await readCurve("tenor,par yield\n6M,3.8%\n2Y,3.6%\n10Y,4.2%")));
 * ```
 */
export function bootstrapChart(curve: MarketCurve, options: ChartOptions = {}): string {
  checkOptions(options, ["width"]);
  const { forwards } = bootstrapCurve(curve);
  return figure([quotePanel(curve, integrateForwards(forwards), compile("forwards", forwards).at)], options);
}

/**
 * The quotes, the fitted curve, its forwards, θ(t) and the shift, as the text of an SVG file. A fit to volatilities
 * adds σ(t), and the miss of each quote; one to a smile also draws the smile, and the miss by offset.
 *
 * @example
 * ```ts
 * import { fitCurve } from "ecir";
 * import { fitChart } from "ecir/charts";
 * import { readCurve } from "ecir/io";
 *
 * const curve = await readCurve("tenor,par yield\n6M,3.8%\n2Y,3.6%\n10Y,4.2%");
 * console.log(fitChart(curve, fitCurve(curve)));
 * ```
 */
export function fitChart(curve: MarketCurve, fit: CurveFit, options: ChartOptions = {}): string {
  checkOptions(options, ["width"]);
  const { model } = fit;
  const panels = modelPanels(curve, fit, "Fitted");
  if (!hasVolatilities(fit)) return figure(panels, { width: 920, ...options });
  const { volatilityRows, missByOffset } = fit;
  const firstRow = [...panels, sigmaPanel(sigmaLines(model), volatilityRows)];
  const smiles = smilePanels(volatilityRows, missByOffset);
  return figure([...firstRow, ...smiles], options, missMaps(volatilityRows), firstRow.length);
}
