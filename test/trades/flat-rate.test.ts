import { expect, test } from "vitest";
import { flatRate } from "../../src/trades/flat-rate.js";

test("the rate that made a price is found to rounding", () => {
  for (const years of [1, 7, 30, 100])
    for (const coupon of [0, 0.01, 0.2])
      for (const rate of [-0.2, -0.001, 0, 1e-7, 0.05, 0.4, 3]) {
        const times = Array.from({ length: years }, (_, n) => n + 0.3);
        const amounts = times.map((_, n) => coupon + +(n === years - 1));
        const price = amounts.reduce((sum, amount, n) => sum + amount * Math.exp(-rate * times[n]), 0);
        expect(Math.abs(flatRate({ times, amounts }, price) - rate)).toBeLessThan(5e-15);
      }
});

test("amounts of both signs, which may have two rates, are left to a search", () => {
  expect(flatRate({ times: [1, 2], amounts: [2.3, -1.32] }, 1)).toBeNaN();
});
