import { expect, test } from "vitest";
import { flatRate } from "../../src/trades/flat-rate.js";

test("the rate that made a price is found to rounding", () => {
  for (const years of [1, 7, 30, 100])
    for (const coupon of [0, 0.01, 0.2])
      for (const rate of [-0.2, -0.001, 0, 1e-7, 0.05, 0.4, 3]) {
        const flows = Array.from({ length: years }, (_, n) => ({ time: n + 0.3, amount: coupon + +(n === years - 1) }));
        const price = flows.reduce((sum, { time, amount }) => sum + amount * Math.exp(-rate * time), 0);
        expect(Math.abs(flatRate(flows, price) - rate)).toBeLessThan(5e-15);
      }
});

test("amounts of both signs, which may have two rates, are left to a search", () => {
  expect(
    flatRate(
      [
        { time: 1, amount: 2.3 },
        { time: 2, amount: -1.32 },
      ],
      1,
    ),
  ).toBeNaN();
});
