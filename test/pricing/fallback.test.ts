import { expect, it, vi } from "vitest";
import { createModel, valueTrade } from "../../src/index.js";
import { explicitKernel } from "../../src/pricing/grid/explicit/simd/kernel.js";
import { expectNear, reference } from "../support.js";

// As under a Content-Security-Policy that forbids WebAssembly, or in an engine without SIMD.
vi.spyOn(WebAssembly, "Module").mockImplementation(function refuse() {
  throw new WebAssembly.CompileError("refused");
});

it("values Bermudans on the implicit grid, in JavaScript", () => {
  const [{ model, expected }] = reference("bermudans");
  for (const { trade, value } of expected) expectNear(valueTrade(createModel(model), trade).value, value, 2e-7);
  expect(explicitKernel()).toBeUndefined();
});
