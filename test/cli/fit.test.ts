import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { expectNear } from "../support.js";
import { example, FLAGS, workspace } from "./run.js";

const CURVE = example("treasury.csv");

describe("ecir curve, estimate and fit", () => {
  it("go from a history and a curve to prices", () => {
    const { rows, run, path } = workspace();
    rows("simulate", ...FLAGS, "--horizon", 100, "--paths", 1, "--out", "history.csv");
    const [kappa] = rows("estimate", "history.csv", "--out", "model.json");
    const { stderr } = run(["fit", CURVE, "--model", "model.json", "--out", "model.json", "--plot", "fit.svg"]);
    expect(stderr).toMatch(
      /2025-09-26: 12 par yields in percent, semiannual[\s\S]*does not determine[\s\S]*lowest rate/,
    );
    expect(JSON.parse(readFileSync(path("model.json"), "utf8"))).toMatchObject({
      kappa: kappa.value,
      date: "2025-09-26",
    });
    expect(readFileSync(path("fit.svg"), "utf8")).toContain("Level θ(t)");
    expectNear(rows("price", "model.json", "--maturities", 30)[0].price, rows("curve", CURVE).at(-1).discount, 1e-14);
  });

  it("read their own output as a curve", () => {
    const { rows, run } = workspace();
    const printed = rows("curve", CURVE, "--plot", "curve.svg");
    run(["curve", CURVE, "--out", "own.csv"]);
    expectNear(rows("curve", "own.csv").at(-1).discount, printed.at(-1).discount, 1e-15);
  });

  it("never write over the curve", () => {
    const { run, refuses, path } = workspace({ "curve.txt": "tenor,par\n1Y,4\n5Y,5" });
    expect(run(["fit", "curve.txt", "--out", "curve.txt"]).status).toBe(2);
    expect(readFileSync(path("curve.txt"), "utf8")).toMatch(/^tenor/);
    refuses(["fit", "curve.txt", "--no-shift", "--shift-only"], /cannot be used with/);
  });
});
