// Shares tests between `npm test` and `npm run test:long`. Every case runs in one of the two.
import fc from "fast-check";
import { it } from "vitest";
import "./support.js";

export const LONG = { tags: ["long"] };

/** Like `it`, for a test that only the long run has. */
export const long = (name, test, timeout) => it(name, { ...LONG, timeout }, test);
long.each = (cases) => (name, test, timeout) => it.each(cases)(name, { ...LONG, timeout }, test);

/** Like `it.each`. The quick run has the first case and every `stride`-th after it, and the long run has the rest. */
export const sampled =
  (cases, stride = cases.length) =>
  (name, test) => {
    it.each(cases.filter((_, n) => n % stride === 0))(name, test);
    long.each(cases.filter((_, n) => n % stride !== 0))(name, test);
  };

/**
 * Like `it`, for a test of many cases. The long run has them all, and the quick run has a tenth.
 * That applies to fast-check's default number of runs, and to any count that the test passes through `share`.
 */
export function sweep(name, test) {
  const withShare = (share) => async () => {
    const settings = fc.readConfigureGlobal();
    fc.configureGlobal({ ...settings, numRuns: share(settings.numRuns) });
    try {
      await test(share);
    } finally {
      fc.configureGlobal(settings);
    }
  };
  it(
    name,
    withShare((count) => Math.ceil(count / 10)),
  );
  long(
    `${name}, in full`,
    withShare((count) => count),
  );
}
