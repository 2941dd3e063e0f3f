import fc from "fast-check";
import { describe, it } from "vitest";
import { above, below, NoncentralChiSquare } from "../../src/numerics/chi-square.js";
import { logFactorial, normalTail, upperGamma } from "../../src/numerics/gamma.js";
import cephes from "../cephes.js";
import { between, expectNear, expectRelative, reference } from "../support.js";

describe("the noncentral χ²", () => {
  it.each(reference("noncentral-chi-square"))("matches $source at $df, $ncp, $x", ({ df, ncp, x, cdf }) => {
    expectRelative(below(new NoncentralChiSquare(df).tail(ncp, x)), cdf, 1e-12);
  });

  it("is a squared normal at one degree, far into both tails", () => {
    fc.assert(
      fc.property(between(0, 400), between(-25, 25), (centre, z) => {
        const root = Math.max(0.5, centre + z);
        const tail = new NoncentralChiSquare(1).tail(centre ** 2, root ** 2);
        const beyond = cephes.ndtr(Math.max(-37, -root - centre));
        expectRelative(below(tail), cephes.ndtr(root - centre) - beyond, 1e-10, "below");
        expectRelative(above(tail), cephes.ndtr(centre - root) + beyond, 1e-10, "above");
      }),
      { numRuns: 500 },
    );
  });

  it("has an atom at 0 with no degrees of freedom", () => {
    expectRelative(below(new NoncentralChiSquare(0).tail(3, 1e-300)), Math.exp(-1.5), 1e-15);
  });
});

describe("the incomplete gamma function", () => {
  it("matches Cephes", () => {
    expectNear(1 - upperGamma(1000, 1010), 0.62768, 1e-5);
    fc.assert(
      fc.property(between(0.1, 60), between(0.01, 150), (a, x) =>
        expectRelative(upperGamma(a, x), cephes.igamc(a, x), 1e-12),
      ),
    );
    for (const z of [-3, 0, 1, 20]) expectRelative(normalTail(z), cephes.ndtr(-z), 1e-13);
  });
});

describe("the log factorial", () => {
  it("is the log of the product, on both sides of the change to Stirling's series", () => {
    for (let k = 2, product = 2; k <= 18; product *= ++k) expectNear(logFactorial(k), Math.log(product), 1e-14);
    expectNear(logFactorial(-0.5), Math.log(Math.PI) / 2, 5e-15);
  });
});
