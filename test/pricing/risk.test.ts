import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { createModel, valueTrade } from "../../src/index.js";
import { marketOf } from "../../src/pricing/market.js";
import { priceContract } from "../../src/pricing/price-contract.js";
import { contractOf } from "../../src/trades/contract-of.js";
import { LONG, long } from "../long.js";
import { BASE, between, expectNear, expectRelative, steps } from "../support.js";

const SWAPTION = { type: "swaption", right: "payer", expiry: 2, maturity: 7, strike: 0.04, frequency: 2 };
const CALLABLE = { type: "bond", maturity: 8, coupon: 0.04, frequency: 1, firstCall: 2, callPrice: 1 };
const SIGMA = steps([0, 1.5, 4], [0.08, 0.12, 0.06]);
const FITTED = { ...BASE, sigma: SIGMA, shift: { forwards: "0.03 + 0.01*tanh(t/4)", x0: 0.04 } };

/** First and second derivatives at 0, to fourth order in the step. */
function differences(f, step) {
  const [a, b, centre, c, d] = [-2, -1, 0, 1, 2].map((n) => f(n * step));
  return [(a - 8 * b + 8 * c - d) / (12 * step), (16 * (b + c) - a - d - 30 * centre) / (12 * step * step)];
}

describe("the risk of a European option", () => {
  const specs = fc.record({
    r0: between(0.01, 0.08),
    kappa: between(-0.05, 1),
    drift: between(0, 0.03).map((drift) => steps([0, 1], [drift, drift / 2])),
    sigma: between(0.03, 0.3),
  });
  const trades = fc
    .tuple(between(0.25, 8), between(1, 12), between(0.01, 0.07), fc.constantFrom("payer", "receiver"))
    .map(([expiry, term, strike, right]) => ({ ...SWAPTION, expiry, maturity: expiry + term, strike, right }));

  long("matches differences of exact prices", () => {
    fc.assert(
      fc.property(specs, trades, (spec, trade) => {
        const value = (changes) => valueTrade(createModel({ ...spec, ...changes }), trade).value;
        const risk = valueTrade(createModel(spec), trade, { risk: true });
        const [delta, gamma] = differences((move) => value({ r0: spec.r0 + move }), 2e-5);
        const [slope, bend] = differences((move) => value({ r0: spec.r0 + move, shift: move }), 5e-6);
        const [vega] = differences((move) => value({ sigma: spec.sigma + move }), 1e-4);
        const near = (actual, expected, share, what) =>
          expectNear(actual, expected, share * (1 + Math.abs(expected)), what);
        near(risk.delta, delta, 1e-7, "delta");
        near(risk.gamma, gamma, 1e-4, "gamma");
        near(-1e4 * risk.dv01, slope, 1e-7, "dv01");
        near(risk.vega, vega, 1e-7, "vega");
        if (risk.value > 1e-8) near(risk.convexity * risk.value, bend, 1e-4, "convexity");
      }),
      { endOnFailure: true },
    );
  });

  it("holds where the value bends within a basis point", () => {
    const spec = { r0: 0.0544, kappa: 5, theta: 0.0547, sigma: 0.0324 };
    const trade = { ...SWAPTION, right: "receiver", expiry: 5, maturity: 35, strike: 0.056192, frequency: 1 };
    const value = (move) => valueTrade(createModel({ ...spec, r0: spec.r0 + move, shift: move }), trade).value;
    const [slope, bend] = differences(value, 2e-7);
    const risk = valueTrade(createModel(spec), trade, { risk: true });
    expectRelative(risk.dv01, -1e-4 * slope, 1e-6);
    expectRelative(risk.convexity, bend / risk.value, 1e-4);
  });

  it("has a delta at x = 0 with no drift", () => {
    const value = (r0, options = {}) =>
      valueTrade(createModel({ ...BASE, theta: 0, r0 }), { ...SWAPTION, strike: 0.01 }, options);
    expectRelative(value(0, { risk: true }).delta, value(1e-9).value / 1e-9, 1e-5);
  });
});

const FITTED_TRADES = [
  ["a cap", { type: "cap", start: 0.5, maturity: 6, strike: 0.035, frequency: 2 }, 1e-7],
  ["a swaption", SWAPTION, 1e-7],
  ["a Bermudan", { ...SWAPTION, exercise: "bermudan" }, 1e-3],
  ["a callable", CALLABLE, 1e-3],
  ["a bond callable today", { ...CALLABLE, coupon: 0.03, firstCall: 0, firstPut: 3, putPrice: 0.98 }, 1e-3],
  [
    "a bond callable on any day",
    { ...CALLABLE, maturity: 3, firstCall: 1.25, coupon: 0.035, exercise: "american" },
    1e-3,
  ],
];

