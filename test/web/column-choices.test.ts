import { expect } from "vitest";
import { example, workspace } from "../cli/run.js";
import { long } from "../long.js";
import { describePage, expectSameRows, open } from "./browser.js";
import { startUi } from "./server.js";

describePage("the page's choice of columns", () => {
  long("mends a refused file, and saves choices that the command reads", async () => {
    const text = "id,<b>Zins,Ende,Frequency\nA,0.05,5,2";
    const { page, field, click, saved, sees, rows } = await open(await startUi(example("smooth.json")));
    await click("Value", "tab");
    await page
      .locator('input[aria-label="Choose a file of trades"]')
      .setInputFiles({ name: "b.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
    await sees(/which field with “Columns”/);
    await field("<b>Zins").selectOption("coupon");
    expect(await field("Frequency").locator("option:checked").textContent()).toBe("as frequency");
    await field("Unit of <b>Zins").selectOption("%");
    await field("Ende").selectOption("maturity");
    await field("Key rates").fill("");

    const command = workspace({ "b.csv": text, "m.txt": await saved("Save these choices") });
    const flags = ["--map", "m.txt", "--risk", "--total"];
    expectSameRows(await rows(), command.rows("value", example("smooth.json"), "b.csv", ...flags), 1e-9);
  });
});
