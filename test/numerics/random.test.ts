import { describe, expect, it } from "vitest";
import { philox } from "../../src/numerics/philox.js";
import { nextWord, normal, seedLanes, uniform } from "../../src/numerics/random.js";
import { gammaVariate, noncentralChiSquareVariate, poissonVariate } from "../../src/numerics/variates.js";
import cephes from "../cephes.js";
import { long } from "../long.js";
import { expectLaw, expectMean } from "../statistics.js";

function draws(draw, count = 50_000) {
  seedLanes(5, 0, 1, false);
  return Array.from({ length: count }, () => draw(0));
}

/** xoshiro128++ as Blackman and Vigna (2021) define it, on whole numbers that cannot wrap or change sign. */
function xoshiro(state, count) {
  const word = (n) => BigInt.asUintN(32, n);
  const rotate = (n, bits) => word((n << bits) | (n >> (32n - bits)));
  let [a, b, c, d] = Array.from(state, (n) => word(BigInt(n)));
  return Array.from({ length: count }, () => {
    const result = word(rotate(word(a + d), 7n) + a);
    [a, b, c, d] = [a ^ b ^ d, a ^ b ^ c, a ^ c ^ word(b << 9n), rotate(b ^ d, 11n)];
    return Number(result);
  });
}

describe("random numbers", () => {
  it("gives the known answer of Philox 4×32-10 (Random123)", () => {
    const words = new Int32Array(4);
    philox(0, 0, words, 0);
    expect([...new Uint32Array(words.buffer)]).toEqual([0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8]);
  });

  it("continues each stream by xoshiro128++", () => {
    // The known answer in the tests of the rand_xoshiro crate.
    expect(xoshiro([1, 2, 3, 4], 6)).toEqual([641, 1573767, 3222811527, 3517856514, 836907274, 4247214768]);
    const state = new Int32Array(4);
    philox(5, 0, state, 0);
    expect(draws((lane) => nextWord(lane) >>> 0, 100)).toEqual(xoshiro(state, 100));
  });

  it("gives the normal's far tail its shape", () => {
    const edge = 3.7;
    const tail = [];
    seedLanes(5, 0, 1, false);
    while (tail.length < 5000) {
      const size = Math.abs(normal(0));
      if (size > edge) tail.push(size);
    }
    expectMean(tail, Math.exp((-edge * edge) / 2) / Math.sqrt(2 * Math.PI) / cephes.ndtr(-edge));
  });

  long("draws uniforms and normals, tails included", () => {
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

  it.each([3, 10, 14])("gives each Poisson count its chance at a mean of %d", (mean) => {
    const counts = draws((lane) => poissonVariate(mean, lane), 400_000);
    expectMean(counts, mean);
    expectLaw(counts, (count) => cephes.igamc(count + 1, mean));
  });

  it.each([0.4, 1, 1.2, 5])("draws a noncentral χ² of %d degrees", (degrees) => {
    expectMean(
      draws((lane) => noncentralChiSquareVariate(degrees, 0.1, lane), 1e6),
      degrees + 0.1,
    );
  });

  it.each([
    ["seeds", (n) => [n, 0]],
    ["paths", (n) => [1, n]],
    ["seeds beyond 2³²", (n) => [n * 2 ** 32, 0]],
    ["paths beyond 2³²", (n) => [1, n * 2 ** 32]],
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
