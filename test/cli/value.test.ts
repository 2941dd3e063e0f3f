import { describe, expect, it } from "vitest";
import { expectNear } from "../support.js";
import { example, FLAGS, workspace } from "./run.js";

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

  it("names a bad trade, and prints nothing", () => {
    const { refuses } = workspace({ "t.csv": "id,type,maturity\na,zero,1\nb,bond,2" });
    refuses(["value", "t.csv", ...FLAGS], /t.csv: trade "b", line 3: coupon/);
    refuses(["value", "t.csv"], /a model file and a file of trades/);
  });
});
