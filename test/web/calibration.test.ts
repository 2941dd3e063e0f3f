import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { example, workspace } from "../cli/run.js";
import { long } from "../long.js";
import { describeWithData, marketFile } from "../market-data.js";
import { expectNear } from "../support.js";
import { describePage, expectSameRows, open } from "./browser.js";
import { startUi } from "./server.js";

/** A search stops within its own tolerance, and engines that round differently stop it at different points. */
const SEARCH = 1e-5;
const EXAMPLE_FIT = ["fit", example("treasury.csv"), "--volatilities", example("volatilities.csv")];

/**
 * Estimates of factors agree to a hundredth of a standard error, and misses to 0.01 bp. The errors themselves come from
 * differences along axes that rounding can turn, so they agree only to `errorShare` of their size.
 */
function expectSameFactors(actual, expected, errorShare) {
  expect(actual.map((row) => row.parameter)).toEqual(expected.map((row) => row.parameter));
  for (const [n, { parameter, value, standardError }] of expected.entries()) {
    // The search moves the shift against the factors' levels, so it is as sure as the least sure of them.
    const levelErrors = expected.filter((row) => /^x\d/.test(row.parameter)).map((row) => row.standardError);
    const error = parameter === "shift" ? Math.max(...levelErrors) : standardError;
    expectNear(actual[n].value, value, parameter.startsWith("rmseBp") ? 0.01 : error / 100, parameter);
    if (standardError !== null)
      expectNear(actual[n].standardError, standardError, errorShare * standardError, parameter);
  }
}

async function openTab(tab, ...args) {
  const view = await open(await startUi(...args));
  await view.click(tab, "tab");
  const choose = (label, name, content) =>
    view.page
      .locator(`input[aria-label="${label}"]`)
      .setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(content) });
  const table = (name) => view.page.getByRole("region", { name: `Table of ${name}` }).innerText();
  /** Takes the result, and checks that it prices as the model that the command saves. */
  const expectSameModel = async (job, files = {}) => {
    await view.click("Use this model");
    await view.sees("This is now the page's model.");
    const command = workspace({ ...files, "page.json": await view.saved("Save model") });
    expectSameRows(await view.rows(), command.rows(...job, "--out", "command.json"), SEARCH);
    expectSameRows(command.rows("price", "page.json"), command.rows("price", "command.json"), SEARCH);
  };
  return { ...view, choose, table, expectSameModel };
}

