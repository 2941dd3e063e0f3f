import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, it } from "vitest";
import { example, workspace } from "../cli/run.js";
import { long } from "../long.js";
import { BASE, expectNear } from "../support.js";
import { describePage, expectSameRows, open } from "./browser.js";
import { startUi } from "./server.js";

describePage("the Curves and Series tabs", () => {
  it("show the command's rates in percent, by tenor", async () => {
    const { page } = await open(await startUi(example("smooth.json")));
    const lines = page.getByRole("region", { name: "Table of prices" }).getByRole("row");
    await lines.first().waitFor();
    const [header, first] = await Promise.all([0, 1].map((n) => lines.nth(n).locator("th, td").allTextContents()));
    const [{ price, zeroRate }] = workspace().rows("price", example("smooth.json"));
    expect(header.slice(0, 3).map((text) => text.trim())).toEqual(["Maturity", "Price", "Zero rate (%)"]);
    expect(first.slice(0, 3)).toEqual(["3M", price.toFixed(8), (100 * zeroRate).toFixed(4)]);
  });

  long.each([
    ["hover", 1300],
    ["tap", 360],
  ])("show the values at a %s", async (action, width) => {
    const { page } = await open(await startUi(example("factors.json")), width, { hasTouch: action === "tap" });
    const tick = page.getByRole("img", { name: "Zero and forward curves" }).getByText("10", { exact: true });
    await tick.scrollIntoViewIfNeeded();
    const box = await tick.boundingBox();
    const place = [box.x + box.width / 2, box.y - 40];
    await (action === "tap" ? page.touchscreen.tap(...place) : page.mouse.move(...place));
    const [maturity, ...rates] = (await page.getByRole("tooltip").innerText()).match(/\d[\d.]*/g).map(Number);
    expectNear(maturity, 10, 0.2);
    const [{ zeroRate, forwardRate }] = workspace().rows("price", example("factors.json"), "--maturities", maturity);
    expectNear(rates[0], 100 * zeroRate, 1e-3);
    expectNear(rates[1], 100 * forwardRate, 1e-3);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    await page.getByRole("heading", { name: "ecir" })[action]();
    await page.getByRole("tooltip").waitFor({ state: "detached" });
  });

  long("take edits while a stiff model is worked on, and end its worker", async () => {
    const { page, field, sees, rows } = await open(await startUi());
    await rows();
    const ended = Promise.race(page.workers().map((worker) => worker.waitForEvent("close")));
    await field("Mean reversion κ").fill("20000");
    await sees("Working…");
    await field("Example").selectOption("Constant coefficients");
    await ended;
    expectSameRows(await rows(), workspace({ "m.json": BASE }).rows("price", "m.json"));
  });

  long("multiply the series of several factors", async () => {
    const path = example("factors.json");
    const { field, click, sees, rows } = await open(await startUi(path));
    await click("Series", "tab");
    await field("Time t (years)").fill("2");
    await field("Factors at t").fill("1%");
    await sees(/each of the 2 factors/);
    await field("Factors at t").fill("1%, 5%");
    const [{ price }] = workspace().rows("price", path, "--at", 2, "--maturities", 10, "--state", "1%,5%");
    const last = (await rows()).at(-1);
    expectNear(last.price, price, 1e-12);
    expectNear(last.resummedPrice, price, 1e-13);

    await field("Series of").selectOption("Factor 2");
    const { kappa, theta, sigma } = JSON.parse(readFileSync(path, "utf8")).factors[1];
    const command = workspace({ "m.json": { r0: 0.05, kappa, theta, sigma } });
    expectSameRows(await rows(), command.rows("series", "m.json", "--at", 2, "--maturity", 10));
  });

  long("multiply them by a fitted shift", async () => {
    const path = resolve("test/released/models/fitted.json");
    const { click, sees, rows } = await open(await startUi(path));
    await click("Add a factor");
    await click("Series", "tab");
    await sees(/product of these parts/);
    expectNear(
      (await rows()).at(-1).resummedPrice,
      workspace().rows("price", path, "--maturities", 10)[0].price,
      1e-12,
    );
  });
});
