// The types that other systems write in several words, such as "Market Based Note".

const setOf = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** Words that change nothing in a contract. Any other, such as "convertible" or "basis", leaves the type unknown. */
const PLAIN =
  setOf(`market based marketable us u s uk t treasury government govt sovereign corporate corp municipal muni
  agency senior unsecured plain vanilla fixed income rate interest ir coupon principal medium term bullet nominal`);

/** The first that a text has is its type: a "floating rate note" is no plain note. */
const NOUNS = [
  ["swap", setOf("swap irs ois")],
  ["floater", setOf("frn floater floating float")],
  ["bill", setOf("bill tbill")],
  ["strip", setOf("strip")],
  ["bond", setOf("bond note gilt conventional debenture mtn treasury government govt corporate corp municipal muni")],
] as const;

/** A bill and a strip are no types of their own: the one is a `zero`, and the other a `bond` with no coupon. */
export function typeInWords(text: string): (typeof NOUNS)[number][0] | undefined {
  const words = (text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).map((word) =>
    word.length > 3 ? word.replace(/s$/, "") : word,
  );
  if (!words.every((word) => PLAIN.has(word) || NOUNS.some(([, nouns]) => nouns.has(word)))) return undefined;
  const named = NOUNS.find(([, nouns]) => words.some((word) => nouns.has(word)));
  return named?.[0] ?? (words.includes("income") ? "bond" : undefined);
}

export const namesSwap = (text: string): boolean => typeInWords(text) === "swap";
