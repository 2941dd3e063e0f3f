import Decimal from "decimal.js";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bondPrice, createModel, dysonSeries } from "../../src/index.js";
import { sampled, sweep } from "../long.js";
import { anySpec, BASE, between, expectNear, expectRelative, reference, SMOOTH, simpson, steps } from "../support.js";

const DIVERGENT = createModel({ r0: 0.03, ou: { k: 0, sigma: 0.05, dimension: 2 } });
const WITH_K = createModel({ r0: 0.04, ou: { k: "0.3 + 0.2*t", sigma: "0.5*exp(-0.3*t)", dimension: 3 } });
const sum = (rows, column) => rows.reduce((total, row) => total + row[column], 0);

/** The terms of D^(−1/2) at 120 digits, from those of D for constant coefficients: D″ = λq·D − κ·D′ in time to go. */
function exactTerms(kappa, q, T, order) {
  const Big = Decimal.clone({ precision: 120 });
  const zeros = () => Array.from({ length: order + 1 }, () => new Big(0));
  const D = zeros().with(0, new Big(1));
  let [before, last] = [[...D], zeros()];
  for (let k = 0; k < 500; k++) {
    const next = last.map((value, n) => {
      const pull =
        n > 0
          ? before[n - 1]
              .times(q)
              .times(T * T)
              .div(k + 1)
          : new Big(0);
      return pull.minus(value.times(kappa).times(T)).div(k + 2);
    });
    for (const [n, value] of next.entries()) D[n] = D[n].plus(value);
    [before, last] = [last, next];
  }
  const terms = [new Big(1)];
  for (let n = 1; n <= order; n++)
    terms.push(Big.sum(...terms.map((a, i) => a.times(D[n - i]).times(-(n + i) / 2))).div(n));
  return terms.map(Number);
}

describe("dysonSeries", () => {
  it.each(reference("series"))("matches the reference: $name", ({ model, at, maturity, frozenB, terms }) => {
    const series = dysonSeries(createModel(model), { at, maturity, order: terms.length - 1 });
    expectRelative(series.frozenB, frozenB, 1e-14);
    for (const { order, A0, A1 } of terms) {
      expectRelative(series.rows[order].A0Term, A0, 1e-12);
      expectRelative(series.rows[order].A1Term, A1, 1e-12);
    }
  });

  sampled([0, 0.05, 3, -0.1])("keeps its digits to order 60 at kappa = %d", (kappa) => {
    const { rows } = dysonSeries(createModel({ r0: 0.03, kappa, sigma: 0.25, dimension: 1 }), {
      maturity: 30,
      order: 60,
    });
    for (const [n, term] of exactTerms(kappa, 0.03125, 30, 60).entries()) expectRelative(rows[n].A0Term, term, 1e-11);
  });

  it("has the radius π²/(2σ²τ²) at kappa = 0", () => {
    fc.assert(
      fc.property(between(0.001, 1), between(0.01, 50), (sigma, maturity) => {
        const { radius, warnings } = dysonSeries(createModel({ r0: 0, kappa: 0, sigma, drift: 0 }), {
          maturity,
          order: 0,
        });
        expectRelative(radius, (Math.PI / sigma / maturity) ** 2 / 2, 1e-11);
        expect(warnings).toHaveLength(radius > 1 ? 0 : 1);
      }),
    );
  });

  it("has the radius that the ratio of its terms tends to", () => {
    const { rows, radius } = dysonSeries(WITH_K, { maturity: 3, order: 100 });
    expectRelative(((-rows[99].A0Term / rows[100].A0Term) * 99.5) / 100, radius, 1e-4);
  });

  it("converges in both forms inside the radius, with a shift too", () => {
    const last = dysonSeries(createModel({ ...BASE, shift: "-0.01*cos(t)" }), { at: 1, maturity: 20, order: 40 })
      .rows[40];
    expectNear(last.priceError, 0, 1e-15);
    expectNear(last.resummedError, 0, 1e-15);
  });

  it("prices a bond with no time to run", () => {
    expect(dysonSeries(WITH_K, { at: 1, maturity: 1, order: 1 }).rows[1]).toMatchObject({ price: 1, resummedPrice: 1 });
  });
});

