// The derivatives of an option on a compounded rate, under the integral that gives its value. Each point z of the path
// is a ray, whose weight on the short rate is 1 up to the period's start and z within it.

import { addRays, type Ray } from "../../bond/gradient.js";
import { addWeightedRays, solveWeighted } from "../../bond/weighted.js";
import { type Complex, plus, scale, times } from "../../numerics/complex.js";
import { total } from "../../numerics/sums.js";
import type { GrowthOption } from "../../trades/contract.js";
import { nodesOf } from "../european/contour.js";
import { panelsOf } from "../european/forward-law.js";
import { discountTo } from "../market.js";
import type { Sensitivities } from "../sensitivities.js";
import { type GrowthContour, integrandOf, type PricedGrowthOption } from "./arrears.js";
import type { FactorGrowth } from "./growth-law.js";

function addContour(sum: Sensitivities, option: GrowthOption, contour: GrowthContour, unit: number): void {
  const { time, growth } = option;
  const [from, to] = growth;
  const integrand = integrandOf(contour.law, contour.gap);
  const nodes = nodesOf(contour.saddle, contour.rule);
  const points = nodes.map(({ u }) => u);
  const weights = nodes.map(({ u, measure }) => scale(times(integrand(u), measure), unit));
  const integral = (f: (z: Complex) => Complex): number => total(weights.map((w, n) => times(w, f(points[n])).re));
  const value = total(weights.map(({ re }) => re));

  // A ray holds the shift's discount to `from` to the power 1 − z, and that to `to` to the power z.
  const atEnd = integral((z) => z);
  sum.addCurveExposure(from, value - atEnd);
  sum.addCurveExposure(to, atEnd);
  if (time !== to) {
    sum.addBondExposure(time, value);
    sum.addBondExposure(to, -value);
  }
  sum.paymentBend += integral((z) => {
    const duration = plus(scale(z, to - from), { re: from + (time - to), im: 0 });
    return times(duration, duration);
  });

  const levels = points.map((z) => contour.law.partsAt(z));
  for (const parts of new Set(levels)) {
    const isOwn = (_: Complex, n: number): boolean => levels[n] === parts;
    addFactorRisk(sum, option, parts, points.filter(isOwn), weights.filter(isOwn));
  }
}

/** For points of the path that share their panels. */
function addFactorRisk(
  sum: Sensitivities,
  { time, growth: [, to] }: GrowthOption,
  parts: readonly FactorGrowth[],
  points: readonly Complex[],
  weights: readonly Complex[],
): void {
  const { market, gradients } = sum;
  gradients?.forEach((gradient, j) => {
    const { dynamics, x0 } = market.factors[j];
    const { period, before } = parts[j];
    const rays = weights.map(
      (weight, n): Ray => ({ weight, moment: scale(weight, x0), B: solveWeighted(period, points[n]).B }),
    );
    if (before) addRays(gradient, dynamics, panelsOf(before), rays);
    addWeightedRays(gradient, dynamics, period, points, rays);
    const delay = { re: discountTo(market, time).B[j] - discountTo(market, to).B[j], im: 0 };
    for (const ray of rays) {
      const B = plus(ray.B, delay);
      const first = times(ray.weight, B);
      sum.delta[j] -= first.re;
      sum.gamma[j] += times(first, B).re;
    }
  });
}

export function addGrowthOptionRisk(sum: Sensitivities, option: GrowthOption, priced: PricedGrowthOption): void {
  const { time, amount, growth, strike, isCall } = option;
  const { cheap, unit } = priced;
  if (cheap.contour) addContour(sum, option, cheap.contour, unit);
  // The side that is in the money is the other one and a forward.
  const forward = [
    { time, amount, growth },
    { time, amount: -strike },
  ];
  if (cheap.isCall !== isCall) sum.addPayments(forward, isCall ? 1 : -1);
}