describePage("the page's Fit tab", () => {
  it("opens on a fitted example, and leaves the model alone until asked", async () => {
    const { saved, sees, table, expectSameModel } = await openTab("Fit", example("smooth.json"));
    await sees("Curve of 2025-09-26");
    expect(await table("fit")).toMatch(/Quote \(%\)[\s\S]*1M\s+4\.2200\s+4\.2200\s+0\.00/);
    expect(JSON.parse(await saved("Save model"))).toMatchObject(
      JSON.parse(readFileSync(example("smooth.json"), "utf8")),
    );
    await expectSameModel(["fit", example("treasury.csv"), "--model", example("smooth.json")]);
  });

  long("does not call a model fitted that it only compares", async () => {
    const { page, field, sees } = await openTab("Fit");
    await field("What to fit").selectOption("none");
    await sees(/Nothing is fitted/);
    expect(await page.getByRole("tabpanel").getByText("Fitted", { exact: true }).count()).toBe(0);
    expect(await page.getByRole("button", { name: "Use this model" }).isDisabled()).toBe(true);
  });

  long("fits volatilities with a fitted or given κ and shift, and with factors", async () => {
    const { field, click, sees, rows, table, expectSameModel } = await openTab("Fit");
    await click("Use the example volatilities");
    await sees("Swaptions: misses in bp");
    await sees(/miss of the 15 volatilities is 0\.46 bp/);
    await sees(/15 of 15 volatilities are missed/);
    expect(await table("volatilities")).toMatch(/Quoted volatility \(bp\)[\s\S]*6M\s+2Y\s+98\.00\s+97\.35/);
    expectSameRows(await rows(), workspace().rows(...EXAMPLE_FIT), SEARCH);

    await field("Given κ").fill("fast");
    await sees(/expected a number/);
    await field("Given κ").fill("0.1");
    await field("Shift target").fill("-2%");
    await expectSameModel([...EXAMPLE_FIT, "--kappa", 0.1, "--shift-target", "-2%"]);

    await field("Factors").selectOption("2");
    await sees(/“Factors” fits each factor's kappa/);
    await field("Given κ").fill("");
    await expectSameModel([...EXAMPLE_FIT, "--factors", 2, "--shift-target", "-2%"]);
  });

  long("fits a smile from several files, and draws it", async () => {
    const { page, sees, table } = await openTab("Fit");
    const grid = (name, rise) => ({
      name,
      mimeType: "text/csv",
      buffer: Buffer.from(`Normal (bp),2Y,10Y\n1Y,${97 + rise},${78 + rise}\n5Y,${90 + rise},${74 + rise}`),
    });
    const files = [grid("atm.csv", 0), grid("minus100.csv", -5), grid("plus100.csv", 5)];
    await page.locator('input[aria-label="Choose a volatility file"]').setInputFiles(files);
    await sees("Smiles at 5Y expiry, by tenor");
    await sees("Swaptions at the money: misses in bp");
    expect(await table("offsets")).toMatch(/100\s+4\s[\s\S]*\s0\s+4\s[\s\S]*100\s+4\s/);
  });

  long("asks what a volatility file leaves open, and offers no model meanwhile", async () => {
    const text = "expiry,2Y,10Y\n1Y,0.30,0.24\n5Y,0.26,0.21";
    const { page, field, sees, choose, expectSameModel } = await openTab("Fit");
    await sees("Curve of 2025-09-26");
    await choose("Choose a volatility file", "v.csv", text);
    await sees(/give “Volatility type”/);
    expect(await page.getByRole("button", { name: "Use this model" }).isDisabled()).toBe(true);
    await field("Volatility type").selectOption("lognormal");
    const job = ["fit", example("treasury.csv"), "--volatilities", "v.csv", "--volatility-type", "lognormal"];
    await expectSameModel(job, { "v.csv": text });
  });

  describeWithData("on publishers' files", () => {
    long("fits a day of the Treasury's file, with volatilities", async () => {
      const file = marketFile("ust_par_2025.csv");
      const { field, click, choose, expectSameModel } = await openTab("Fit");
      await choose("Choose a curve file", "c.csv", file);
      await field("Date").fill("2025-03-03");
      await click("Use the example volatilities");
      const job = ["fit", "c.csv", "--date", "2025-03-03", "--volatilities", example("volatilities.csv")];
      await expectSameModel(job, { "c.csv": file });
    });
  });
});

describePage("the page's Estimate tab", () => {
  long("opens on two factors, which Fit then keeps", async () => {
    const { click, saved, sees, rows, table } = await openTab("Estimate");
    const before = await saved("Save model");
    await sees("Factors, slowest first");
    expect(await table("parameters")).toMatch(/1\s+Level θ \(%\)\s+34\s+25/);
    expect(await table("comparison")).toMatch(/Volatility: history/);
    expect(await table("misses")).toMatch(/3M\s+3\.3[34]/);
    expect(await saved("Save model")).toBe(before);
    const estimated = await rows();
    expectSameFactors(estimated, workspace().rows("estimate", example("curves.csv"), "--factors", 2), 0.03);

    await click("Use this model");
    await sees("This is now the page's model.");
    const base = JSON.parse(await saved("Save model"));
    const at = Object.fromEntries(estimated.map(({ parameter, value }) => [parameter, value]));
    const factors = [1, 2].map((j) => ({
      x0: at[`x${j}`],
      kappa: at[`kappa${j}`],
      theta: at[`theta${j}`],
      sigma: at[`sigma${j}`],
      realWorld: { kappa: at[`realWorldKappa${j}`], theta: at[`realWorldTheta${j}`] },
    }));
    expect(base).toMatchObject({ date: "2023-12-31", shift: at.shift, factors });

    const command = workspace({ "base.json": base });
    await click("Fit", "tab");
    await click("Use the example volatilities");
    await sees("Swaptions: misses in bp");
    expectSameRows(await rows(), command.rows(...EXAMPLE_FIT, "--model", "base.json"), SEARCH);
  });

  long("takes one rate of the curves, between dates and with a shift", async () => {
    const { field, sees, expectSameModel } = await openTab("Estimate");
    await field("History of").selectOption("rate");
    await sees(/pick one with “Series”/);
    await field("Series").fill("3M");
    await field("From").fill("2000-01-01");
    await field("Given shift").fill("-1%");
    await expectSameModel([
      "estimate",
      example("curves.csv"),
      "--series",
      "3M",
      "--from",
      "2000-01-01",
      "--shift",
      "-1%",
    ]);
    await sees("Level θ plus the shift");
  });

  long("points a single curve to the Fit tab", async () => {
    const { choose, sees } = await openTab("Estimate");
    await choose("Choose a history file", "c.csv", readFileSync(example("treasury.csv")));
    await sees(/not a history.*the Fit tab reads/);
  });

  long("cancels, runs again, and drops a run whose inputs have changed", async () => {
    const { page, field, click, sees, rows } = await openTab("Estimate");
    await sees("Factors, slowest first");
    await field("Factors").selectOption("5");
    await click("Cancel");
    expect(await page.getByRole("button", { name: "Use this model" }).isDisabled()).toBe(true);
    await click("Run again");
    await page.getByRole("progressbar").waitFor();
    await field("Factors").selectOption("1");
    expectSameFactors(await rows(), workspace().rows("estimate", example("curves.csv"), "--factors", 1), 0.03);
  });

  describeWithData("on publishers' files", () => {
    long("sees that a FRED download holds one rate", async () => {
      const file = marketFile("DGS3MO_new.csv");
      const { choose, expectSameModel } = await openTab("Estimate");
      await choose("Choose a history file", "h.csv", file);
      await expectSameModel(["estimate", "h.csv"], { "h.csv": file });
    });

    // One year leaves the likelihood nearly flat along some parameters, whose errors are then less sure.
    long("estimates from a year of Treasury curves, and warns of what it leaves open", async () => {
      const file = marketFile("ust_par_2023.csv");
      const { choose, sees, rows } = await openTab("Estimate");
      await choose("Choose a history file", "h.csv", file);
      await sees(/does not determine .*factor 2's real-world kappa/);
      expectSameFactors(await rows(), workspace({ "h.csv": file }).rows("estimate", "h.csv", "--factors", 2), 0.2);
    });
  });
});
