import fc from "fast-check";
import { evaluate } from "mathjs";
import { expect, test } from "vitest";
import { parseFormula } from "../../src/model/formula/parse.js";
import { runAt } from "../../src/model/formula/program.js";
import { between, expectRelative, failure } from "../support.js";

function valueAt(text, t) {
  const program = parseFormula(text, "f");
  return runAt(program, t, new Float64Array(program.length));
}

test.each([
  ["-t^2", -9],
  ["2^-t^2", 2 ** -9],
  ["2^t^2", 512],
  ["1 - t - 1", -3],
  ["12/t/2", 2],
  ["2*-t", -6],
  ["min(t, 5, 1) + max(.5, 5., 1e-3)", 6],
  ["(1+1)*t + (2*2)", 10],
  [" cos( pi )\n", -1],
])("%s at t = 3", (text, expected) => {
  expect(valueAt(text, 3)).toBe(expected);
});

test.each([
  ["", 1, /the end/],
  ["0.1 *", 6, /the end/],
  ["2t", 2, /an operator/],
  ["t**2", 2, /with \^/],
  ["0,5", 2, /with a point/],
  ["exp(t", 6, /"\)"/],
  ["1 + ln(t)", 5, /unknown name "ln"/],
  ["constructor", 1, /unknown name/],
  ["max(t)", 6, /second argument/],
  ["1e999", 1, /too large/],
  ["(".repeat(500), 101, /nest at most/],
  ["t+".repeat(6000), 10_001, /at most 10000 characters/],
])("refuses bad formula %# with its position", (text, position, message) => {
  expect(failure(() => parseFormula(text, "f"))).toMatchObject({ position, message: expect.stringMatching(message) });
});

test("agrees with mathjs", () => {
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 5 },
      fc.constantFrom("t", "pi", "0.7", "2", "t^2", "2^-t"),
      fc.tuple(tie("expression"), fc.constantFrom("+", "-", "*", "*-"), tie("expression")).map((p) => p.join(" ")),
      fc.tuple(fc.constantFrom("sin", "cos", "abs", "-", ""), tie("expression")).map(([f, x]) => `${f}(${x})`),
    ),
  }));
  const property = fc.property(expression, between(0.1, 3), (text, t) => {
    expectRelative(100 + valueAt(text, t), 100 + evaluate(text, { t }), 1e-12, text);
  });
  fc.assert(property, { numRuns: 300 });
});

test("any string gives a value or an error with a position", () => {
  const token = fc.constantFrom(..."t()+-*/^,. 1e", "exp", "min", "pi", "0.5", "😀", "\0");
  const anything = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: token }));
  const property = fc.property(anything, (text) => {
    let outcome: unknown;
    try {
      outcome = typeof valueAt(text, 1);
    } catch (error) {
      outcome = error.code === "invalid-formula" && error.position >= 1 && error.position <= text.length + 1;
    }
    expect(["number", true]).toContain(outcome);
  });
  fc.assert(property, { numRuns: 10_000 });
});