function hasItsRisk(trade, tolerance) {
  const model = createModel(FITTED);
  let risk = null;
  beforeAll(() => {
    risk = valueTrade(model, trade, { risk: true, keyRates: [5, 1, 2.5], vegaBuckets: [1.5, 4, 10] });
  });
  const central = (f, step) => (f(step) - f(-step)) / (2 * step);

  it("has the key rates of triangular moves", () => {
    const contract = contractOf(trade, undefined);
    const triangles = {
      keyRate1Y: (t) => Math.min(1, Math.max(0, (2.5 - t) / 1.5)),
      keyRate30M: (t) => Math.max(0, Math.min((t - 1) / 1.5, (5 - t) / 2.5)),
      keyRate5Y: (t) => Math.min(1, Math.max(0, (t - 2.5) / 2.5)),
    };
    for (const [column, triangle] of Object.entries(triangles)) {
      const value = (fall) => {
        const gain = (t) => Math.exp(fall * t * triangle(t));
        const paid = (payments) => payments.map(({ time, amount }) => ({ time, amount: amount * gain(time) }));
        const moved = (right) => ({
          ...right,
          payments: paid(right.payments),
          strike: right.strike * gain(right.expiry),
        });
        return priceContract(marketOf(model), {
          payments: paid(contract.payments),
          europeans: contract.europeans.map(moved),
          early: contract.early.map(moved),
          terminations: contract.terminations?.map(moved),
        }).value;
      };
      expectNear(risk[column], 1e-4 * central(value, 1e-6), tolerance * Math.abs(risk.dv01), column);
    }
    expectRelative(risk.keyRate1Y + risk.keyRate30M + risk.keyRate5Y, risk.dv01, 1e-12);
  });

  it("has the vega of each step of σ", () => {
    ["vegaTo18M", "vegaTo4Y", "vegaTo10Y"].forEach((column, n) => {
      const value = (move) => {
        const sigma = { ...SIGMA, values: SIGMA.values.with(n, SIGMA.values[n] + move) };
        return valueTrade(createModel({ ...FITTED, sigma }), trade).value;
      };
      expectNear(risk[column], central(value, tolerance / 2), tolerance * Math.abs(risk.vega), column);
    });
    expect(risk.warnings).toEqual([]);
  });

  it("has the convexity of its own DV01", () => {
    const dv01 = (move) => {
      const shift = { ...FITTED.shift, forwards: `${move} + ${FITTED.shift.forwards}` };
      return valueTrade(createModel({ ...FITTED, r0: FITTED.r0 + move, shift }), trade, { risk: true }).dv01;
    };
    expectRelative(risk.convexity, (-1e4 * central(dv01, 1e-4)) / risk.value, 1e-2);
  });
}

for (const [name, trade, tolerance] of FITTED_TRADES)
  describe(`${name} on a fitted model`, trade.exercise === "american" ? LONG : {}, () => hasItsRisk(trade, tolerance));

describe("calls on any day", () => {
  long("are worth what as many separate rights are", () => {
    const market = marketOf(createModel(FITTED));
    const trade = { ...CALLABLE, maturity: 2, firstCall: 1, coupon: 0.034, frequency: 2, exercise: "american" };
    const contract = contractOf(trade, undefined);
    const early = contract.terminations.map(({ expiry, payments: [{ amount }] }) => {
      const payments = contract.payments.filter(({ time }) => time > expiry + 1e-6);
      return { expiry, payments, strike: amount, isCall: true, isShort: true };
    });
    // Every other day keeps the rights apart, each on a grid of its own.
    const everyOther = (rights) => rights.filter((_, n) => n % 2 === 0);
    const price = (rights) =>
      priceContract(market, { payments: contract.payments, europeans: [], early: [], ...rights });
    expectNear(
      price({ terminations: everyOther(contract.terminations) }).value,
      price({ early: everyOther(early) }).value,
      2e-8,
    );

    // The error of sparse dates is in proportion to their gap.
    const [daily, second] = [price(contract), price({ early: everyOther(early) })];
    const fourth = price({ early: everyOther(everyOther(early)) });
    expectNear(daily.value, second.value + (second.value - fourth.value) / 2, 3e-7);
  });
});

long("gives back the spread that made a callable's price", () => {
  const model = createModel(FITTED);
  for (const [spread, exercise] of [
    [0.0125, "bermudan"],
    [-0.004, "american"],
    [0.3, "bermudan"],
  ]) {
    const trade = { ...CALLABLE, maturity: 3, firstCall: 1, exercise };
    const marketPrice = valueTrade(model, { ...trade, spread }).cleanPrice;
    expectNear(valueTrade(model, { ...trade, marketPrice }).oas, spread, 2e-8);
  }
});
