import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { long } from "../long.js";
import { expectNear, reference } from "../support.js";
import { example, workspace } from "./run.js";

describe("ecir paper", () => {
  it("sums the five terms for each volatility, beside Monte Carlo", () => {
    const { rows, path } = workspace();
    const table = rows("paper", "--paths", 20_000, "--plot", "figure.svg");
    expect(table).toHaveLength(15);
    for (const [n, { terms }] of reference("series").slice(0, 3).entries()) {
      const last = table[5 * n + 4];
      const sum = 1 + terms[1].A0 + terms[2].A0 + 0.5 * (terms[1].A1 + terms[2].A1);
      expectNear(last.partialSum, Math.exp(-0.1) * sum, 1e-15);
      expectNear(last.monteCarloPrice, last.exactPrice, 4 * last.standardError);
    }
    expect(readFileSync(path("figure.svg"), "utf8")).toContain("(c) σ(t) = sin(t)");
  });

  long("draws the rate from a seed", () => {
    const { rows } = workspace();
    const rate = (seed) => rows("paper", "--paths", 10, "--seed", seed)[0].rate;
    expect(rate(3)).toBe(rate(3));
    expect(new Set([0.5, rate(3), rate(4)]).size).toBe(3);
  });
});

describe("ecir series", () => {
  it("says when the paper's series diverges, and sums it for a dimension that varies", () => {
    const { run, rows } = workspace();
    const flags = ["--r0", 0.03, "--kappa", 0.05, "--theta", 0.04, "--sigma", 0.15];
    expect(run(["series", ...flags, "--maturity", 30]).stderr).toMatch(/warning: .*diverges.*radius/);
    expect(run(["series", ...flags, "--maturity", 5]).stderr).toMatch(/converges.*radius/);
    const last = rows("series", example("smooth.json"), "--maturity", 5).at(-1);
    expect(Math.abs(last.resummedError)).toBeLessThan(1e-13);
  });
});
