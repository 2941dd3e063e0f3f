// The derivatives of an option, under the integral that gives its value. The exercise boundary is optimal, so its own
// move adds nothing to a first derivative.

import { addRays, type Ray } from "../../bond/gradient.js";
import { dot } from "../../numerics/chebyshev.js";
import { type Complex, over, plus, scale, times, ZERO } from "../../numerics/complex.js";
import { total } from "../../numerics/sums.js";
import type { Payment, Right } from "../../trades/contract.js";
import { discountTo, durationOf, isLagged, loadingOf, type Market, presentValue } from "../market.js";
import type { Sensitivities } from "../sensitivities.js";
import { exerciseBoundary } from "./boundary.js";
import { nodesOf } from "./contour.js";
import { jointTransform, tilted } from "./curved.js";
import { panelsOf } from "./forward-law.js";
import { type Inverted, invert } from "./invert.js";

/** From x = 0 with no drift, x stays at 0 and there is no law to invert. The derivatives are taken just above it. */
const LEAST_START = 1e-14;

function invertAnew(market: Market, { expiry, payments, strike }: Right): Inverted | undefined {
  const loadings = payments.map((payment) => loadingOf(market, expiry, payment));
  const factors = market.factors.map(({ dynamics, x0 }) => ({ dynamics, x0: Math.max(LEAST_START, x0) }));
  const boundary = exerciseBoundary(factors, expiry, loadings, strike);
  return boundary && invert(factors, expiry, boundary);
}

/** A point of the contour, with each flow's term of the value there. The strike's is last. */
interface Node {
  readonly u: Complex;
  readonly terms: readonly Complex[];
  /** Set at the node of a lagged payment's scale: which flow that is, and its B today. */
  readonly lagged?: { readonly flow: number; readonly B: readonly number[] };
}

/** The mean of x at the expiry under a ray's weights. */
function meanOf({ weight, moment }: Ray): Complex {
  const size = Math.abs(weight.re) + Math.abs(weight.im);
  return size > 1e-300 ? over(scale(moment, 1 / size), scale(weight, 1 / size)) : ZERO;
}

/** Adds what depends on one factor before the expiry. Returns each flow's worth, weighted by that factor's x then. */
function addPast(sum: Sensitivities, j: number, { boundary, laws }: Inverted, nodes: readonly Node[]): number[] {
  const { dynamics, x0 } = sum.market.factors[j];
  const rests = [...boundary.poles.map((_, i) => boundary.rests?.[i][j] ?? 0), 0];
  const moments = rests.map(() => 0);
  if (!sum.gradients) return moments;
  // Flows with the same rest share their rays.
  const groups = [...new Set(rests)].map((rest) => ({
    rest,
    flows: [...rests.keys()].filter((i) => rests[i] === rest),
  }));
  const rays = nodes.flatMap(({ u, terms }) =>
    groups.map(({ rest, flows }): Ray => {
      const weight = flows.reduce((sum, i) => plus(sum, terms[i]), ZERO);
      return { weight, moment: scale(weight, x0), B: tilted(u, boundary.direction[j], rest) };
    }),
  );
  addRays(sum.gradients[j], dynamics, panelsOf(laws[j]), rays);
  const deltas = rests.map(() => 0);
  rays.forEach((ray, n) => {
    const first = times(ray.weight, ray.B);
    sum.delta[j] -= first.re;
    sum.gamma[j] += times(first, ray.B).re;
    const { terms, lagged } = nodes[Math.floor(n / groups.length)];
    const mean = meanOf(ray);
    for (const i of groups[n % groups.length].flows) {
      moments[i] += terms[i].re * mean.re - terms[i].im * mean.im;
      deltas[i] -= terms[i].re * ray.B.re - terms[i].im * ray.B.im;
      // The scale's slope in x crosses with the flow's delta, which is whole by now since this node is its last.
      if (i === lagged?.flow) sum.gamma[j] += 2 * (ray.B.re - lagged.B[j]) * deltas[i];
    }
  });
  return moments;
}

/** What a flow adds to the value. */
const worthOn = (nodes: readonly Node[], flow: number): number =>
  nodes.reduce((worth, { terms }) => worth + terms[flow].re, 0);

/**
 * A lagged payment is scaled by its worth today over its mean at the expiry (see `loadingOf`), and that ratio moves too.
 * This adds the move of the first, and returns that of the second as a node at the payment's own B.
 */
function addLagScale(sum: Sensitivities, flows: readonly Payment[], i: number, worth: number, pole: number): Node {
  const today = presentValue(sum.market, [flows[i]]).value;
  const { B } = loadingOf(sum.market, 0, flows[i]);
  if (today !== 0) sum.addPayments([flows[i]], worth / today);
  const terms = flows.map((_, k) => (k === i ? { re: -worth, im: 0 } : ZERO));
  return { u: { re: pole, im: 0 }, terms, lagged: { flow: i, B } };
}

/** `flows` are the payments, and last the strike as a negative one. */
function addContour(sum: Sensitivities, inverted: Inverted, flows: readonly Payment[], sign: number): void {
  const { direction, rests } = inverted.boundary;
  const { time: expiry, amount: paid } = flows[flows.length - 1];
  const worths = [...inverted.boundary.worths, paid];
  const poles = [...inverted.boundary.poles, 0];
  const size = sign * discountTo(sum.market, expiry).price;
  let density = 0;
  const nodes = nodesOf(inverted.saddle, inverted).map(({ u, measure }): Node => {
    const transform = jointTransform(direction, inverted.transforms, u);
    const weighted = (rest?: readonly number[]): Complex => scale(times(transform(rest), measure), size);
    const plain = weighted();
    density += plain.re;
    const terms = worths.map((worth, i) =>
      over(scale(rests?.[i] ? weighted(rests[i]) : plain, worth), { re: u.re - poles[i], im: u.im }),
    );
    return { u, terms };
  });
  flows.forEach((payment, i) => {
    if (isLagged(payment)) nodes.push(addLagScale(sum, flows, i, worthOn(nodes, i), poles[i]));
  });
  const moments = direction.map((_, j) => addPast(sum, j, inverted, nodes));
  flows.forEach((payment, i) => {
    const worth = worthOn(nodes, i);
    sum.addExposure(
      expiry,
      payment,
      worth,
      moments.map((own) => own[i]),
    );
  });

  // A parallel move shifts the boundary by (the payoff's slope in the move)/(its slope in y), and gains on the way.
  const slopeInMove = total(flows.map((payment, i) => worths[i] * (durationOf(payment) - expiry)));
  const steepest = direction.indexOf(1);
  const slopeInY = dot(worths, poles) + total(rests?.map((rest, i) => worths[i] * rest[steepest]) ?? []);
  sum.boundaryBend += (density * slopeInMove * slopeInMove) / slopeInY;
}

/** `priced` is the contour that gave its value, if one did. */
export function addEuropeanRisk(sum: Sensitivities, right: Right, priced: Inverted | undefined): void {
  const flows = [...right.payments, { time: right.expiry, amount: -right.strike }];
  const sign = right.isShort ? -1 : 1;
  const inverted = priced ?? invertAnew(sum.market, right);
  if (inverted) addContour(sum, inverted, flows, sign);
  // The side that is in the money is the other one and a forward.
  const isCallCheaper = inverted?.saddle.isCall ?? presentValue(sum.market, flows).value < 0;
  if (isCallCheaper !== right.isCall) sum.addPayments(flows, right.isCall ? sign : -sign);
}
