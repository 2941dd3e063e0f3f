import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { example, workspace } from "../cli/run.js";
import { long } from "../long.js";
import { describePage, expectSameRows, open } from "./browser.js";
import { startUi } from "./server.js";

describePage("the Value tab's exposure", () => {
  long(
    "has the command's profile, with the tab's credit",
    async () => {
      const [model, book] = [example("smooth.json"), example("counterparties.csv")];
      const command = workspace();
      command.rows("credit", model, example("cds-quotes.csv"), "--out", "c.json");
      const flags = ["--date", "2025-09-26", "--credit", "c.json", "--paths", 500];
      const expected = command.rows("exposure", model, book, ...flags);

      const { page, click, field, sees } = await open(await startUi(model));
      await click("Value", "tab");
      const give = (label, file) => page.locator(`input[type="file"][aria-label="${label}"]`).setInputFiles(file);
      await give("Choose a file of trades", book);
      await give("Credit file", command.path("c.json"));
      await field("Valuation date").fill("2025-09-26");
      await field("Paths").fill("500");
      await click("Find the exposure");
      await sees("Each trade's share of CVA");
      const section = page.getByRole("region", { name: "Exposure", exact: true });
      const save = section.getByRole("button", { name: "Save JSON" });
      const [download] = await Promise.all([page.waitForEvent("download"), save.click()]);
      expectSameRows(JSON.parse(readFileSync(await download.path(), "utf8")), expected, 1e-6);

      await field("Counterparty").selectOption({ label: "BOLT" });
      await sees("Value with BOLT");
      await field("Paths").fill("many");
      await sees(/got "many"/);
      expect(await save.isDisabled()).toBe(true);
    },
    60_000,
  );
});
