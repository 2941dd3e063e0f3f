import cephes from "cephes";
import { describe, expect, it } from "vitest";
import { philox } from "../../src/numerics/philox.js";
import { normal, seedLanes, uniform } from "../../src/numerics/random.js";
import { gammaVariate, poissonVariate } from "../../src/numerics/variates.js";
import { expectLaw, expectMean } from "../statistics.js";

function draws(draw, count = 50_000) {
  seedLanes(5, 0, 1, false);
  return Array.from({ length: count }, () => draw(0));
}

describe("random numbers", () => {
  it("gives the known answer of Philox 4×32-10 (Random123)", () => {
    const words = new Int32Array(4);
    philox(0, 0, words, 0);
    expect([...new Uint32Array(words.buffer)]).toEqual([0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8]);
  });

  it("draws uniforms and normals, tails included", () => {
    expectLaw(draws(uniform), (u) => u);
    expectLaw(draws(normal), cephes.ndtr);
    const isInTail = draws(normal, 2e6).map((z) => Number(Math.abs(z) > 3.8));
    expectMean(isInTail, 2 * cephes.ndtr(-3.8));
  });

  it.each([0.05, 0.7, 1, 4.5, 300])("draws a gamma variate of shape %d", (shape) => {
    expectLaw(
      draws((lane) => gammaVariate(shape, lane)),
      (x) => cephes.igam(shape, x),
    );
  });

  it.each([0.3, 9.9, 10, 250, 1e9])("draws a Poisson variate of mean %d", (mean) => {
    const counts = draws((lane) => poissonVariate(mean, lane));
    expectMean(counts, mean);
    expectMean(
      counts.map((count) => (count - mean) ** 2),
      mean,
    );
  });

  it.each([
    ["seeds", (n) => [n, 0]],
    ["paths", (n) => [1, n]],
    ["seeds beyond 2³²", (n) => [n * 2 ** 32, 0]],
  ])("makes neighbouring %s independent from the first draw", (_, stream) => {
    const firsts = Array.from({ length: 20_000 }, (_, n) => {
      seedLanes(...stream(n), 1, false);
      return normal(0);
    });
    expectLaw(firsts, cephes.ndtr);
    for (const lag of [1, 2, 16])
      expectMean(
        firsts.slice(lag).map((z, n) => z * firsts[n]),
        0,
      );
  });
});
