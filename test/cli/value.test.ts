import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { long } from "../long.js";
import { expectNear } from "../support.js";
import { CLI, example, FLAGS, workspace } from "./run.js";

describe("ecir value", () => {
  it("returns the volatility that the model was fitted to", () => {
    const { rows, path } = workspace({ "vols.csv": ",5Yr\n1Yr,88\n5Yr,80" });
    const { strike } = rows("fit", example("treasury.csv"), "--volatilities", "vols.csv", "--out", "model.json").at(-1);
    const trades = [{ type: "swaption", right: "payer", expiry: 5, maturity: 10, strike, frequency: 1 }];
    const [valued] = workspace({ "trades.json": trades }).rows("value", path("model.json"), "trades.json", "--risk");
    expectNear(valued.normalVolatility, 0.008, 1e-9);
  });

  it("keeps the file's order, and takes the model from flags", () => {
    const ids = workspace()
      .rows("value", example("trades.csv"), ...FLAGS)
      .map((row) => row.id);
    expect(ids).toEqual(["zero", "bond", "callable", "call", "cap", "payer", "bermudan"]);
  });

  long.each([
    ["t.csv", "csv", 1],
    ["t.csv", "txt", 1],
    ["t.json", "json", 2],
  ])("streams %s to %s in a small heap", (name, extension, otherLines) => {
    const count = 400_000;
    const text =
      name === "t.csv"
        ? `type,maturity\n${"zero,5\n".repeat(count)}`
        : `[${'{"type":"zero","maturity":5},'.repeat(count)}]`;
    const { folder, path } = workspace({ [name]: text });
    const args = ["--max-old-space-size=96", CLI, "value", name, ...FLAGS, "--out", `out.${extension}`];
    expect(spawnSync(process.execPath, args, { cwd: folder }).status).toBe(0);
    expect(
      readFileSync(path(`out.${extension}`), "utf8")
        .trim()
        .split("\n"),
    ).toHaveLength(count + otherLines);
  });

  it("keeps the columns of trades that come late in a long file", () => {
    const [header, late] = ["type,start,maturity,coupon,strike,frequency\n", "bond,,5,4%,,2\ncap,1,3,,4%,2\n"];
    const { run } = workspace({
      "short.csv": header + late,
      "long.csv": header + "zero,,1,,,\n".repeat(70_000) + late,
    });
    const [short, long] = ["short.csv", "long.csv"].map((name) => {
      const lines = run(["value", name, ...FLAGS, "--risk", "--format", "csv"])
        .stdout.trim()
        .split("\n");
      const columns = lines[0].split(",").slice(1);
      return lines
        .slice(-2)
        .map((line) => Object.fromEntries(columns.map((column, i) => [column, line.split(",")[i + 1]])));
    });
    expect(Number(short[1].normalVolatility)).toBeGreaterThan(0);
    expect(long).toEqual(short);
  });

  it("keeps a late swap's par rate, and names a column that it could not foresee", () => {
    const zeros = "zero,,1,,,\n".repeat(90_000);
    const { run } = workspace({
      "swap.csv": `type,start,maturity,coupon,right,frequency\n${zeros}swap,1,3,4%,payer,2`,
      "cap.csv": `type,start,maturity,strike,notional,frequency\n${zeros}cap,1,3,ATM,1,2`,
    });
    const [swap, cap] = ["swap.csv", "cap.csv"].map((name) => run(["value", name, ...FLAGS, "--format", "csv"]));
    expect(swap.stdout.slice(0, 200)).toContain("parRate,annuity");
    expect(swap.stderr).not.toContain("left out");
    expect(cap.stderr).toContain("warning: parRate is left out");
  });

  it.each([["--risk"], ["--cash-flows"]])("prints the same on any number of threads, with %s", (flag) => {
    const lines = Array.from({ length: 90 }, (_, n) =>
      n % 30 === 7 ? "bond,x,,,," : `bond,${3 + ((n * 37) % 90) / 7},5%,1,${n % 9 ? "," : "2,100"}`,
    );
    const { run } = workspace({ "t.csv": `type,maturity,coupon,frequency,firstCall,callPrice\n${lines.join("\n")}` });
    const args = ["value", example("smooth.json"), "t.csv", flag, "--total", "--keep-going", "--format", "csv"];
    const [one, three] = [1, 3].map((threads) => run([...args, "--threads", threads]));
    expect(one.stdout).toMatch(/\npartial total \(87 of 90 trades\)/);
    expect([three.status, three.stdout, three.stderr]).toEqual([0, one.stdout, one.stderr]);
  });

  it("totals the example book's key rates to its DV01", () => {
    const flags = ["--date", "2025-09-26", "--risk", "--key-rates", "2,10Y", "--total"];
    const rows = workspace().rows("value", example("book.csv"), ...FLAGS, ...flags);
    const total = rows.pop();
    expectNear(
      total.keyRate2Y + total.keyRate10Y,
      rows.reduce((sum, row) => sum + row.dv01, 0),
      1e-6,
    );
  });

  it("compounds --fixings, and pays after --holidays", () => {
    const { rows } = workspace({
      "t.csv": "type,start,maturity\nfloater,2025-09-24,2025-09-26",
      "sofr.csv": "date,SOFR (%)\n2025-09-23,9\n2025-09-24,3.6\n2025-09-25,7.2",
      "closed.txt": "2025-09-30",
    });
    const files = ["--fixings", "sofr.csv", "--holidays", "closed.txt"];
    const [interest] = rows(
      "value",
      "t.csv",
      ...FLAGS,
      "--date",
      "2025-09-26",
      "--convention",
      "usd-sofr",
      ...files,
      "--cash-flows",
    );
    expect(interest).toMatchObject({ date: "2025-10-01", amount: expect.closeTo(1.0001 * 1.0002 - 1, 14) });
  });

  it("reports every bad trade in one run", () => {
    const { refuses } = workspace({ "t.csv": "type,maturity\nzero,x\nzero,1\nbond,2" });
    refuses(["value", "t.csv", ...FLAGS], /line 2.*\n.*line 4.*2 of 3 trades are bad; --keep-going/);
  });

  it("names a bad trade, and prints nothing", () => {
    const { refuses } = workspace({ "t.csv": "id,type,maturity\na,zero,1\nb,bond,2" });
    refuses(["value", "t.csv", ...FLAGS], /^error: t.csv: trade "b", line 3: coupon.*1 of 2 trades is bad.*\n$/);
    refuses(["value", "t.csv"], /a model file and a file of trades/);
  });
});
