import { expect, it } from "vitest";
import { EXACT_TENOR, tenorLabel } from "../../src/dates/tenor.js";

const TIMES = [0, 7 / 365, 0.083333333, 0.2, 1, 1.5, 2.5, 400 / 365, 0.1 + 0.2];

it("labels a time for a reader", () => {
  expect(TIMES.map((time) => tenorLabel(time)).join(" ")).toBe("0Y 7D 1M 73D 1Y 18M 2.5Y 1.09589Y 0.3Y");
});

it("labels a column's time without rounding it", () => {
  const labels = TIMES.map((time) => tenorLabel(time, EXACT_TENOR));
  expect(labels.join(" ")).toBe("0Y 7D 0.083333333Y 73D 1Y 18M 30M 400D 0.30000000000000004Y");
});
