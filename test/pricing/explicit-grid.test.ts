import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { createModel, valueTrade } from "../../src/index.js";
import { EarlyExercise } from "../../src/pricing/grid/early-exercise.js";
import { frameOver, placeOf, transfer, useFrame } from "../../src/pricing/grid/explicit/frame.js";
import { explicitKernel } from "../../src/pricing/grid/explicit/simd/kernel.js";
import { Solver } from "../../src/pricing/grid/solver.js";
import { marketOf } from "../../src/pricing/market.js";
import { contractOf } from "../../src/trades/contract-of.js";
import { long, sampled, sweep } from "../long.js";
import { BASE, between, expectNear, expectRelative, steps } from "../support.js";

const DATE = "2025-09-26";
/** As a fit to volatilities gives it: a deep shift and slow reversion. */
const FITTED = {
  r0: 0.04,
  kappa: 0.01,
  theta: { times: [0, 2, 5, 12], values: [0, 0.04, 0.3, 0.2], interpolation: "linear" },
  sigma: steps([0, 1, 3, 7], [0.026, 0.025, 0.024, 0.022]),
  shift: { forwards: 0.04, x0: 0.14 },
};
const CALLABLE = { type: "bond", maturity: 9, coupon: 0.05, frequency: 2, firstCall: 1.5, notice: 30 / 365 };
const DAILY = { type: "bond", exercise: "american", dayCount: "30/360" };

afterEach(() => vi.restoreAllMocks());

/** What the later rights are worth on each grid. The implicit one aims far tighter. */
function onBothGrids(spec, trade) {
  const [market, contract] = [marketOf(createModel(spec)), contractOf(trade, undefined)];
  const other = new EarlyExercise({ ...market, tolerance: 2e-8 }, contract);
  other.explicit = undefined;
  const { held, error } = other.price(0);
  return { explicit: new EarlyExercise(market, contract).explicit.held(0), implicit: { value: held, error } };
}

function expectAgreement(spec, trade) {
  const { explicit, implicit } = onBothGrids(spec, trade);
  expectNear(explicit.value, implicit.value, explicit.error + implicit.error);
  expect(explicit.error).toBeLessThanOrEqual(4e-7);
}

