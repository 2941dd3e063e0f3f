import { describe, expect, it } from "vitest";
import {
  bondPrice,
  checkScenarios,
  createModel,
  discountCurve,
  dysonSeries,
  laplaceTransform,
  monteCarloPrice,
  simulate,
  simulatePaths,
} from "../src/index.js";
import { priceBondFile } from "../src/io/index.js";

const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
const nearZero = createModel({ r0: 0.001, kappa: 0.1, theta: 0.01, sigma: 0.3 });

async function heard(call) {
  const warnings = [];
  await call((warning) => warnings.push(warning));
  return warnings;
}

const fileWarnings = (own, text, options) =>
  heard(async (onWarning) => {
    for await (const _ of priceBondFile(own, text, { ...options, onWarning }));
  });

const PATHS = {
  simulate: (own, options) => simulate(own, options).warnings,
  checkScenarios: (own, options) => checkScenarios(own, options).warnings,
  simulatePaths: (own, options) => heard((onWarning) => simulatePaths(own, { ...options, onWarning })),
};

const FROM_A_STATE = {
  bondPrice: (state) => heard((onWarning) => bondPrice(model, { maturity: 1, ...state, onWarning })),
  discountCurve: (state) => heard((onWarning) => discountCurve(model, { horizon: 1, ...state, onWarning })),
  laplaceTransform: (state) => heard((onWarning) => laplaceTransform(model, { maturity: 1, ...state, onWarning })),
  dysonSeries: (state) => dysonSeries(model, { maturity: 1, ...state }).warnings,
  monteCarloPrice: (state) => monteCarloPrice(model, { maturity: 1, paths: 100, ...state }).warnings,
  simulate: (state) => simulate(model, { horizon: 1, paths: 100, ...state }).warnings,
  priceBondFile: (state) => fileWarnings(model, "maturity\n1\n2", state),
};

describe("the library gives the command's warnings", () => {
  it.each(Object.entries(PATHS))("%s doubts long steps near 0, and not monthly ones", async (_, warningsOf) => {
    const aboutSteps = async (steps) =>
      (await warningsOf(nearZero, { horizon: 5, steps, paths: 50 })).filter((text) => text.includes("too long"));
    expect(await aboutSteps(5)).toHaveLength(1);
    expect(await aboutSteps(60)).toEqual([]);
  });

  it.each(Object.entries(PATHS))("%s doubts a real-world level in percent", async (_, warningsOf) => {
    const options = { horizon: 1, paths: 50, measure: "real-world", realWorldKappa: 0.2, realWorldTheta: 4 };
    expect(await warningsOf(model, options)).toContainEqual(expect.stringMatching(/realWorldTheta.*400%/));
  });

  it("simulatePaths doubts a yield floor in percent", async () => {
    const realWorld = { measure: "real-world", realWorldKappa: 0.2, realWorldTheta: 0.04 };
    const options = { horizon: 1, ...realWorld, tenors: [1], yieldFloor: { threshold: 0.4, fraction: 0.2 } };
    expect(await PATHS.simulatePaths(model, options)).toEqual([expect.stringMatching(/yieldFloor.*40%/)]);
  });

  it.each(Object.entries(FROM_A_STATE))("%s doubts a rate in percent, once", async (_, warningsOf) => {
    const inPercent = async (state) => (await warningsOf(state)).filter((text) => text.includes("means 350%"));
    expect(await inPercent({ rate: 3.5 })).toHaveLength(1);
    expect(await inPercent({ state: [3.5] })).toHaveLength(1);
    expect(await warningsOf({ rate: 0.035 })).toEqual([]);
  });

  it("says that a price underflows", async () => {
    const high = createModel({ r0: 0.9, kappa: 0.3, theta: 0.9, sigma: 0.1 });
    const tooSmall = [expect.stringContaining("too small for a double")];
    expect(await heard((onWarning) => bondPrice(high, { maturity: 1000, onWarning }))).toEqual(tooSmall);
    expect(await fileWarnings(high, "maturity\n1000\n1001")).toEqual(tooSmall);
  });
});
