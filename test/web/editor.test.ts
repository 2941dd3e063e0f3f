import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { example, workspace } from "../cli/run.js";
import { long } from "../long.js";
import { BASE } from "../support.js";
import { describePage, expectSameRows, open } from "./browser.js";
import { startUi } from "./server.js";

const FACTORS = JSON.parse(readFileSync(example("factors.json"), "utf8"));
const pricesOf = (model) => workspace({ "m.json": model }).rows("price", "m.json");
const linkTo = (address, model) => `${address}#model=${Buffer.from(JSON.stringify(model)).toString("base64url")}`;

describePage("the page's model", () => {
  long("opens, edits and saves several factors", async () => {
    const { page, field, click, saved, sees, rows } = await open(await startUi(example("factors.json")));
    const inFactor = (n, label) => page.getByRole("region", { name: `Factor ${n}` }).getByLabel(label, { exact: true });
    const model = async () => JSON.parse(await saved("Save model"));
    expectSameRows(await rows(), pricesOf(FACTORS));
    await field("Date of time 0").fill("2026-01-02");
    expect(await model()).toEqual({ ...FACTORS, date: "2026-01-02" });

    await click("Add a factor");
    await inFactor(3, "Level θ").fill("0.01 - 0.01*t");
    await sees(/drift must not be negative/);
    expect(await inFactor(3, "Level θ").getAttribute("aria-invalid")).toBe("true");
    await inFactor(3, "Level θ").fill("2%");
    await inFactor(3, "Real-world parameters").check();
    await inFactor(3, "Real-world κ").fill("1.5");
    await click("Remove factor 1");
    const added = { x0: 0.01, kappa: 2, theta: 0.02, sigma: 0.1, realWorld: { kappa: 1.5, theta: 0.02 } };
    const expected = { ...FACTORS, date: "2026-01-02", factors: [FACTORS.factors[1], added] };
    expect(await model()).toEqual(expected);
    expectSameRows(await rows(), pricesOf(expected));

    await click("Remove factor 2");
    await field("Real-world parameters").uncheck();
    expect(await model()).toMatchObject({ version: 1, r0: 0.01, kappa: 0.5, shift: -0.02 });
  });

  long("survives a reload, even behind an example", async () => {
    const { page, field, sees, rows } = await open(await startUi(example("factors.json")));
    await field("Shift φ").fill("-1%");
    await field("Description").fill("Mine");
    await page.reload();
    await sees(/from before the reload/);
    expectSameRows(await rows(), pricesOf({ ...FACTORS, shift: -0.01 }));

    await field("Example").selectOption("Two factors, with real-world parameters");
    await sees("Short rate r₀ = 3%");
    await page.reload();
    expect(await field("Example").inputValue()).toBe("Two factors, with real-world parameters");
    await field("Example").selectOption("Your own model");
    expect(await field("Description").inputValue()).toBe("Mine");
    await field("Example").selectOption("The model given to ecir ui");
    expectSameRows(await rows(), pricesOf(FACTORS));
  });

  long("gives way to another model of ecir ui at the same address", async () => {
    const { page, field } = await open(await startUi(example("factors.json")));
    await field("Shift φ").fill("-1%");
    await page.route("**/model.json", (route) => route.fulfill({ json: { ...BASE, description: "Another" } }));
    await page.reload();
    expect(await field("Description").inputValue()).toBe("Another");
  });

  long("travels in a link, which wins over ecir ui's and is only text", async () => {
    const address = await startUi(example("steps.json"));
    const { page, field, click, saved, sees, rows } = await open(address);
    const model = { ...FACTORS, description: "<img src=x>" };
    await page.goto(linkTo(address, model));
    await sees(/the link's model/);
    await click("Copy link");
    const link = await field("Link").inputValue();
    await field("Shift φ").fill("0");
    await page.goto("about:blank");
    await page.goto(link);
    expect(JSON.parse(await saved("Save model"))).toEqual(model);
    expectSameRows(await rows(), pricesOf(model));

    await field("Shift φ").fill("1%");
    await page.reload();
    expect(await field("Shift φ").inputValue()).toBe("0.01");
    await page.goto(link.slice(0, -9));
    await sees(/cut short/);
    await page.goto(linkTo(address, { ...BASE, "<img src=x>": 1 }));
    await sees(/unknown key "<img src=x>"/);
    expect([await page.locator("img").count(), await field("Shift φ").inputValue()]).toEqual([0, "0.01"]);
  });
});