describe("the explicit grid's loops", () => {
  const kernel = explicitKernel();
  const { loops, x, held, gains, slopes, kinkPlaces } = kernel;
  const FROM_ZERO = frameOver({ centre: 0.2, width: 0.1 }, 0, 0.6, 0.005);
  const AWAY = frameOver({ centre: 0.35, width: 0.03 }, 0.2, 0.5, 0.002);
  const fill = (row, frame, f) => row.values.set(x.values.slice(0, frame.count).map(f));
  const dot = (a, b, { count }) => a.slice(0, count).reduce((sum, value, i) => sum + value * b[i], 0);
  const bell = (x) => Math.exp(-((Math.sqrt(x) - 0.34) ** 2) / 4e-4);

  it.each([FROM_ZERO, AWAY])("apply the pricing equation to eighth order, at x = 0 too: %#", (frame) => {
    const [q, drift, kappa, B] = [0.005, 0.001, 0.3, 4];
    useFrame(kernel, frame);
    fill(held, frame, (x) => Math.exp(-B * x));
    loops.setOperator(q, drift, kappa, 1, 0);
    loops.clear(gains.address);
    loops.addChange(gains.address, gains.address, held.address, 1);
    for (let i = frame.first > 0 ? 4 : 0; i < frame.count - 4; i++) {
      const at = x.values[i];
      expectNear(gains.values[i], (q * at * B * B - (drift - kappa * at) * B - at) * Math.exp(-B * at), 1e-9);
    }
  });

  it("take state prices forward by the transpose of the step back", () => {
    useFrame(kernel, FROM_ZERO);
    fill(held, FROM_ZERO, (x) => Math.cos(30 * x));
    fill(slopes, FROM_ZERO, (x) => Math.exp(-200 * x));
    const [values, masses] = [held.values.slice(), slopes.values.slice()];
    loops.setOperator(2e-5, 1e-6, 1e-3, 4e-3, 0.04);
    loops.advance(false, held.address, 3);
    loops.advance(true, slopes.address, 3);
    expectRelative(dot(held.values, masses, FROM_ZERO), dot(values, slopes.values, FROM_ZERO), 1e-13);
  });

  it.each([0, 0.08, 25, 200])("add a flow to rounding, for B = %f", (B) => {
    useFrame(kernel, AWAY);
    loops.clear(held.address);
    loops.addFlow(held.address, 3, -B * x.values[0], B);
    loops.addSeries(held.address);
    for (let i = 0; i < AWAY.count; i++)
      expectNear(held.values[i], 3 * Math.exp(-B * (x.values[i] - x.values[0])), 1e-13);
  });

  it("move values between frames", () => {
    useFrame(kernel, FROM_ZERO);
    fill(held, FROM_ZERO, bell);
    useFrame(kernel, AWAY);
    transfer(kernel, held, FROM_ZERO);
    for (let i = 0; i < AWAY.count; i++) expectNear(held.values[i], bell(x.values[i]), 1e-3);
    expectNear(loops.valueAt(held.address, placeOf(AWAY, 0.34)), 1, 1e-3);
  });

  it("weigh an option's payoff as its integral does, wherever the kink falls", () => {
    useFrame(kernel, AWAY);
    const middle = AWAY.count / 2;
    const density = Float64Array.from({ length: AWAY.count }, (_, i) => Math.exp(-((i - middle) ** 2) / 32));
    for (const offset of [0, 0.13, 0.5, 0.97]) {
      loops.clear(held.address);
      // This gain is an exact derivative against the density.
      fill(gains, AWAY, (_, i) => (i - middle - offset) * Math.exp((offset * (2 * (i - middle) - offset)) / 32));
      expect(loops.choose(1, 0, 0)).toBe(1);
      expectNear(kinkPlaces.values[0], middle + offset, 1e-6);
      expectRelative(dot(held.values, density, AWAY), 16, 1e-7);
    }
  });
});