describe("dysonSeries, where the dimension varies", () => {
  sweep("converges in both forms to the Runge-Kutta price", (share) => {
    fc.assert(
      fc.property(anySpec, between(0, 3), between(0.1, 12), (spec, at, term) => {
        const [model, bond] = [createModel(spec), { at, maturity: at + term }];
        const { rows, radius } = dysonSeries(model, { ...bond, order: 24 });
        const { price } = bondPrice(model, { ...bond, method: "riccati" });
        expectRelative(rows[24].resummedPrice, price, 1e-10);
        if (radius > 4) expectRelative(rows[24].price, price, 1e-10);
      }),
      { numRuns: share(25) },
    );
  });

  it("has the partial sums that the closed forms at kappa = 0 give", () => {
    // With z = σ²τ²/2: D = cosh √z, N = τ·sinh √z/√z, A₀ = 1 − z/4 + 7z²/96 and A₁ = τ·(z/3 − 13z²/60).
    const forms = {
      price: (term, z) => term * (1 - (z / 3 - (13 * z * z) / 60) / (1 - z / 4 + (7 * z * z) / 96)),
      resummedPrice: (term, z) => (term * (1 + z / 6 + (z * z) / 120)) / (1 + z / 2 + (z * z) / 24),
    };
    const model = createModel({ r0: 0.03, kappa: 0, sigma: 0.2, drift: "0.002 + 0.001*t" });
    const { rows } = dysonSeries(model, { at: 1, maturity: 7, order: 2 });
    for (const [column, form] of Object.entries(forms)) {
      const B = (u) => form(7 - u, 0.02 * (7 - u) ** 2);
      const area = simpson((u) => (0.002 + 0.001 * u) * B(u), 1, 7);
      expectRelative(rows[2][column], Math.exp(-area - 0.03 * B(1)), 1e-13, column);
    }
  });

  it("has the terms and the radius of any constant dimension", () => {
    const options = { maturity: 20, order: 12, powers: [2] };
    const [varying, steady] = [SMOOTH, { ...SMOOTH, theta: undefined, dimension: 3 }].map((spec) => {
      const { rows, radius } = dysonSeries(createModel(spec), options);
      return [radius, ...rows.flatMap((row) => [row.A0Term, row.A1Term, row.A2Term])];
    });
    expect(varying).toEqual(steady);
  });

  it("follows a drift that changes every day", () => {
    const times = Array.from({ length: 3650 }, (_, day) => day / 365);
    const model = createModel({
      ...BASE,
      theta: steps(
        times,
        times.map((_, day) => 0.04 + 0.03 * Math.sin(day)),
      ),
    });
    expectNear(dysonSeries(model, { maturity: 10, order: 12 }).rows[12].resummedError, 0, 1e-13);
  });

  it("is exact at order 0 where sigma is 0", () => {
    const { rows, radius } = dysonSeries(createModel({ ...BASE, sigma: 0 }), { maturity: 5, order: 1 });
    const price = Math.exp(-0.04 * 5 + (0.01 * -Math.expm1(-1.5)) / 0.3);
    expect(radius).toBe(Infinity);
    for (const row of rows) for (const sum of [row.price, row.resummedPrice]) expectRelative(sum, price, 1e-14);
  });

  it("has no plain price at an order whose B has a pole, and still resums", () => {
    const model = createModel({ r0: 0.03, kappa: 0, sigma: 0.1, drift: steps([0, 10], [0.004, 0.006]) });
    const { rows, warnings } = dysonSeries(model, { maturity: 30, order: 30 });
    // A₀ to order 1 is 1 − σ²τ²/8, which is 0 at τ = 28.3.
    expect(rows[1].price).toBeNaN();
    expect(rows[2].price).toBeGreaterThan(0);
    expect(warnings[0]).toMatch(/diverges/);
    expectNear(rows[30].resummedError, 0, 1e-15);
  });
});

describe("corrections to the paper", () => {
  it("Lemma 3.1: the plain series diverges on a 30-year bond", () => {
    const { rows, warnings } = dysonSeries(DIVERGENT, { maturity: 30, order: 40 });
    expectNear(sum(rows.slice(0, 6), "A0Term"), -3.05, 0.005);
    expect(sum(rows, "A0Term")).toBeGreaterThan(1e9);
    expect(warnings[0]).toMatch(/diverges/);
    expectNear(rows[12].resummedError, 0, 1e-15);
  });

  it("Theorem 3.2: the exponent holds exp(−2∫k)", () => {
    const { rows, frozenB } = dysonSeries(WITH_K, { at: 0.2, maturity: 1.5, order: 40 });
    const ratio = sum(rows, "A1Term") / sum(rows, "A0Term");
    const printed = simpson((s) => Math.exp(-0.3 * (s - 0.2) - 0.1 * (s * s - 0.04)), 0.2, 1.5);
    expectNear(frozenB - ratio, 0.711897, 1e-6);
    expectNear(printed - ratio, 0.919289, 1e-6);
    expectNear(rows[40].priceError, 0, 1e-15);
  });
});
