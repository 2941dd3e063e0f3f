import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bondPrice, createCredit, createModel, fitCredit, valueTrade } from "../../src/index.js";
import { formatCredit, readCredit, readHistory, readModel } from "../../src/io/index.js";
import { issuerOf } from "../../src/model/credit.js";
import { cdsBlackVolatility } from "../../src/pricing/credit/option.js";
import { survivalOf } from "../../src/pricing/credit/survival.js";
import { marketOf } from "../../src/pricing/market.js";
import { forwardContract } from "../../src/trades/credit/forward-contract.js";
import { FLAGS, workspace } from "../cli/run.js";
import { long } from "../long.js";
import { BASE, between, expectNear, expectRelative, failure } from "../support.js";

const RATES = createModel({ ...BASE, date: "2025-09-26" });
const curve = (issuer, spreads, recovery = 0.4) =>
  Object.entries(spreads).map(([maturity, parSpread]) => ({ issuer, maturity, parSpread, recovery }));
const ACME = curve("ACME", { "1Y": 0.004, "3Y": 0.007, "5Y": 0.01, "10Y": 0.013 });
const BOLT = curve("BOLT", { "1Y": 0.061, "3Y": 0.054, "5Y": 0.049 }, 0.25);
const DISTRESSED = curve("D", { "6M": 0.1214, "1Y": 0.1769, "2Y": 0.2471, "3Y": 0.27 }, 0.6);
const ARBITRAGE = curve("BAD", { "1Y": 0.09, "3Y": 0.01 });
const swap = (credit, issuer, maturity, terms = {}) =>
  valueTrade(RATES, { type: "cds", right: "buyer", issuer, maturity, coupon: 0.01, ...terms }, { credit });
/** x alone, which the series then prices. */
const unshifted = (intensity) => createModel({ ...intensity, r0: intensity.shift.x0, shift: 0 });
const said = ({ diagnostics = [] }) => diagnostics.map(({ message }) => message).join("\n");