describe("the explicit grid", () => {
  it.each(["bermudan", "american"])("does all of a broker's callable, with no implicit solve: %s", (exercise) => {
    const implicit = vi.spyOn(Solver.prototype, "solve");
    const bond = { ...CALLABLE, exercise, marketPrice: 0.97 };
    const { errorEstimate, warnings, oas } = valueTrade(createModel(FITTED), bond, { risk: true });
    expect(implicit).not.toHaveBeenCalled();
    expect(errorEstimate).toBeLessThan(4e-7);
    expect(warnings).toEqual([]);
    expectNear(valueTrade(createModel(FITTED), { ...CALLABLE, exercise, spread: oas }).cleanPrice, 0.97, 2e-7);
  });

  sweep("agrees with the implicit grid, within their estimates", (share) => {
    const specs = fc.record({
      r0: between(0.01, 0.06),
      kappa: between(0.01, 0.5),
      theta: between(0.06, 0.12),
      sigma: between(0.02, 0.06).map((sigma) => `${sigma}*(1 + 0.3*sin(2*t))`),
      shift: fc.constant(-0.05),
    });
    const terms = fc.constantFrom({}, { firstPut: 3, putPrice: 0.98 }, { notice: 0 }, { frequency: 4 });
    fc.assert(
      fc.property(specs, terms, between(0.02, 0.06), (spec, more, coupon) =>
        expectAgreement(spec, { ...CALLABLE, ...more, coupon }),
      ),
      { numRuns: share(20), endOnFailure: true },
    );
  });

  sampled([
    [
      "σ ripples, so that short legs would have the same steps on every level",
      { r0: 0.0241, kappa: 0.0088, theta: 0.1388, sigma: "0.0352*(1 + 0.029*sin(5.699*t))", shift: -0.1 },
      {
        type: "swaption",
        right: "receiver",
        expiry: 2,
        maturity: 4,
        strike: 0.0287,
        frequency: 4,
        exercise: "bermudan",
      },
    ],
    [
      "a rate of 0 puts false kinks in wide cells on every day",
      { r0: 0, kappa: 0.0058, theta: 0.15, sigma: 0.0096, shift: -0.1 },
      { ...DAILY, maturity: 2, coupon: 0.035, frequency: 1, firstCall: 0.5, notice: 30 / 365, dayCount: undefined },
    ],
    [
      "the drift leaves the nodes at one end",
      { r0: 0.0541, kappa: 0.518, theta: 0.1269, sigma: 0.012, shift: -0.1 },
      { ...DAILY, maturity: 0.65, coupon: 0.033, frequency: 4, firstCall: 0, notice: 10 / 365, dayCount: undefined },
    ],
    ["the Feller condition fails", { r0: 0.03, kappa: 0.1, theta: 0.02, sigma: 0.15 }, CALLABLE],
  ])("does so where %s", (_, spec, trade) => expectAgreement(spec, trade));

  it("is not taken in by levels that converge by fits, far outside the Feller condition", () => {
    const model = createModel({ r0: 0.0386, kappa: 0.01, theta: 0.0137, sigma: 0.1224 });
    const terms = {
      maturity: "2038-10-27",
      coupon: 0.0158,
      frequency: 4,
      dayCount: "ACT/360",
      firstCall: "2030-08-20",
    };
    const [loose, usual] = [1e-4, undefined].map((tolerance) =>
      valueTrade(model, { type: "bond", ...terms }, { date: DATE, tolerance }),
    );
    expectNear(loose.value, usual.value, loose.errorEstimate);
  });

  it("counts a kink that lies below the first node on every level", () => {
    const model = createModel({ r0: 0.002, kappa: 0.1, drift: 0, sigma: 0.3 });
    const trade = { type: "swaption", right: "receiver", expiry: 1, maturity: 3, strike: 2e-6, frequency: 1 };
    const early = contractOf(trade, undefined).europeans;
    const { value, error } = new EarlyExercise(marketOf(model), { payments: [], europeans: [], early }).price(0);
    expectNear(value, valueTrade(model, trade).value, error);
  });

  it.each([
    ["σ is 0", { ...BASE, sigma: steps([0, 2, 3], [0.1, 0, 0.1]) }],
    ["the drift outruns the noise", { r0: 0, kappa: 2, theta: 0.16, sigma: 0.005, shift: -0.1 }],
  ])("leaves it to the implicit grid where %s", (_, spec) => {
    const { explicit, implicit } = onBothGrids(spec, CALLABLE);
    expect(explicit).toBeUndefined();
    expect(implicit.error).toBeLessThan(4e-7);
  });
});

describe("the spread of a bond that is callable now", () => {
  const model = createModel({ ...FITTED, r0: 0.043, shift: { forwards: 0.043, x0: 0.14 } });
  const bond = { ...DAILY, maturity: "2029-06-15", coupon: 0.065, frequency: 2, firstCall: "2021-06-15", notice: "5D" };
  const priceAt = (spread) => valueTrade(model, { ...bond, spread }, { date: DATE }).cleanPrice;

  long("is found on both sides of today's choice to call", () => {
    const isCalled = (spread) =>
      valueTrade(model, { ...bond, spread }, { date: DATE, keyRates: [1] }).keyRate1Y < 1.5e-6;
    let [called, kept] = [-0.01, 0.02];
    while (kept - called > 2e-5) {
      const middle = (called + kept) / 2;
      if (isCalled(middle)) called = middle;
      else kept = middle;
    }
    for (const spread of [-2e-4, -1e-4, -3e-5, 1e-4].map((move) => called + move)) {
      const { oas } = valueTrade(model, { ...bond, marketPrice: priceAt(spread) }, { date: DATE });
      // While the bond is called today, its price needs no grid.
      expectNear(oas, spread, spread < called ? 1e-8 : 2e-5);
    }
  });
});

