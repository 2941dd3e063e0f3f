import { describe, expect, it } from "vitest";
import { cashFlows, createModel, fitCurve, tradeGradient, valueTrade } from "../../src/index.js";
import { sweep } from "../long.js";

const PLAIN = { r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 };
const CAP = { type: "cap", start: 0, maturity: 2, strike: 0.035, frequency: 2, fixing: "arrears" } as const;
const FLOOR = { ...CAP, type: "floor" } as const;
const value = (spec, trade, options?) => valueTrade(createModel(spec), trade, options);
const near = (actual, expected, tolerance) => expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance);

const mul = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];

/** One floorlet by Runge-Kutta steps and the trapezoidal rule on the line Re z = 200, with no series or saddle. */
function floorletByRungeKutta({ r0, kappa, drift, sigma }, S, T, strike) {
  const logH = (z) => {
    let [B, area] = [
      [0, 0],
      [0, 0],
    ];
    for (const [from, to, w] of [
      [S, T, z],
      [0, S, [1, 0]],
    ]) {
      const slope = (t, b) => mul(b, b).map((square, i) => w[i] - kappa(t) * b[i] - (sigma(t) ** 2 / 2) * square);
      const h = (to - from) / 300;
      const moved = (by, k) => [B[0] + by * k[0], B[1] + by * k[1]];
      for (let n = 0; n < 300; n++) {
        const t = to - n * h;
        const k1 = slope(t, B);
        const b2 = moved(h / 2, k1);
        const k2 = slope(t - h / 2, b2);
        const b3 = moved(h / 2, k2);
        const k3 = slope(t - h / 2, b3);
        const b4 = moved(h, k3);
        const k4 = slope(t - h, b4);
        area = area.map(
          (a, i) => a + (h / 6) * (drift(t) * B[i] + 2 * drift(t - h / 2) * (b2[i] + b3[i]) + drift(t - h) * b4[i]),
        );
        B = B.map((b, i) => b + (h / 6) * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]));
      }
    }
    return area.map((a, i) => -a - r0 * B[i]);
  };
  const k = Math.log(1 + strike * (T - S));
  let sum = 0;
  for (let y = 20; y < 8000; y += 40) {
    const [re, im] = logH([200, y]);
    const [c, d] = mul([200, y], [199, y]);
    sum += (Math.exp(re + 200 * k) * (Math.cos(im + y * k) * c + Math.sin(im + y * k) * d)) / (c * c + d * d);
  }
  return (sum * 40) / Math.PI;
}

