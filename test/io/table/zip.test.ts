import { strToU8, Zip, ZipDeflate, zipSync } from "fflate";
import { expect, test } from "vitest";
import { EcirError } from "../../../src/diagnostics/errors.js";
import { crc32 } from "../../../src/io/table/crc32.js";
import { allRows, openSheets } from "../../../src/io/table/table.js";
import { formatted, makeWorkbook } from "./make-workbook.js";

const FILES = { "rates.csv": strToU8("maturity,rate\n1,0.031\n5,0.042\n"), "readme.csv": strToU8("version,1\n") };

/** With each checksum after its data, and 0 in the header. */
function streamed(): Uint8Array {
  const parts: Uint8Array[] = [];
  const zip = new Zip((_, part) => parts.push(part));
  for (const [name, bytes] of Object.entries(FILES)) {
    const file = new ZipDeflate(name);
    zip.add(file);
    file.push(bytes, true);
  }
  zip.end();
  return Buffer.concat(parts);
}

const contentOf = async (bytes) => JSON.stringify(await Promise.all((await openSheets(bytes, {})).map(allRows)));

test("CRC-32 has its published check value", () => {
  expect(crc32(strToU8("123456789"))).toBe(0xcbf43926);
});

test.each([
  ["a workbook", makeWorkbook([{ rows: [["rate"], [formatted(0.031, 10)]] }])],
  ["stored files", zipSync(FILES, { level: 0 })],
  ["streamed files", streamed()],
])("a flipped bit in %s is refused or changes nothing", async (_name, bytes) => {
  const whole = await contentOf(bytes);
  expect(whole).toMatch(/0\.031|3\.1%/);
  for (let at = 0; at < bytes.length; at++) {
    const copy = Uint8Array.from(bytes);
    copy[at] ^= 1 << (at % 8);
    const got = await contentOf(copy).catch((error) => (error instanceof EcirError ? whole : error));
    expect(got, `byte ${at}`).toBe(whole);
  }
});