describe("fitCredit", () => {
  it("returns par spreads through valueTrade, with no false warning above an intensity of 1", async () => {
    const quotes = [...ACME, ...BOLT, ...DISTRESSED];
    const fit = fitCredit(RATES, { quotes });
    const credit = await readCredit(formatCredit(fit.credit));
    expect(fit.warnings).toEqual([]);
    expect(fit.rows.at(-1).intensity).toBeGreaterThan(1);
    quotes.forEach(({ issuer, maturity, parSpread }, n) => {
      const valued = swap(credit, issuer, maturity);
      expectNear(valued.parSpread, parSpread, 1e-11);
      expect(valued.warnings).toEqual([]);
      const survival = bondPrice(credit.issuers[issuer].intensity, { maturity: fit.rows[n].maturity }).price;
      expectNear(fit.rows[n].survival, survival, 1e-13);
    });
  });

  it("returns upfronts and quoted spreads", () => {
    const quotes = [
      { maturity: "2Y", upfront: -0.02, coupon: 0.05 },
      { maturity: "2030-12-20", quotedSpread: 0.06, coupon: 0.05 },
    ];
    const fit = fitCredit(RATES, { quotes });
    expect(said(fit)).toMatch(/recovery of "issuer" is taken as 40%/);
    expectNear(swap(fit.credit, "issuer", "2Y", { coupon: 0.05 }).upfront, -0.02, 1e-11);
    const quoted = swap(fit.credit, "issuer", "2030-12-20", { coupon: 0.05, quotedSpread: 0.06 });
    expectNear(quoted.upfront, quoted.marketUpfront, 1e-11);
    for (const { missBp } of fit.rows) expectNear(missBp, 0, 1e-8);
  });

  long("keeps x's forward under the market's at all times", () => {
    const moves = fc.array(between(0.9, 1.5), { minLength: 3, maxLength: 3 });
    const property = fc.property(
      between(-8, -3),
      moves,
      between(0, 2),
      between(0, 1),
      (level, [a, b, c], kappa, sigma) => {
        const s = Math.exp(level);
        const quotes = curve("A", { "6M": s, "2Y": s * a, "5Y": s * a * b, "10Y": s * a * b * Math.sqrt(c) });
        const { intensity } = fitCredit(RATES, { quotes }, { kappa, sigma }).credit.issuers.A;
        const [x, market] = [survivalOf(unshifted(intensity)), survivalOf(intensity)];
        const edges = (intensity.theta ?? intensity.drift).times.slice(1).flatMap((t) => [t - 1e-7, t + 1e-7]);
        for (const t of [...edges, ...Array.from({ length: 150 }, (_, n) => 60 * ((n + 1) / 150) ** 2)])
          expect(x.intensity(t)).toBeLessThanOrEqual(market.intensity(t));
        expect(intensity.warnings).toEqual([]);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  it("keeps most of the intensity in x", () => {
    const { issuers } = fitCredit(RATES, { quotes: [...ACME, ...BOLT, ...DISTRESSED] }).credit;
    for (const { intensity } of Object.values(issuers)) {
      const [x, whole] = [unshifted(intensity), intensity].map((model) => bondPrice(model, { maturity: 3 }).zeroRate);
      expect(x / whole).toBeGreaterThan(0.8);
    }
  });

  it("refuses what no intensity gives, and can go on", () => {
    const quotes = [...ARBITRAGE, ...ACME];
    expect(failure(() => fitCredit(RATES, { quotes })).message).toMatch(/"BAD": 3Y: .* negative intensity after 1Y/);
    const fit = fitCredit(RATES, { quotes }, { keepGoing: true });
    expect(Object.keys(fit.credit.issuers)).toEqual(["ACME"]);
    expect(fit.warnings).toEqual([expect.stringMatching(/"BAD".*left out/)]);
    const refusal = (...given) => failure(() => fitCredit(RATES, { quotes: given })).message;
    expect(refusal({ maturity: 5, upfront: 0.7, coupon: 0.05 })).toMatch(/certain default/);
    expect(refusal({ maturity: 5, upfront: 0.1 })).toMatch(/needs the swap's coupon/);
    expect(refusal(ACME[0], { ...ACME[0], parSpread: 0.005 })).toMatch(/quoted twice/);
    expect(refusal(ACME[0], { ...ACME[1], recovery: 0.3 })).toMatch(/two recoveries/);
  });

  it("remembers defaults, and scales a spread's sigma to the intensity", () => {
    const fitted = (options) => fitCredit(RATES, { quotes: ACME }, options);
    const intensity = (options) => fitted(options).credit.issuers.ACME.intensity;
    expect(intensity({}).defaults).toEqual({ kappa: 0.3, sigma: 0.13 });
    expect(intensity({ sigma: 0.1 }).defaults).toEqual({ kappa: 0.3 });
    const base = { r0: 0.01, kappa: 0.5, theta: 0.01, sigma: 0.06 };
    expect(intensity({ base })).toMatchObject({ kappa: 0.5, sigma: 0.06 / Math.sqrt(0.6) });
    expect(fitted({ base }).warnings).toEqual([]);
    expect(fitted({ base: { ...base, r0: 1 } }).warnings).toEqual([expect.stringMatching(/check the unit/)]);
  });

  long("finds the kappa and sigma that made some volatilities", () => {
    const [rates, quotes] = [createModel(BASE), ACME];
    const truth = fitCredit(rates, { quotes }, { kappa: 0.5, sigma: 0.11 }).credit.issuers.ACME;
    const volatilities = [0.5, 2].map((expiry) => {
      const volatility = cdsBlackVolatility(marketOf(rates), truth, forwardContract(expiry, 4, undefined));
      return { issuer: "ACME", expiry, maturity: 4, volatility };
    });
    const { intensity } = fitCredit(rates, { quotes }, { volatilities }).credit.issuers.ACME;
    expectRelative(intensity.kappa, 0.5, 1e-4);
    expectRelative(intensity.sigma, 0.11, 1e-4);
    expect(intensity.defaults).toBeUndefined();
  });
});

describe("a credit file", () => {
  const issuer = { recovery: 0.4, intensity: BASE };

  it("takes any name, and names a missing issuer", async () => {
    const credit = await readCredit(`{"issuers": {"__proto__": ${JSON.stringify(issuer)}}}`);
    expect(issuerOf(await readCredit(formatCredit(credit)), "__proto__").recovery).toBe(0.4);
    expect(failure(() => issuerOf(credit, "constructor")).message).toMatch(/"constructor" is not in the credit file/);
  });

  it("warns of an intensity that can go negative", () => {
    for (const shift of [-0.001, "0.01 - 0.001*t", { forwards: 0.03, x0: 0.02 }]) {
      const { issuers } = createCredit({ issuers: { A: { ...issuer, intensity: { ...BASE, shift } } } });
      expect(issuers.A.intensity.warnings).toEqual([expect.stringMatching(/can go negative/)]);
    }
  });

  it("is not taken for a model, nor a model for it", async () => {
    await expect(readModel(JSON.stringify({ issuers: { A: issuer } }))).rejects.toThrow(/got a credit file/);
    await expect(readCredit(JSON.stringify(BASE))).rejects.toThrow(/expected a credit file.*got a model/);
    expect(failure(() => createCredit({ issuers: { A: { ...issuer, recovery: 40 } } })).message).toMatch(
      /"A": recovery/,
    );
  });

  long("gives price and simulate one issuer", () => {
    const { rows, refuses } = workspace({
      "one.json": { issuers: { A: issuer } },
      "two.json": { issuers: { A: issuer, B: issuer } },
    });
    const { price } = bondPrice(createModel(BASE), { maturity: 5 });
    expectNear(rows("price", "one.json", "--maturities", 5)[0].price, price, 1e-15);
    expectNear(
      rows("simulate", "two.json", "--issuer", "B", "--horizon", 5, "--paths", 100).at(-1).bondPrice,
      price,
      1e-14,
    );
    refuses(["price", "two.json"], /--issuer: "A", "B"/);
    refuses(["price", ...FLAGS, "--issuer", "A"], /needs a credit file/);
  });
});

it("reads a history of spreads in which a ticker is T", async () => {
  const lines = Array.from({ length: 60 }, (_, n) => `${1960 + n}-01-15,${70 + (n % 5)}.5,${80 + (n % 7)}.25`);
  const history = await readHistory(`Date,JPM,T\n${lines.join("\n")}`, { series: "T", unit: "bp" });
  expect(history.rates.slice(0, 2)).toEqual([0.008025, 0.008125]);
});
