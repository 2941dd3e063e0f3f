import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { isoDate, parseIsoDate } from "../../src/dates/day.js";
import { bondPrice, cashFlows, createCredit, createModel, fitCredit, valueTrade } from "../../src/index.js";
import { valueTradeFile } from "../../src/io/trades/values.js";
import { CdsLegs } from "../../src/pricing/credit/legs.js";
import { survivalOf } from "../../src/pricing/credit/survival.js";
import { marketOf } from "../../src/pricing/market.js";
import { cdsContract } from "../../src/trades/credit/contract.js";

const read = (path) => JSON.parse(readFileSync(path, "utf8"));
const near = (actual, expected, tolerance, label = "") =>
  expect(Math.abs(actual - expected), label).toBeLessThan(tolerance);
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const flat = (rate) => ({ r0: rate, kappa: 0, drift: 0, sigma: 0 });

const rates = { r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1, date: "2025-09-26" };
const model = createModel(rates);
const intensity = { r0: 0.02, kappa: 0.4, theta: 0.03, sigma: 0.12 };
const credit = createCredit({ issuers: { ACME: { recovery: 0.4, intensity } } });
const swap = { type: "cds", right: "buyer", maturity: "5Y", coupon: 0.01, issuer: "ACME" };
const bond = { type: "bond", maturity: 8, coupon: 0.06, frequency: 1, issuer: "ACME" };

describe("a credit default swap", () => {
  it("gives ISDA's grid, and its quoted spreads back", () => {
    const grid = read("test/reference/cds-isda.json");
    const curve = createModel(grid.model);
    for (const { upfront, quotedSpread, ...trade } of grid.cases) {
      near(valueTrade(curve, { ...trade, quotedSpread }).marketUpfront, upfront, 1e-13);
      near(valueTrade(curve, { ...trade, marketUpfront: upfront }).quotedSpread, quotedSpread, 1e-13);
    }
  });

  it("agrees with QuantLib, but for the differences in docs/validation.md", { timeout: 300_000 }, () => {
    const { rateKnots, creditKnots, cases } = read(process.env.ECIR_CDS_CASES ?? "test/reference/cds.json");
    const steps = (days, values) => ({
      ...flat(values[0]),
      shift: { times: days.map((day) => day / 365), values, interpolation: "step" },
    });
    const misses = cases.map((one) => {
      const { date, tenor, coupon, recovery } = one;
      const market = marketOf(createModel(steps(rateKnots, one.rates)));
      const survival = survivalOf(createModel(steps(creditKnots, one.intensities)));
      const ours = cdsContract(tenor, parseIsoDate(date));
      expect(isoDate(ours.maturity.day)).toBe(one.maturity);
      const last = ours.periods.at(-1);
      // On the eve of a coupon date, QuantLib's schedule has the period before as well.
      const isOnly = ours.periods.length === 1 && ours.accrued > 0;
      // QuantLib ends the last period's risk a day before it is paid, and gives an only period no extra day.
      const changed = { ...last, to: (last.paid.day - 1 - parseIsoDate(date)) / 365 };
      if (isOnly) changed.accrual -= 1 / 360;
      const knots = survival.knots(ours.maturity.time + 0.1);
      const legs = new CdsLegs(market, ours, knots);
      const worth = legs.on(survival);
      const theirs = { ...ours, periods: ours.periods.with(-1, changed) };
      const isLastDay = ours.maturity.day === parseIsoDate(date) + 1;
      const { annuity } = new CdsLegs(market, theirs, knots).on(survival);
      const upfront = legs.upfront({ ...worth, annuity }, coupon, recovery);
      return {
        one,
        kind: isLastDay ? "last day" : Math.min(...one.rates) + Math.min(...one.intensities) < 0 ? "series" : "plain",
        protection: Math.abs((1 - recovery) * worth.protection - one.protection),
        premium: Math.abs(coupon * annuity - one.premium),
        upfront: Math.abs(upfront - one.upfront),
      };
    });
    for (const { one, kind, protection, premium, upfront } of misses) {
      const largest = kind === "last day" ? protection : Math.max(protection, premium, upfront);
      near(largest, 0, kind === "series" ? 1e-6 : 1e-12, JSON.stringify(one));
    }
  });

  it.each([0.02, 3, 200])("has the closed form at a flat intensity of %d", (lambda) => {
    const decay = 0.03 + lambda;
    const lived = (t) => Math.exp(-decay * t);
    const accrued = (lambda * (1 - lived(0.25) * (1 + decay / 4))) / decay ** 2;
    const annuity = sum([0, 0.25, 0.5, 0.75].map((t) => lived(t) * (accrued + lived(0.25) / 4)));
    const protection = (0.6 * lambda * (1 - lived(1))) / decay;
    const issuers = { ACME: { recovery: 0.4, intensity: flat(lambda) } };
    const result = valueTrade(createModel(flat(0.03)), { ...swap, maturity: 1 }, { credit: createCredit({ issuers }) });
    near(result.value, protection - 0.01 * annuity, 1e-13);
    near(result.parSpread / (protection / annuity), 1, 1e-11);
    near(result.jumpToDefault, 0.6 - result.value, 1e-15);
  });

  it("has a cash amount that is its value at settlement", () => {
    const seller = { ...swap, right: "seller", notional: 1e6 };
    const { value, cashAmount, accruedPremium } = valueTrade(model, seller, { credit });
    // Interest runs from Monday 22 September to the 27th, and the trade settles on Wednesday 1 October.
    near(accruedPremium, (0.01 * 5) / 360, 1e-18);
    near(cashAmount * bondPrice(model, { maturity: 5 / 365 }).price, value, 1e-8);
  });

  it("has the cs01 of a moved quote", () => {
    const at = (quotedSpread) => valueTrade(model, { ...swap, issuer: undefined, recovery: 0.4, quotedSpread });
    near(at(0.03).cs01, (at(0.03001).value - at(0.02999).value) * 5, 1e-11);
  });

  it("is worth 0 once it has ended, and refuses what it cannot value", () => {
    expect(valueTrade(model, { ...swap, maturity: "2025-09-20" }).value).toBe(0);
    expect(() => valueTrade(model, swap)).toThrow(/issuer: a cds needs/);
    expect(() => valueTrade(model, { ...swap, marketUpfront: 0.9 })).toThrow(/marketUpfront: no intensity/);
    expect(() => valueTrade(model, { ...swap, issuer: "BOLT" }, { credit })).toThrow(/"BOLT" is not in/);
  });
});

