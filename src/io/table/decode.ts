import { badArgument } from "../../diagnostics/checks.js";
import { note, tell } from "../../diagnostics/diagnostic.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { badFile, type ReadOptions } from "../source.js";

const FOREIGN_FORMATS: readonly [signature: string, advice: string][] = [
  ["\xd0\xcf\x11\xe0", "an old or password-protected Excel workbook; save it as plain .xlsx or CSV"],
  ["\x1f\x8b", "compressed with gzip; unpack it first"],
  ["%PDF", "a PDF document; export the table as CSV"],
  ["PAR1", "a Parquet file; convert it to CSV"],
  ["PK\x03\x04", "a workbook or zip archive, where text was expected"],
  ["\xff\xfe\0\0", "in UTF-32; save it as UTF-8"],
  ["\0\0\xfe\xff", "in UTF-32; save it as UTF-8"],
];

export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, i) => bytes[i] === character.charCodeAt(0));
}

/** The encoding that the start of a file proves: by its byte-order mark, or by the zero bytes of UTF-16. */
function markedEncoding(head: Uint8Array): string | undefined {
  const foreign = FOREIGN_FORMATS.find(([signature]) => startsWith(head, signature));
  if (foreign) throw badFile(`the file is ${foreign[1]}`);
  if (startsWith(head, "\xef\xbb\xbf")) return "utf-8";
  if (startsWith(head, "\xff\xfe")) return "utf-16le";
  if (startsWith(head, "\xfe\xff")) return "utf-16be";
  const start = head.subarray(0, 512);
  const zeros = (parity: number): number => start.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zeros(1) > start.length / 4) return "utf-16le";
  return zeros(0) > start.length / 4 ? "utf-16be" : undefined;
}

function decodeOrNothing(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true });
  } catch {
    return undefined;
  }
}

/** Two kana or common kanji in a row. In Western text these first bytes are punctuation. */
const JAPANESE_BYTES = /([\x82-\x98][\x40-\xfc]){2}/;

function guessEncoding(bytes: Uint8Array, options: ReadOptions): string {
  // A lone accented letter at the very end also passes as the start of a UTF-8 sequence.
  if (/[^\0-\x7f]/.test(decodeOrNothing(bytes, "utf-8") ?? "")) return "utf-8";
  if (bytes.length > 4096 && bytes.findIndex((byte) => byte > 0x7f) >= bytes.length - 3) return "utf-8";
  const asLatin = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  if (JAPANESE_BYTES.test(asLatin) && decodeOrNothing(bytes, "shift_jis") !== undefined) return "shift_jis";
  tell(
    options,
    note(
      "assumed",
      phrase`the text is not UTF-8, and was read as windows-1252; if names look wrong, give ${option("encoding")}`,
    ),
  );
  return "windows-1252";
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw badArgument("encoding", "a name such as utf-8, windows-1251 or shift_jis", encoding);
  }
}

/** Text from bytes. A file without a mark stays undecided for as long as it is plain ASCII. */
export async function* decode(chunks: AsyncIterable<Uint8Array>, options: ReadOptions): AsyncGenerator<string> {
  const ascii = new TextDecoder();
  let decoder: TextDecoder | undefined;
  let isFirst = true;
  const convert = (active: TextDecoder, chunk?: Uint8Array): string => {
    try {
      // Always as a stream: otherwise Node 20 reads windows-1252 as Latin-1.
      return active.decode(chunk, { stream: chunk !== undefined });
    } catch {
      throw badFile(phrase`the text is not valid ${active.encoding}; name its encoding with ${option("encoding")}`);
    }
  };
  for await (const chunk of chunks) {
    const known = isFirst ? (markedEncoding(chunk) ?? options.encoding) : undefined;
    if (known !== undefined) decoder = decoderFor(known);
    let text = decoder ? undefined : ascii.decode(chunk);
    if (text?.includes("\0")) throw badFile("the file is not text: it holds zero bytes");
    if (text === undefined || /[^\0-\x7f]/.test(text) || text.length < chunk.length) {
      decoder ??= decoderFor(guessEncoding(chunk, options));
      text = convert(decoder, chunk);
    }
    yield isFirst ? text.replace(/^\uFEFF+/, "") : text;
    isFirst = false;
  }
  if (decoder) yield convert(decoder);
}
