import { describe, expect, it } from "vitest";
import { bootstrapCurve, fitCurve } from "../../src/index.js";
import { readCurve } from "../../src/io/index.js";
import { otherKindOf } from "../../src/io/market/kinds.js";

const ecbPar = (yields) =>
  readCurve(
    `KEY,TIME_PERIOD,OBS_VALUE\n${yields.map(([months, rate]) => `YC.B.U2.EUR.4F.G_N_A.SV_C_YM.PY_${months}M,2019-01-02,${rate}`).join("\n")}`,
  );

describe("the ECB's par yields", () => {
  it("give back its spot rates", async () => {
    // The ECB's AAA curve of 2019-01-02: months, par yield and spot rate, in percent.
    const published = [
      [3, -0.626838, -0.626993],
      [4, -0.637855],
      [6, -0.656497, -0.656645],
      [9, -0.676621],
      [12, -0.6883, -0.688424],
    ];
    const { rows } = bootstrapCurve(await ecbPar(published));
    // Simple interest misses by 3e-4 and more, and continuous coupons by 1.6e-4.
    for (const i of [0, 2, 4]) expect(Math.abs(100 * rows[i].zeroRate - published[i][2])).toBeLessThan(1e-5);
  });

  it("pay monthly coupons at the short end, unlike those of other curves", async () => {
    const curve = await ecbPar([3, 6, 12, 60].map((months) => [months, 4]));
    const flat = 12 * Math.log1p(0.04 / 12);
    for (const { zeroRate } of bootstrapCurve(curve).rows) expect(zeroRate).toBeCloseTo(flat, 12);
    for (const { fitted } of fitCurve(curve).rows) expect(fitted).toBeCloseTo(0.04, 10);
    expect(bootstrapCurve({ ...curve, shortCoupons: false }).rows[1].discount).toBeCloseTo(1 / 1.02, 12);
    expect(() => bootstrapCurve({ ...curve, shortCoupons: "no" })).toThrow(/shortCoupons/);
  });
});

it.each(["alpha", "alpha_fit", "Speed of convergence"])("skips EIOPA's parameter %s", async (label) => {
  const text = `Main menu,Euro\n,EUR_30_6_2015_SWP_LLP_20_EXT_40_UFR_4.2\nLLP,20\n${label},0.13\nVA,n/a\n1,0.01\n2,0.02`;
  const { date, quotes } = await readCurve(text);
  expect([date, ...quotes.map(({ quote }) => quote)]).toEqual(["2015-06-30", 0.01, 0.02]);
});

it.each(["INM.MG10#.N", "INM.MG10#.NZC", "INM.DG10#.NZZCF"])("knows New Zealand's %s", async (code) => {
  const codes = [2, 5].map((years) => code.replace("#", years));
  const curve = await readCurve(`,2 year,5 year\nUnit,%pa,%pa\nSeries Id,${codes}\n2022-02-28,2,3`);
  expect(curve).toMatchObject({ quoteType: "par", quotes: [{ maturity: 2, quote: 0.02 }, { maturity: 5 }] });
});

it.each([
  ["Overnight Indexed Swap", undefined],
  ["overnight-indexed swaps", undefined],
  ["OvernightIndexedSwap", undefined],
  ["SOFR index swap", undefined],
  ["SONIA-indexed zero rate", undefined],
  ["Swap indexé au jour le jour", undefined],
  ["Brazilian real zero curve", undefined],
  ["Overnight indexed swap forward", "forward rates"],
  ["Inflation-indexed swap", "real rates"],
  ["CPI indexed swap", "real rates"],
  ["Government Indexed Bond", "real rates"],
])("takes %s for %s", (text, kind) => expect(otherKindOf(text)).toBe(kind));
