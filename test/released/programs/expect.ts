import assert from "node:assert/strict";

/** `expected` is what the release itself gave. The tolerance is relative. */
export function near(found: number | undefined, expected: number, tolerance = 1e-9): void {
  assert.ok(
    found !== undefined && Math.abs(found - expected) <= tolerance * Math.abs(expected),
    `expected ${expected}, got ${found}`,
  );
}

export function isSvg(text: string, width?: number): void {
  assert.match(text, /<svg[^>]*>[\s\S]+<\/svg>/);
  if (width) assert.ok(text.includes(`width="${width}"`));
}

/** Compiles only where a `switch` has covered every member. */
export function unreachable(value: never): never {
  throw new Error(`unexpected ${String(value)}`);
}
