import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { expectNear } from "../support.js";
import { example, workspace } from "./run.js";

const MODEL = { date: "2025-09-26", r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 };

it("fits the example's quotes, and saves the issuers and their chart", () => {
  const { rows, path } = workspace({ "m.json": MODEL });
  const flags = ["--kappa", 0.25, "--out", "c.json", "--plot", "c.svg"];
  const fit = rows("credit", "m.json", example("cds-quotes.csv"), ...flags);
  expect(fit).toHaveLength(18);
  expectNear(fit.find(({ issuer, tenor }) => issuer === "ACME" && tenor === "5Y").fitted, 0.0088, 1e-10);
  const { issuers } = JSON.parse(readFileSync(path("c.json"), "utf8"));
  expect(issuers.CRUX).toMatchObject({ recovery: 0.25, intensity: { kappa: 0.25 } });
  const chart = readFileSync(path("c.svg"), "utf8");
  expect(chart).toMatch(/Chance of survival.*BOLT/s);
  expect(chart).not.toMatch(/NaN|Infinity|undefined/);
});

it("refuses an issuer that needs a negative intensity, or goes on without it", () => {
  const { rows, refuses } = workspace({ "m.json": MODEL, "q.csv": "Ticker,1Y,3Y\nBAD,900,100\nGOOD,50,70" });
  refuses(["credit", "m.json", "q.csv"], /BAD.*negative/);
  expect(rows("credit", "m.json", "q.csv", "--keep-going").map(({ issuer }) => issuer)).toEqual(["GOOD", "GOOD"]);
});
