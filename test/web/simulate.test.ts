import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { example, workspace } from "../cli/run.js";
import { long } from "../long.js";
import { describePage, expectSameRows, open } from "./browser.js";
import { startUi } from "./server.js";

async function openSimulate(model, width = 1300) {
  const view = await open(await startUi(example(model)), width);
  await view.click("Simulate", "tab");
  return view;
}

function csvRows(text) {
  const [header, ...lines] = text.trim().split("\n");
  const columns = header.split(",");
  return lines.map((line) => Object.fromEntries(line.split(",").map((cell, n) => [columns[n], Number(cell)])));
}

describePage("the Simulate tab", () => {
  it("opens on a fan, and runs in a worker with progress and cancel", async () => {
    const { page, field, click, sees, rows } = await openSimulate("smooth.json");
    const job = ["simulate", example("smooth.json"), "--horizon", 30, "--paths", 4000];
    expectSameRows(await rows(), workspace().rows(...job), 1e-9);
    await sees("25% to 75%");
    await page.getByRole("cell", { name: "1M", exact: true }).waitFor();
    // The policy must let the worker compile the SIMD loop. Until the next turn, a debugger's code is exempt from it.
    const compiles = await page
      .workers()
      .at(-1)
      .evaluate(async () => {
        await new Promise((resolve) => setTimeout(resolve));
        return new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0)) instanceof WebAssembly.Module;
      });
    expect(compiles).toBe(true);

    await field("Paths").fill("3000000");
    await page.waitForFunction(() => document.querySelector("[role=tabpanel]:not([hidden]) progress")?.value > 0);
    await click("Cancel");
    await page.getByRole("progressbar").waitFor({ state: "detached" });
    expect(await page.getByRole("button", { name: "Save scenarios" }).isDisabled()).toBe(true);
  });

  long("saves the command's picked paths, at a long-run rate", async () => {
    const { field, saved, sees } = await openSimulate("factors.json");
    await field("Paths to save").fill("5");
    await field("Ranked by tenor").fill("10Y");
    await field("Measure").selectOption("real-world");
    await field("Long-run rate").fill("3.5%");
    await sees("settles at 3.5%");
    const run = ["simulate", example("factors.json"), "--horizon", 30, "--paths", 4000, "--tenors", "1,5,10"];
    const picking = ["--measure", "real-world", "--long-run-rate", "3.5%", "--pick", 5, "--pick-tenor", 10];
    const rows = csvRows(await saved("Save scenarios"));
    expect(new Set(rows.map(({ path }) => path)).size).toBe(5);
    expectSameRows(rows, csvRows(workspace().run([...run, ...picking, "--out", "-"]).stdout), 1e-9);
  });

  long.each([
    ["pricing", []],
    ["real-world", ["--measure", "real-world"]],
  ])(
    "gives the command's summary, scenarios and report for two factors, under the %s measure",
    async (measure, flags) => {
      const { page, field, click, saved, sees, rows } = await openSimulate("factors.json", 360);
      await field("Horizon (years)").fill("2");
      await field("Paths").fill("1000");
      await field("Measure").selectOption(measure);
      await page.getByRole("tabpanel").getByText("More options").click();
      await field("Steps to a row").fill("6");
      await field("Tenors").fill("1M, 10");
      await field("Yields").selectOption("par");
      await field("A column for each factor").check();

      const command = workspace();
      const job = ["simulate", example("factors.json"), "--horizon", 2, "--paths", 1000, "--every", 6, ...flags];
      const set = ["--tenors", "1M,10", "--yields", "par", "--factor-columns", "--out", "s.csv", "--report", "r.html"];
      expectSameRows(await rows(), command.rows(...job, ...set), 1e-9);
      const written = (name) => readFileSync(command.path(name), "utf8");
      expectSameRows(csvRows(await saved("Save scenarios")), csvRows(written("s.csv")), 1e-9);

      await click("Check scenarios");
      await sees("The set passes");
      const rounded = (text) => text.replace(/-?\d+\.\d{8,}(e-\d+)?/g, (number) => Number(number).toFixed(4));
      expect(rounded(await saved("Save report"))).toBe(rounded(written("r.html")));
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

      await field("Seed").fill("2");
      await sees(/of an earlier set/);
      expect(await page.getByRole("button", { name: "Save report" }).isDisabled()).toBe(true);
    },
  );

  long("judges a real-world set by a history and criteria", async () => {
    const { page, field, click, sees } = await openSimulate("factors.json");
    await field("Horizon (years)").fill("10");
    await field("Paths").fill("400");
    await field("Measure").selectOption("real-world");
    await page.getByLabel("Choose a history", { exact: true }).setInputFiles(example("curves.csv"));
    const buffer = Buffer.from("figure,tenor,horizon,least\nmean,1Y,10Y,20%");
    await page.getByLabel("Choose criteria").setInputFiles({ name: "limits.csv", mimeType: "text/csv", buffer });
    await sees("limits.csv");
    await click("Check scenarios");
    await sees("NOT believable");
    await sees(/fails 1 of the 1 criteria/);
    await sees("1Y yield, history");
  });

  long("floors real-world yields as the command does", async () => {
    const { field, sees, saved } = await openSimulate("factors.json");
    await field("Horizon (years)").fill("1");
    await field("Paths").fill("20");
    await field("Measure").selectOption("real-world");
    await field("Yield floor").fill("5%");
    await sees(/a threshold and a fraction/);
    await field("Yield floor").fill("5%, 0.2");
    const command = workspace();
    const job = ["simulate", example("factors.json"), "--horizon", 1, "--paths", 20, "--measure", "real-world"];
    command.rows(...job, "--tenors", "1,5,10", "--yield-floor", "5%,0.2", "--out", "s.csv");
    expectSameRows(csvRows(await saved("Save scenarios")), csvRows(readFileSync(command.path("s.csv"), "utf8")), 1e-9);
  });

  long("warns of a biased set, fails it, and refuses a file too large to hold", async () => {
    const { page, field, click, sees } = await openSimulate("smooth.json");
    await page.getByRole("tabpanel").getByText("More options").click();
    await field("Steps").fill("3");
    await field("Scheme").selectOption("euler");
    await sees(/more than chance allows/);
    await click("Check scenarios");
    await sees("The set FAILS");
    await sees(/raise “Steps”/);

    await field("Paths").fill("500000");
    await click("Save scenarios");
    await sees(/at most 446428 in a saved file/);
  });

  long("asks for real-world parameters where the model has none", async () => {
    const { field, sees, rows } = await openSimulate("steps.json");
    await field("Horizon (years)").fill("5Y");
    await field("Measure").selectOption("real-world");
    await sees(/give “Real-world κ” and “Real-world θ”/);
    await field("Real-world θ").fill("2%");
    await sees("checked against “Exact mean discount”, not “Bond price”");
    const job = ["simulate", example("steps.json"), "--horizon", 5, "--paths", 4000];
    expectSameRows(await rows(), workspace().rows(...job, "--measure", "real-world", "--real-world-theta", "2%"), 1e-9);
    await field("Measure").selectOption("pricing");
    expectSameRows(await rows(), workspace().rows(...job), 1e-9);
  });
});
