import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { example, workspace } from "../cli/run.js";
import { long } from "../long.js";
import { describePage, expectSameRows, open } from "./browser.js";
import { startUi } from "./server.js";

const DATE = ["--date", "2025-09-26"];
const RISK = ["--risk", "--key-rates", "1,2,5,10,30"];

async function openValue(model, width = 1300) {
  const view = await open(await startUi(example(model)), width);
  await view.click("Value", "tab");
  const give = (label, name, text) =>
    view.page
      .locator(`input[type="file"][aria-label="${label}"]`)
      .setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });
  const chart = () => view.page.getByRole("tabpanel").getByRole("img").locator("text").allTextContents();
  return { ...view, give, chart, giveBook: (text) => give("Choose a file of trades", "t.csv", text) };
}

describePage("the Value tab", () => {
  it.each(["smooth.json", "factors.json"])("opens on a book, with the command's figures for %s", async (model) => {
    const { page, field, sees, rows, chart } = await openValue(model, 360);
    const expected = workspace().rows("value", example(model), example("book.csv"), ...DATE, ...RISK, "--total");
    expectSameRows(await rows(), expected, 1e-6);
    const bars = (row) => ["1Y", "2Y", "5Y", "10Y", "30Y"].map((key) => row[`keyRate${key}`]);
    const drawn = async () => (await chart()).slice(-5).map((text) => Number(text.replace(",", "").replace("−", "-")));
    await expect.poll(drawn).toEqual(bars(expected.at(-1)).map(Math.round));
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

    await field("Show").selectOption("CORP-34");
    const callable = expected.find(({ id }) => id === "CORP-34");
    await sees("Option-adjusted spread");
    const line = page.getByRole("row", { name: "Option-adjusted spread (bp)" });
    expect(await line.getByRole("cell").textContent()).toBe((1e4 * callable.oas).toFixed(2));
    await expect.poll(drawn).toEqual(bars(callable).map((size) => expect.closeTo(size, 0)));
  });

  long("values a typed trade, and puts each error beside its field", async () => {
    const { field, click, sees, rows } = await openValue("steps.json");
    await click("Type one trade");
    await field("Expiry").fill("12");
    await sees(/before the maturity/);
    expect(await field("Expiry").getAttribute("aria-invalid")).toBe("true");
    await field("Expiry").fill("2Y");
    await field("Key rates").fill("2Y, soon");
    await sees(/got "soon"/);
    await field("Key rates").fill("6 M 5;10Y");
    const terms = { right: "payer", expiry: 2, maturity: 10, strike: 0.045, frequency: 1, notional: 1e6 };
    const command = workspace({ "t.json": [{ id: "swaption", type: "swaption", ...terms }] });
    const expected = command.rows("value", example("steps.json"), "t.json", "--risk", "--key-rates", "0.5,5,10");
    expectSameRows(await rows(), expected, 1e-6);
  });

  long("lists bad trades, marks a total without them, and shows ids as text", async () => {
    const { field, saved, sees, rows, giveBook, chart } = await openValue("steps.json");
    const good = readFileSync(example("trades.csv"), "utf8").replace("callable", "=<b>1</b>");
    const text = `${good.trimEnd()}\nodd,future\nlate,zero\n`;
    await giveBook(text);
    await sees(/"odd".*\n.*"late"/);
    await field("Risk and implied volatility").uncheck();
    await field("Key rates").fill("");
    await field("Leave out bad trades").check();
    await sees(/^Value, partial total/);
    await sees(/Left out trade "odd"/);
    const command = workspace({ "t.csv": text });
    expectSameRows(
      await rows(),
      command.rows("value", example("steps.json"), "t.csv", "--total", "--keep-going"),
      1e-9,
    );
    expect(await saved("Save CSV")).toContain("\n'=<b>1</b>,");
    expect(await chart()).toContain("=<b>1</b>");
  });

  long("asks for fixings when a trade has started, and lists cash flows after holidays", async () => {
    const files = {
      "t.csv":
        "type,right,expiry,start,maturity,strike\nswaption,payer,2026-09-28,,2028-09-30,4%\nfloater,,,2025-09-24,2025-09-26,",
      "sofr.csv": "date,SOFR (%)\n2025-09-23,9\n2025-09-24,3.6\n2025-09-25,7.2",
      "closed.txt": "2025-09-30",
    };
    const { page, field, saved, sees, rows, give, giveBook } = await openValue("factors.json");
    expect(await page.getByText("A history of the overnight rate").isVisible()).toBe(false);
    await giveBook(files["t.csv"]);
    await page.getByRole("tabpanel").getByText("File options").click();
    await field("Convention of swaps").selectOption("usd-sofr");
    await sees(/“Valuation date”/);
    await field("Valuation date").fill(DATE[1]);
    await field("List").selectOption("cash-flows");
    await sees("A history of the overnight rate");
    await give("Fixings", "empty.csv", "");
    await sees(/^In empty.csv: /);
    await give("Fixings", "sofr.csv", files["sofr.csv"]);
    await give("Holidays", "closed.txt", files["closed.txt"]);
    await sees("2025-10-01");

    const flags = ["--convention", "usd-sofr", "--fixings", "sofr.csv", "--holidays", "closed.txt", "--cash-flows"];
    const job = ["value", example("factors.json"), "t.csv", ...DATE, ...flags, "--total"];
    const command = workspace(files);
    expectSameRows(await rows(), command.rows(...job), 1e-9);
    const [header] = command.run([...job, "--format", "csv"]).stdout.split("\n");
    expect((await saved("Save CSV")).split("\n")[0]).toBe(header);
  });

  long("keeps a typed date for the next book, but not the last book's convention", async () => {
    const { page, field, click, rows, giveBook } = await openValue("steps.json");
    const book = "type,maturity\nzero,2030-08-30";
    await field("Valuation date").fill("2025-12-31");
    await page.getByRole("tabpanel").getByText("File options").click();
    await field("Convention of bonds").selectOption("us-corporate");
    await giveBook(book);
    await page.getByText("t.csv").waitFor();
    expect(await field("Valuation date").inputValue()).toBe("2025-12-31");
    expect(await field("Convention of bonds").inputValue()).toBe("");
    const job = ["value", example("steps.json"), "t.csv", "--date", "2025-12-31", ...RISK, "--total"];
    expectSameRows(await rows(), workspace({ "t.csv": book }).rows(...job), 1e-6);
    await click("Example book");
    expect(await field("Valuation date").inputValue()).toBe(DATE[1]);
  });

  long("shows a bar's whole name and value under the pointer, as text", async () => {
    const { page, field, sees, rows, giveBook } = await openValue("steps.json", 360);
    await field("Key rates").fill("");
    await giveBook("id,type,maturity,notional\n<img src=x> and a long name,zero,1,1e6\nbell\u0007,zero,2,1e6");
    await sees("<img src=x> and a long name");
    const [{ value }] = await rows();
    await page.getByRole("img", { name: "Value by trade" }).locator("[data-reading]").first().hover();
    const amount = Math.round(value).toLocaleString("en-US");
    expect(await page.getByRole("tooltip").innerText()).toBe(`<img src=x> and a long name: ${amount}`);
    expect(await page.locator("parsererror, img").count()).toBe(0);
  });

  long("shows progress on a slow book, and drops it for the next", async () => {
    const { page, click, rows, giveBook } = await openValue("smooth.json");
    const callable = "bond,5,5%,2,1,1,bermudan\n";
    await giveBook(`type,maturity,coupon,frequency,firstCall,callPrice,exercise\n${callable.repeat(2000)}`);
    await page.waitForFunction(() => document.querySelector("[role=tabpanel]:not([hidden]) progress")?.value > 0);
    await click("Type one trade");
    expect((await rows()).map(({ id }) => id)).toEqual(["swaption"]);
  });
});
