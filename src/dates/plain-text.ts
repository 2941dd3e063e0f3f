/** Raised and lowered digits and signs, and a lone raised letter after a digit: the marks of footnotes. */
const FOOTNOTE_MARK = /[⁰⁴-⁾₀-₎]|(?<=\d)\p{Lm}(?!\p{Lm})/uy;

/**
 * Full-width forms, odd spaces and ligatures as plain characters (Unicode NFKC). What is no digit does not become one,
 * so 2500¹, 1½ and ①5 stay as they are, and are no numbers.
 */
export function plainText(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  const plain = text.replace(/[^ -~]/gu, (character: string, at: number) => {
    const folded = character.normalize("NFKC");
    const isFalseDigit = /\d/.test(folded) && !/[０-９]/.test(character);
    FOOTNOTE_MARK.lastIndex = at;
    return isFalseDigit || FOOTNOTE_MARK.test(text) ? character : folded;
  });
  return plain.normalize("NFC");
}