describe("risk on the explicit grid", () => {
  /** Duration and convexity from values at three spreads. */
  function expectBumps(model, bond, move, tolerances) {
    const { value, duration, convexity, warnings } = valueTrade(model, bond, { date: DATE, risk: true });
    const [down, middle, up] = [-move, 0, move].map(
      (by) => valueTrade(model, { ...bond, spread: (bond.spread ?? 0) + by }, { date: DATE, tolerance: 3e-8 }).value,
    );
    expectRelative(duration, (down - up) / (2 * move * value), tolerances.duration, "duration");
    if (tolerances.convexity)
      expectRelative(convexity, (down + up - 2 * middle) / (move * move * value), tolerances.convexity, "convexity");
    expect(warnings).toEqual([]);
  }

  it("has the duration and convexity of bumped values on coupon dates", () => {
    expectBumps(createModel(FITTED), CALLABLE, 2e-4, { duration: 1e-4, convexity: 1e-3 });
  });

  it("has the vega of bumped values under constant coefficients", () => {
    const spec = { ...BASE, shift: { forwards: 0.045, x0: 0.03 } };
    const [down, up] = [0.0999, 0.1001].map(
      (sigma) => valueTrade(createModel({ ...spec, r0: 0.045, sigma }), CALLABLE, { tolerance: 1e-8 }).value,
    );
    const { vega } = valueTrade(createModel({ ...spec, r0: 0.045 }), CALLABLE, { risk: true });
    expectRelative(vega, (up - down) / 2e-4, 5e-4);
  });

  it("waits for the day that accrues nothing, if the bond is sure to be called", () => {
    const model = createModel({ r0: 0.001, kappa: 0.01, theta: 0.3, sigma: 0.004, shift: -0.3 });
    const bond = { ...DAILY, maturity: "2027-06-15", coupon: 0.049, frequency: 2, firstCall: "2025-10-31" };
    expectBumps(model, { ...bond, notice: "30D" }, 1e-4, { duration: 2e-3 });
  });

  long.each([0.0018, 0.0024, 0.003])(
    "has the convexity of bumped values for a short bond, at a spread of %f",
    (spread) => {
      const model = createModel({ r0: 0.044, kappa: 0.3, theta: 0.047, sigma: 0.08 });
      const bond = {
        ...DAILY,
        maturity: "2029-05-20",
        coupon: 0.0517,
        frequency: 2,
        firstCall: "2026-10-20",
        notice: "30D",
      };
      expectBumps(model, { ...bond, spread }, 3e-4, { duration: 1e-3, convexity: 0.006 });
    },
  );

  long("has the convexity of bumped values with calls and puts on any day, and no notice", () => {
    const model = createModel({ r0: 0.0335, kappa: 0.006, theta: 0.333, sigma: 0.0282, shift: -0.3 });
    const rights = { firstCall: "2026-07-16", callPrice: 1.0148, firstPut: "2026-06-28", putPrice: 0.9507 };
    const bond = { ...DAILY, ...rights, maturity: "2028-09-18", coupon: 0.0435, frequency: 4 };
    expectBumps(model, bond, 5e-4, { duration: 1e-3, convexity: 0.01 });
  });

  it.each([
    ["the explicit grid", FITTED],
    ["the implicit one", { ...BASE, sigma: steps([0, 2, 3], [0.1, 0, 0.1]) }],
  ])("does not loosen with the tolerance, on %s", (_, spec) => {
    const bond = { ...CALLABLE, maturity: 5, firstPut: 2, putPrice: 0.98 };
    const [usual, loose] = [undefined, 1e-3].map((tolerance) =>
      valueTrade(createModel(spec), bond, { risk: true, tolerance }),
    );
    expectRelative(loose.convexity * loose.value, usual.convexity * usual.value, 1e-9);
  });
});
