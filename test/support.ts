import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect } from "vitest";

fc.configureGlobal({ seed: 20261218, numRuns: 60 });

export const BASE = { r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 };
export const SMOOTH = JSON.parse(readFileSync("examples/smooth.json", "utf8"));

export const reference = (name) => JSON.parse(readFileSync(`test/reference/${name}.json`, "utf8"));

export const steps = (times, values) => ({ times, values, interpolation: "step" });

export function expectNear(actual, expected, tolerance, what = "value") {
  const message = `${what}: calculated ${actual}, expected ${expected}, tolerance ${tolerance}`;
  expect(Math.abs(actual - expected) <= tolerance, message).toBe(true);
}

export function expectRelative(actual, expected, tolerance, what = "value") {
  expectNear(actual, expected, tolerance * Math.abs(expected), what);
}

export function failure(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("expected an error, but there was none");
}

/** Uniform on a range; fc.double draws mostly tiny values. */
export const between = (low, high) => fc.integer({ min: 0, max: 1e6 }).map((n) => low + ((high - low) * n) / 1e6);

function coefficient(low, high) {
  const value = between(low, high);
  const wave = fc.tuple(value, value, between(0, 4)).map(([a, b, w]) => `${a} + (${b - a})*sin(${w}*t)^2`);
  const table = fc.record({
    times: fc.tuple(between(0, 2), between(2.1, 6), between(6.1, 20)),
    values: fc.tuple(value, value, value),
    interpolation: fc.constantFrom("step", "linear"),
  });
  return fc.oneof(value, wave, table);
}

export const anySpec = fc.record({
  r0: between(0, 0.1),
  kappa: coefficient(-0.05, 2),
  drift: coefficient(0, 0.04),
  sigma: coefficient(0, 0.4),
  shift: coefficient(-0.02, 0),
});

/** Simpson's rule, for a smooth function. */
export function simpson(f, from, to, intervals = 2000) {
  const h = (to - from) / intervals;
  let sum = f(from) + f(to);
  for (let i = 1; i < intervals; i++) sum += (i % 2 ? 4 : 2) * f(from + i * h);
  return (sum * h) / 3;
}
