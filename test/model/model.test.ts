import Ajv from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { bondPrice, createModel } from "../../src/index.js";
import { modelJsonSchema } from "../../src/model/json-schema.js";
import { BASE, expectRelative, failure, reference, steps } from "../support.js";

test("every form of one model gives one price", () => {
  const { price } = bondPrice(createModel(BASE), { maturity: 7 });
  for (const spec of [
    { r0: 0.03, kappa: "0.3 + 0*t", drift: 0.012, sigma: -0.1 },
    { r0: 0.03, kappa: () => 0.3, dimension: 4.8, sigma: steps([0, 2], [0.1, -0.1]) },
    { r0: 0.03, ou: { k: 0.15, sigma: 0.05, dimension: 4.8 }, shift: 0, version: 1 },
  ]) {
    expectRelative(bondPrice(createModel(spec), { maturity: 7 }).price, price, 1e-14);
  }
});

test.each([
  ["formulas", { k: "0.1 + 0.01*t", sigma: "0.06 - 0.002*t" }],
  ["functions", { k: (t) => 0.1 + 0.01 * t, sigma: (t) => 0.06 - 0.002 * t }],
  [
    "tables",
    {
      k: { times: [0, 10], values: [0.1, 0.2], interpolation: "linear" },
      sigma: { times: [0, 10], values: [0.06, 0.04], interpolation: "linear" },
    },
  ],
])("the paper's k and σ are half of κ and σ, as %s", (_, ou) => {
  const doubled = { r0: 0.03, kappa: "0.2 + 0.02*t", sigma: "0.12 - 0.004*t", dimension: 3 };
  const price = (spec) => bondPrice(createModel(spec), { maturity: 7 }).price;
  expectRelative(price({ r0: 0.03, ou: { ...ou, dimension: 3 } }), price(doubled), 1e-14);
});

const MISSHAPEN = [
  [{ ...BASE, sigma: undefined }, /^sigma: expected a number/],
  [{ r0: 0.03, kapa: 0.3, theta: 0.04, sigma: 0.1 }, /unknown key "kapa"/],
  [{ ...BASE, drift: 0.01 }, /exactly one of theta, drift and dimension, got theta and drift/],
  [{ ...BASE, ou: { k: 0, sigma: 1, dimension: 1 } }, /beside ou/],
  [{ ...BASE, r0: "0.03" }, /^r0: expected a finite number, got "0.03"/],
  [{ ...BASE, version: 4, future: true }, /not version 4/],
  [{ ...BASE, sigma: { times: [0], values: [1] } }, /^sigma.interpolation: expected "step" or "linear"/],
  [{ ...BASE, shift: steps([0, 1], [0, null]) }, /^shift.values\[1\]: expected a finite number, got null/],
  [{ ...BASE, shift: { forwards: 0.03, x0: -1 } }, /^shift.x0/],
  [{ ...BASE, sigma: [0.1] }, /^sigma: expected a number, a formula in t or a table, got a list/],
  [{ ...BASE, date: "2023-02-30" }, /^date: expected a date/],
  [null, /^model: expected an object/],
];

test.each([
  ...MISSHAPEN,
  [{ ...BASE, sigma: steps([0, 0], [1, 2]) }, /increasing times/],
  [{ ...BASE, sigma: steps([0, 1], [1]) }, /as many values as times/],
  [{ ...BASE, theta: -0.04 }, /^theta: the drift must not be negative, but is -0.012/],
  [{ ...BASE, r0: -0.01 }, /^r0: -0.01 is below the shift/],
  [{ ...BASE, kappa: Number.NaN }, /^kappa: .* got NaN/],
])("refuses invalid model %#", (spec, message) => {
  expect(failure(() => createModel(spec))).toMatchObject({
    code: "invalid-model",
    message: expect.stringMatching(message),
  });
});

test("a model is immutable, and does not share its input", () => {
  const sigma = steps([0, 1], [0.1, 0.2]);
  const model = createModel({ ...BASE, sigma });
  sigma.values[0] = 9;
  expect(JSON.parse(JSON.stringify(model))).toEqual({ version: 1, ...BASE, sigma: steps([0, 1], [0.1, 0.2]) });
  expect(() => model.sigma.values.push(1)).toThrow(TypeError);
});

test("a function is never dropped from a saved model", () => {
  expect(() => JSON.stringify(createModel({ ...BASE, shift: () => 0 }))).toThrow(/shift: a function cannot be saved/);
});

test("warns of percentages", () => {
  expect(createModel({ ...BASE, r0: 3.5, theta: "4 + t" }).warnings).toEqual([
    expect.stringMatching(/r0 = 3.5 means 350%/),
    expect.stringMatching(/theta = 4 /),
  ]);
  expect(createModel(BASE).warnings).toEqual([]);
});

test("the published JSON Schema is current, and agrees with createModel", async () => {
  const schema = modelJsonSchema();
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot("../../model.schema.json");
  const validate = new Ajv({ strictRequired: false, validateFormats: false }).compile(schema);
  for (const { model } of reference("bonds")) expect(validate(model), JSON.stringify(model)).toBe(true);
  for (const [spec] of MISSHAPEN) expect(validate(JSON.parse(JSON.stringify(spec))), JSON.stringify(spec)).toBe(false);
});

test("gives its doubts as hidden data, with the field apart from the prose", () => {
  const model = createModel({ factors: [0.01, 3].map((x0) => ({ x0, kappa: 0.3, theta: 0.04, sigma: 0.1 })) });
  expect(model.diagnostics).toMatchObject([{ code: "unit", message: model.warnings[0] }]);
  expect(model.diagnostics[0].parts[0]).toMatchObject({ kind: "field", name: "factors[1].x0" });
  expect(Object.keys(model)).not.toContain("diagnostics");
});
