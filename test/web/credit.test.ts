import { expect } from "vitest";
import { example, workspace } from "../cli/run.js";
import { long } from "../long.js";
import { describePage, expectSameRows, open } from "./browser.js";
import { startUi } from "./server.js";

describePage("the Credit tab", () => {
  long("opens on the command's fit, and hands its issuers to the Value tab", async () => {
    const model = example("smooth.json");
    const { page, click, field, rows, saved, sees } = await open(await startUi(model), 360);
    const command = workspace();
    await click("Credit", "tab");
    expectSameRows(await rows(), command.rows("credit", model, example("cds-quotes.csv"), "--out", "c.json"), 1e-9);
    expect(Object.keys(JSON.parse(await saved("Save credit file")).issuers)).toEqual(["ACME", "BOLT", "CRUX"]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

    await click("Value trades with this credit");
    await sees("Par spread");
    const [swap] = await rows();
    expect(swap).toMatchObject({ id: "ACME-CDS", parSpread: expect.closeTo(0.0088, 9) });

    await click("Type one trade");
    await field("Type").selectOption("cds");
    await sees("Quoted spread (bp)");
    expect(await rows()).toMatchObject([{ id: "cds", quotedSpread: expect.closeTo(0.0088, 9) }]);
  });
});
