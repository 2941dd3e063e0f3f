// A swaption under two constant factors, on its true exercise boundary. Given the second factor's x at the expiry, it
// is a one-factor option, which is a sum of χ² tails; those are then averaged over that x by quadrature.

import { bondPrice, createModel, valueTrade } from "../../src/index.js";
import { logPoisson } from "../../src/numerics/gamma.js";
import { findRoot } from "../../src/numerics/roots.js";
import { priceEuropean } from "../../src/pricing/european/european.js";
import { marketOf } from "../../src/pricing/market.js";

const alone = ({ x0, ...process }, shift = 0) => createModel({ ...process, r0: x0 + shift, shift });

/** The density of x under the forward measure of T: a Poisson mixture of gamma laws. */
function forwardDensity({ x0, kappa, theta, sigma }, T) {
  const gamma = Math.sqrt(kappa ** 2 + 2 * sigma ** 2);
  const grown = Math.expm1(gamma * T);
  const denominator = (gamma + kappa) * grown + 2 * gamma;
  const scale = (sigma ** 2 * grown) / denominator;
  const poisson = (x0 * 4 * gamma ** 2 * (grown + 1)) / denominator ** 2 / scale;
  const shape = (2 * kappa * theta) / sigma ** 2;
  const density = (x) => {
    let sum = 0;
    for (let j = 0; j < poisson + 10 * Math.sqrt(poisson) + 30; j++) {
      sum += (Math.exp(logPoisson(j, poisson) + logPoisson(shape + j, x / scale)) * (shape + j)) / x;
    }
    return sum;
  };
  return { density, top: scale * (Math.sqrt(poisson + shape) + 6.5) ** 2 };
}

/** By the tanh-sinh rule, which takes a singularity at either end. */
function integrate(f, from, to, points) {
  let sum = 0;
  for (let n = 0; n < points; n++) {
    const s = 6 * ((n + 0.5) / points - 0.5);
    const share = 1 / (1 + Math.exp(-Math.PI * Math.sinh(s)));
    sum += f(from + (to - from) * share) * share * (1 - share) * Math.PI * Math.cosh(s);
  }
  return (6 * (to - from) * sum) / points;
}

/** Yearly payments. `points` is the number of the rule on each side of the kink. */
export function exactTwoFactor({ factors: [first, second], shift }, { right, expiry, maturity, strike }, points = 200) {
  const [one, two] = [alone(first, shift), alone(second)];
  const times = Array.from({ length: Math.round(maturity - expiry) }, (_, n) => expiry + n + 1);
  const bonds = times.map((time) => bondPrice(two, { at: expiry, maturity: time }));
  const paymentsAt = (x) =>
    times.map((time, n) => ({
      time,
      amount: (strike + Number(n === times.length - 1)) * bonds[n].A * Math.exp(-bonds[n].B * x),
    }));
  const given = (x) => {
    const { call, put } = priceEuropean(marketOf(one), { expiry, payments: paymentsAt(x), strike: 1, isCall: true });
    return right === "payer" ? put : call;
  };
  const { density, top } = forwardDensity(second, expiry);
  // The kink is where the boundary meets the first factor's 0.
  const ceilings = times.map((time) => bondPrice(one, { at: expiry, maturity: time, rate: shift ?? 0 }).price);
  const excess = (x) => paymentsAt(x).reduce((sum, { amount }, n) => sum + amount * ceilings[n], -1);
  const kink = excess(0) > 0 && excess(top) < 0 ? findRoot(excess, 0, top) : top / 2;
  const atZero = given(0);
  const term = (x) => (given(x) - atZero) * density(x);
  const mean = atZero + integrate(term, 0, kink, points) + integrate(term, kink, top, points);
  return valueTrade(two, { type: "zero", maturity: expiry }).value * mean;
}
