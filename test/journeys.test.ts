import { beforeAll, describe, expect, it } from "vitest";
import { fitCurve } from "../src/index.js";
import { readCurve } from "../src/io/index.js";
import { example, workspace } from "./cli/run.js";
import { CURVES, SOURCES } from "./journeys/sources.js";
import { expectQuotesReturned, USES } from "./journeys/uses.js";
import { LONG, long } from "./long.js";
import { describeWithData, marketFile } from "./market-data.js";
import { expectNear } from "./support.js";

const isQuick = (shape, source) => shape === "steep" && ["fitted", "typed with three factors"].includes(source);

describe.each(Object.entries(CURVES))("on a curve that is %s", (shape, curve) => {
  for (const [source, { make, returnsCurve }] of Object.entries(SOURCES)) {
    describe(`a model ${source}`, isQuick(shape, source) ? {} : LONG, () => {
      let model = null;
      beforeAll(async () => {
        model = await make(curve);
      });
      if (returnsCurve) it("returns the quotes", () => expectQuotesReturned(model, curve));
      it.each(Object.entries(USES))("%s", (_, use) => use(model, curve));
    });
  }
});

describeWithData("a model fitted to a publisher's file", () => {
  long.each(["ust_par_2025.csv", "jgbcm.csv"])("goes everywhere: %s", async (name) => {
    const { model } = fitCurve(await readCurve(marketFile(name)));
    for (const use of Object.values(USES)) await use(model, CURVES.steep);
  });
});

it("a fitted file goes through the commands", () => {
  const { run, rows } = workspace({ "curve.csv": "tenor,par yield\n3M,0.05%\n2Y,1.1%\n10Y,3.8%\n30Y,4.7%" });
  expect(run(["fit", "curve.csv", "--shift-only", "--theta", "1%", "--out", "m.json"]).status).toBe(0);
  const later = run(["price", "m.json", "--at", 10, "--maturities", 20, "--format", "json"]);
  expect(later.stderr).toMatch(/warning.*r0 is below the shift at time 10/);
  const [{ price }] = JSON.parse(later.stdout);
  expectNear(rows("series", "m.json", "--at", 10, "--maturity", 20)[10].resummedPrice, price, 1e-14);

  expect(run(["fit", example("treasury.csv"), "--out", "m.json"]).status).toBe(0);
  const { stdout } = run(["simulate", "m.json", "--horizon", 30, "--paths", 2, "--tenors", "1,5,10", "--out", "-"]);
  const [, time, rate, , , , tenYears] = stdout.trim().split("\n").at(-1).split(",");
  const [{ zeroRate }] = rows("price", "m.json", "--at", time, "--rate", rate, "--maturities", 40);
  expectNear(Number(tenYears), zeroRate, 1e-13);
});