describe("debt with an issuer", () => {
  it("recovers on the face outstanding", () => {
    const issuers = { ACME: { recovery: 0.4, intensity: flat(0.05) } };
    const sinking = { ...bond, maturity: 2, redemptions: [{ date: 1, amount: 0.25 }] };
    const [one, two] = [Math.exp(-0.08), Math.exp(-0.16)];
    const expected = 0.31 * one + 0.75 * 1.06 * two + ((0.4 * 0.05) / 0.08) * (1 - one + 0.75 * (one - two));
    near(valueTrade(createModel(flat(0.03)), sinking, { credit: createCredit({ issuers }) }).value, expected, 1e-14);
  });

  it("is unchanged without credit, and has no basis at its own price", () => {
    expect(valueTrade(model, bond)).toEqual(valueTrade(model, { ...bond, issuer: undefined }));
    const note = { type: "floater", start: 0, maturity: 3, frequency: 4, margin: 0.01, issuer: "ACME" };
    const dated = { ...bond, maturity: "2032-03-15", convention: "us-corporate" };
    for (const trade of [note, dated]) {
      const { cleanPrice } = valueTrade(model, trade, { credit });
      expect(cleanPrice).toBeLessThan(valueTrade(model, trade).cleanPrice - 0.02);
      near(valueTrade(model, { ...trade, marketPrice: cleanPrice }, { credit }).zSpread, 0, 1e-11);
    }
  });
});

describe.each([swap, bond])("the risk of a $type", (trade) => {
  it("has the cs01 of a new fit to each moved spread", () => {
    const spreads = { "1Y": 0.008, "3Y": 0.012, "7Y": 0.02 };
    const valued = (tenor, size) => {
      const quotes = Object.entries(spreads).map(([maturity, spread]) => ({
        issuer: "ACME",
        maturity,
        parSpread: spread + (maturity === tenor ? size : 0),
      }));
      return valueTrade(model, trade, { credit: fitCredit(model, { quotes }).credit, risk: true });
    };
    const base = valued("", 0);
    for (const tenor in spreads)
      near(base[`cs01At${tenor}`], (valued(tenor, 1e-5).value - valued(tenor, -1e-5).value) * 5, 1e-10, tenor);
    near(base.cs01At1Y + base.cs01At3Y + base.cs01At7Y, base.cs01, 1e-11);
  });

  it("has the dv01 of a moved curve, and cash flows that add up", () => {
    const at = (shift) => valueTrade(createModel({ ...rates, r0: 0.03 + shift, shift }), trade, { credit, risk: true });
    near(at(0).dv01, (at(-1e-5).value - at(1e-5).value) * 5, 1e-11);
    near(sum(cashFlows(model, trade, { credit }).rows.map((row) => row.presentValue)), at(0).value, 1e-14);
  });
});

describe("a file of credit trades", () => {
  const quoted = { ...swap, issuer: undefined, quotedSpread: 0.015, recovery: 0.4 };

  it.each([
    "type,right,maturity,coupon,quotedSpread,recovery\ncds,buyer,5Y,0.01,0.015,0.4",
    "Product,Buy/Sell,Tenor,Coupon,Quoted Spread,Recovery Rate\nCDS,Buy,5Y,100,150,40",
    "type;right;maturity;coupon (%);quotedSpread (bp);recovery\nCDS;buyer;20.12.2030;1;150;40%",
    '[{"type":"cds","right":"buyer","maturity":"5Y","coupon":"100bp","quotedSpread":"150bp"}]',
  ])("reads %j", async (text) => {
    const { rows, warnings } = await valueTradeFile(model, text);
    expect(warnings).toEqual([]);
    near(rows[0].value, valueTrade(model, quoted).value, 1e-15);
  });

  it("reads an issuer only with credit, and never drops one", async () => {
    const text = "type,maturity,coupon,frequency,Issuer\nbond,8,0.06,1,ACME\nbond,8,0.06,1,ACME";
    expect((await valueTradeFile(model, text)).rows[0].value).toBe(valueTrade(model, bond).value);
    const { rows, diagnostics } = await valueTradeFile(model, text, { credit, total: true });
    expect(rows[2].cs01).toBe(2 * valueTrade(model, bond, { credit }).cs01);
    expect(diagnostics.filter(({ message }) => message.includes("independent"))).toHaveLength(1);
    await expect(valueTradeFile(model, text.replace("ACME", "BOLT"), { credit })).rejects.toThrow(/"BOLT" is not in/);
  });
});