/** Seeded, by Park and Miller's generator. */
function uniforms(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

describe("a cap in arrears", () => {
  // These invert the closed-form transform of the constant model.
  it.each([
    [PLAIN, CAP, 0.008371253598794804],
    [
      { r0: 0.02, kappa: 0.2, theta: 0.03, sigma: 0.2 },
      { ...FLOOR, start: 1, maturity: 3, strike: 0.015, frequency: 4 },
      0.012890366669808955,
    ],
    [
      {
        factors: [
          { x0: 0.02, kappa: 0.3, theta: 0.01, sigma: 0.1 },
          { x0: 0.01, kappa: 0.3, theta: 0.03, sigma: 0.1 },
        ],
      },
      CAP,
      0.008371253598794804,
    ],
  ])("has its reference value, within its error estimate (%#)", (spec, trade, expected) => {
    const result = value(spec, trade);
    near(result.value, expected, result.errorEstimate);
    expect(result.errorEstimate).toBeLessThan(1e-12);
  });

  it.each([0.025, 0.06])("agrees with Runge-Kutta on a time-dependent model, struck at %f", (strike) => {
    const spec = {
      r0: 0.03,
      kappa: (t) => 0.3 - 0.2 * t,
      drift: (t) => 0.012 + 0.005 * Math.sin(3 * t),
      sigma: (t) => 0.08 + 0.02 * Math.cos(2 * t),
    };
    const trade = { ...FLOOR, start: 1, maturity: 2, frequency: 1, strike };
    near(value(spec, trade).value, floorletByRungeKutta(spec, 1, 2, strike), 1e-10);
  });

  it("agrees with a simulation", () => {
    const [uniform, paths, steps] = [uniforms(7), 10_000, 50];
    let [sum, squares] = [0, 0];
    for (let path = 0; path < paths; path++) {
      let [x, area] = [0.03, 0];
      for (let n = 0; n < steps; n++) {
        const shock = Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
        const next = x + (0.3 * (0.04 - x)) / steps + 0.1 * Math.sqrt(Math.max(0, x) / steps) * shock;
        [x, area] = [next, area + (x + next) / (2 * steps)];
      }
      const paid = Math.max(0, 1 - 1.035 * Math.exp(-area));
      [sum, squares] = [sum + paid, squares + paid * paid];
    }
    const standardError = Math.sqrt((squares / paths - (sum / paths) ** 2) / paths);
    near(value(PLAIN, { ...CAP, maturity: 1, frequency: 1 }).value, sum / paths, 4 * standardError);
  });

  sweep(
    "is the same on like factors and on their sum, and not below the cap in advance, on extreme models",
    (share) => {
      const uniform = uniforms(11);
      const pick = (...choices) => choices[Math.floor(uniform() * choices.length)];
      for (let n = 0; n < share(50); n++) {
        const [x0, drift] = [pick(0, 1e-6, 0.03, 0.2), pick(0, 1e-5, 0.01, "0.01+0.009*sin(3*t)")];
        const steps = { times: [0, 1.1, 1.6], values: [0.1, 0, 0.3], interpolation: "step" };
        const shared = { kappa: pick(-0.2, 0, 0.3, 8), sigma: pick(0, 1e-9, 1e-4, 0.02, 0.1, 0.6, steps) };
        const shift = pick(0, -0.05);
        const start = pick(0, 1, 9);
        const trade = {
          ...CAP,
          start,
          maturity: start + 1,
          frequency: pick(1, 4),
          strike: pick(-0.06, -0.01, 0, 2e-3, 0.03, 0.3),
        };
        const one = { factors: [{ ...shared, x0, drift }], shift };
        const two = {
          factors: [
            { ...shared, x0, drift: 0 },
            { ...shared, x0: 0, drift },
          ],
          shift,
        };
        const [whole, split] = [value(one, trade, { risk: true }), value(two, trade)];
        const label = JSON.stringify([one, trade]);
        expect(whole.errorEstimate, label).toBeLessThan(1e-11);
        expect(Math.abs(whole.value - split.value), label).toBeLessThanOrEqual(
          whole.errorEstimate + split.errorEstimate,
        );
        expect(whole.value, label).toBeGreaterThan(value(one, { ...trade, fixing: "advance" }).value - 1e-11);
        expect(whole.delta + whole.gamma + whole.vega + whole.dv01, label).not.toBeNaN();
      }
    },
  );

  it("is its intrinsic value without volatility", () => {
    const flat = { r0: 0.04, kappa: 0, drift: 0, sigma: 0 };
    near(value(flat, { ...CAP, maturity: 0.5 }).value, 1 - 1.0175 * Math.exp(-0.02), 1e-15);
    expect(value(flat, FLOOR).value).toBe(0);
  });
});

describe("a cap in arrears on a convention", () => {
  const quotes = [1, 5, 10].map((maturity) => ({ maturity, quote: 0.036 + 0.0003 * maturity }));
  const { model } = fitCurve({ date: "2026-03-18", quoteType: "par", convention: "usd-sofr", quotes });
  const dates = Array.from({ length: 150 }, (_, n) => new Date(Date.UTC(2025, 10, 1 + n)).toISOString().slice(0, 10));
  const fixings = { dates, rates: dates.map((_, n) => 0.04 - 2e-5 * n) };
  const terms = { convention: "usd-sofr", frequency: 4, strike: 0.037, spread: 0.002 } as const;

  // The second has a period that has ended and is not yet paid.
  it.each([
    ["2026-01-15", "2028-01-15"],
    ["2025-12-17", "2027-12-17"],
    [0, 2],
  ])("less the floor is the swap, from %s", (start, maturity) => {
    const [cap, floor, swap] = [CAP, FLOOR, { type: "swap", right: "payer" }].map((own) =>
      valueTrade(model, { ...own, ...terms, start, maturity }, { fixings, risk: true }),
    );
    for (const name of ["value", "dv01", "delta", "vega"]) near(cap[name] - floor[name], swap[name], 1e-13);
    near(cap.normalVolatility, floor.normalVolatility, 1e-12);
  });

  it("lists what it is worth as an option", () => {
    const { rows, value } = cashFlows(model, { ...CAP, ...terms });
    expect(rows).toEqual([{ kind: "option", presentValue: value }]);
  });

  it("is warned about only if it names no fixing", () => {
    const warnings = (fixing) => valueTrade(model, { ...CAP, ...terms, fixing }).warnings.join();
    expect(warnings(undefined)).toMatch(/set its fixing/);
    expect(warnings("advance") + warnings("arrears")).not.toMatch(/in advance/);
  });
});

describe("the risk of a cap in arrears", () => {
  const lagged = { ...CAP, start: "3M", maturity: "27M", convention: "usd-sofr", paymentLag: 20, spread: 0.01 };
  const specOf = (isFitted, { x = 0, kappa = 0, drift = 0, sigma = 0, curve = 0 }) => ({
    date: "2026-03-18",
    factors: [
      { x0: 0.02 + x, kappa: 0.3 + kappa, drift: 0.01 + drift, sigma: `0.2+0.05*sin(t)+${sigma}` },
      { x0: 0.01, kappa: 0.05, drift: 0.001, sigma: 0.04 },
    ],
    shift: isFitted ? { forwards: 0.034 + curve } : curve,
  });

  it.each([
    [false, CAP],
    [false, { ...lagged, type: "floor" }],
    [true, lagged],
    [true, { ...FLOOR, frequency: 1, strike: 0.02 }],
  ])("matches finite differences (%#)", (isFitted, trade) => {
    const h = 1e-5;
    const at = (name, step) => value(specOf(isFitted, { [name]: step }), trade).value;
    const slope = (name) => (at(name, h) - at(name, -h)) / (2 * h);
    const bend = (name) => (at(name, h) - 2 * at(name, 0) + at(name, -h)) / h ** 2;
    const model = createModel(specOf(isFitted, {}));
    const risk = valueTrade(model, trade, { risk: true, keyRates: [1, 2], vegaBuckets: [0.6, 2] });
    const { rows } = tradeGradient(model, trade);
    for (const name of ["kappa", "drift", "sigma"]) near(rows[0][name] / slope(name), 1, 1e-5);
    near((-1e4 * risk.dv01) / slope("curve"), 1, 1e-5);
    near((risk.convexity * risk.value) / bend("curve"), 1, 1e-4);
    near(risk.keyRate1Y + risk.keyRate2Y, risk.dv01, 1e-15);
    near(risk.vega, rows[0].sigma + rows[1].sigma, 1e-12);
    if (isFitted) return;
    near(risk.delta / slope("x"), 1, 1e-5);
    near(risk.gamma / bend("x"), 1, 1e-4);
  });

  it("has the short rate's normal volatility, when that is constant", () => {
    const nearlyNormal = { r0: 0, kappa: 0, drift: 0, sigma: 0.001, shift: -1 };
    for (const start of [0, 0.5]) {
      const trade = { ...CAP, start, maturity: start + 0.25, frequency: 4, strike: 0 };
      near(value(nearlyNormal, trade, { risk: true }).normalVolatility, 0.001, 1e-6);
    }
  });
});
