import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join, resolve } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import writeXlsx from "write-excel-file/node";
import { example, workspace } from "../cli/run.js";
import { long } from "../long.js";
import { BASE, SMOOTH, steps } from "../support.js";
import { describePage, expectSameRows, open } from "./browser.js";
import { startUi } from "./server.js";

describePage("the page", () => {
  it("follows edits, shows errors beside the field, and saves what the command reads", async () => {
    const { field, saved, sees, rows } = await open(await startUi(example("smooth.json")));
    expectSameRows(await rows(), workspace().rows("price", example("smooth.json")));

    await field("Level θ").fill("0.04 - 0.01*t");
    await sees(/drift must not be negative/);
    expect(await field("Level θ").getAttribute("aria-invalid")).toBe("true");
    await field("Level θ").fill("4%");
    await field("Mean reversion κ").fill("0.3");
    await field("Form of Volatility σ").selectOption("step");
    await field("Volatility σ").fill("0 0.1\n6M, 0.2");
    const model = JSON.parse(await saved("Save model"));
    expect(model).toEqual({ version: 1, description: SMOOTH.description, ...BASE, sigma: steps([0, 0.5], [0.1, 0.2]) });
    expectSameRows(await rows(), workspace({ "m.json": model }).rows("price", "m.json"));
    expect(await saved("Save CSV")).toMatch(/^maturity,price,zeroRate/);
  });

  long("keeps the model through a change of the level's form, and a look at an example", async () => {
    const { field, rows } = await open(await startUi());
    await field("Short rate r₀").fill("2%");
    const before = await rows();
    for (const form of ["dimension", "drift", "theta"]) {
      await field("Level given as").selectOption(form);
      expectSameRows(await rows(), before);
    }
    await field("Example").selectOption("Constant coefficients");
    await field("Example").selectOption("Your own model");
    expectSameRows(await rows(), before);
  });

  long("fits a dropped curve on a chosen date, and shows the file's name as text", async () => {
    const text = "Par yields\ndate,6M,2Y,10Y\n2024-01-02,5.2,4.3,3.9\n2024-01-03,5.3,4.4,4";
    const { page, field, click, saved, sees, rows } = await open(await startUi(example("steps.json")));
    await click("Fit", "tab");
    const dataTransfer = await page.evaluateHandle((content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], "<img src=x>.csv"));
      return transfer;
    }, text);
    await page.getByRole("region", { name: "File" }).first().dispatchEvent("drop", { dataTransfer });
    await sees("<img src=x>.csv");
    await field("Date").fill("2024-01-02");
    await sees("Curve of 2024-01-02");
    await click("Use this model");

    const command = workspace({ "c.csv": text, "page.json": await saved("Save model") });
    expectSameRows(
      await rows(),
      command.rows("fit", "c.csv", "--date", "2024-01-02", "--model", example("steps.json"), "--out", "m.json"),
    );
    expectSameRows(command.rows("price", "page.json"), command.rows("price", "m.json"), 1e-9);
  });

  long("reads a workbook, and asks for what it leaves open", async () => {
    const buffer = await writeXlsx([
      ["maturity", "rate"],
      [1, 4],
      [5, 4.5],
    ]).toBuffer();
    const { page, field, click, sees, rows } = await open(await startUi());
    await click("Fit", "tab");
    await page
      .locator('input[aria-label="Choose a curve file"]')
      .setInputFiles({ name: "c.xlsx", mimeType: "application/zip", buffer });
    await sees(/give “Quote type”/);
    await field("Quote type").selectOption("zero");
    expect((await rows()).map((row) => row.quote)).toEqual([0.04, 0.045]);
  });

  long("shows the series order by order", async () => {
    const { page, click, sees, rows } = await open(await startUi());
    await click("Series", "tab");
    await click("A 30-year bond that diverges");
    await sees(/diverges for this bond/);
    await click("The paper: σ = exp(-t)");
    await page.getByRole("slider").press("ArrowLeft");
    await sees(/converges to it/);
    const model = { r0: 0.5, ou: { k: 0, sigma: "exp(-t)", dimension: 1 } };
    expectSameRows(
      await rows(),
      workspace({ "m.json": model }).rows("series", "m.json", "--at", 0.8, "--maturity", 1, "--order", 9),
    );
  });

  long("opens the series of a fitted model", async () => {
    const command = workspace({ "m.json": JSON.parse(readFileSync("test/released/models/fitted.json", "utf8")) });
    const { click, sees, rows } = await open(await startUi(resolve("test/released/models/fitted.json")));
    await click("Series", "tab");
    await sees(/converges to it/);
    expectSameRows(await rows(), command.rows("series", "m.json", "--maturity", 10));
  });

  long("works from a folder on a static host, by keyboard and at phone width", async () => {
    const types = { ".js": "text/javascript", ".css": "text/css", "": "text/html" };
    const host = createServer(({ url }, response) => {
      const content = readFileSync(join("dist/web", url.replace("/tools/", "") || "index.html"));
      response.writeHead(200, { "Content-Type": types[extname(url)] }).end(content);
    }).listen(0, "127.0.0.1");
    onTestFinished(() => host.close().closeAllConnections());
    await once(host, "listening");
    const { page, sees } = await open(`http://127.0.0.1:${host.address().port}/tools/`, 360);
    await sees("Zero rate");
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    for (const name of ["Fit", "Estimate", "Series", "Simulate", "Credit", "Value"]) {
      await page.keyboard.press("ArrowRight");
      await page.getByRole("tab", { name, selected: true }).waitFor();
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    }
    await sees("DV01 by key rate");
  });
});
