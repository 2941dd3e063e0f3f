import { expect, it } from "vitest";
import { figure, ON_PANEL } from "../../src/charts/figure.js";
import { readingAt } from "../../src/web/pointer.js";
import { long } from "../long.js";
import { describePage, open } from "./browser.js";
import { startUi } from "./server.js";

it("reads a short maturity under the pointer as a tenor", () => {
  const times = [1 / 12, 0.3, 2];
  const series = [{ name: "Quotes", style: "dots", points: times.map((time) => [time, time]) }];
  const panels = [];
  figure([{ title: "", xLabel: "Maturity (years)", yLabel: "", series }], { [ON_PANEL]: (one) => panels.push(one) });
  const [{ left, top, x, y }] = panels;
  const headings = times.map((time) => readingAt(panels, left + x.apply(time), top + y.apply(time)).heading);
  expect(headings).toEqual(["Maturity: 1M", "Maturity (years): 0.3", "Maturity (years): 2"]);
});

describePage("the heat map", () => {
  long("shows the table's miss under a finger", async () => {
    const { page, click, sees } = await open(await startUi(), 360, { hasTouch: true });
    await click("Fit", "tab");
    await sees("semiannual coupons, 1M to 30Y.");
    await click("Use the example volatilities");
    await page.locator("[data-reading]").first().tap();
    const row = page.getByRole("region", { name: "Table of volatilities" }).getByRole("row").nth(1);
    const [expiry, tenor, , , miss] = await row.getByRole("cell").allTextContents();
    const expected = `Expiry ${expiry}, tenor ${tenor}: ${miss.replace("-", "−")} bp`;
    expect(await page.getByRole("tooltip").innerText()).toBe(expected);
  });
});
