// Reads a zip archive (PKWARE APPNOTE, section 4.3). fflate's own reader neither tests checksums nor gives them.

import { inflateSync, strFromU8 } from "fflate";
import { EcirError, show } from "../../diagnostics/errors.js";
import { badFile } from "../source.js";
import { crc32 } from "./crc32.js";

const MAX_UNPACKED_BYTES = 300 << 20;
const MAX_ENTRIES = 10_000;

const SIGNATURES = { header: 0x04034b50, entry: 0x02014b50, end: 0x06054b50, end64: 0x06064b50, locator: 0x07064b50 };
/** Stands for a size or an offset that is in the entry's Zip64 field. */
const IN_ZIP64 = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;
const FLAGS = { encrypted: 1, utf8: 1 << 11 };

/** A zip archive, whose files are unpacked only when asked for. */
export interface Archive {
  readonly names: readonly string[];
  /** Undefined if there is no such file. Letter case and the kind of slash do not matter. Throws if it is damaged. */
  read(name: string): Uint8Array | undefined;
}

/** From the directory, which has the checksum and sizes of a streamed file too, whose own header lacks them. */
interface Entry {
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packed: Uint8Array;
}

export function damaged(detail: string): Error {
  return badFile(
    `the file is a zip archive, but not a whole .xlsx workbook (${detail}); save it again as .xlsx or CSV`,
  );
}

const keyOf = (name: string): string => name.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();

/** Throws a RangeError where an offset points outside the file. */
function readDirectory(bytes: Uint8Array): Entry[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const u16 = (at: number): number => view.getUint16(at, true);
  const u32 = (at: number): number => view.getUint32(at, true);
  const u64 = (at: number): number => Number(view.getBigUint64(at, true));
  const inconsistent = (): Error => damaged("its list of files is damaged");

  function entryAt(at: number): Entry {
    if (u32(at) !== SIGNATURES.entry) throw inconsistent();
    const flags = u16(at + 8);
    const nameAt = (start: number, length: number): string =>
      strFromU8(bytes.subarray(start, start + length), !(flags & FLAGS.utf8));
    const name = nameAt(at + 46, u16(at + 28));
    const fields = [u32(at + 24), u32(at + 20), u32(at + 42)];
    let extra = at + 46 + u16(at + 28);
    while (fields.includes(IN_ZIP64) && u16(extra) !== 1) extra += 4 + u16(extra + 2);
    let wide = 0;
    const [size, packedSize, header] = fields.map((field) =>
      field === IN_ZIP64 ? u64(extra + 4 + 8 * wide++) : field,
    );
    // No checksum covers a name, but it is written twice. Writers may spell other than ASCII in two ways.
    const ownName = nameAt(header + 30, u16(header + 26));
    const isRenamed = keyOf(ownName) !== keyOf(name) && [name, ownName].some((one) => /^[ -~]*$/.test(one));
    if (u32(header) !== SIGNATURES.header || isRenamed) throw inconsistent();
    const start = header + 30 + u16(header + 26) + u16(header + 28);
    const packed = bytes.subarray(start, start + packedSize);
    return { name, flags, method: u16(at + 10), checksum: u32(at + 16), size, packed };
  }

  let end = bytes.length - 22;
  while (u32(end) !== SIGNATURES.end) end--;
  const end64 = u32(end - 20) === SIGNATURES.locator ? u64(end - 12) : undefined;
  const is64 = end64 !== undefined && u32(end64) === SIGNATURES.end64;
  const count = is64 ? u64(end64 + 32) : u16(end + 8);
  if (count > MAX_ENTRIES) throw badFile(`the archive holds more than ${MAX_ENTRIES} files`);
  const entries: Entry[] = [];
  let at = is64 ? u64(end64 + 48) : u32(end + 16);
  for (; entries.length < count; at += 46 + u16(at + 28) + u16(at + 30) + u16(at + 32)) entries.push(entryAt(at));
  if (u32(at) === SIGNATURES.entry) throw inconsistent();
  return entries;
}

function unpack({ name, flags, method, checksum, size, packed }: Entry): Uint8Array {
  if (flags & FLAGS.encrypted) throw badFile(`${show(name)} in the archive has a password; unpack it first`);
  if (method !== STORED && method !== DEFLATED) throw damaged("it cannot be unpacked");
  const bytes = method === STORED ? packed : inflateSync(packed, { out: new Uint8Array(size) });
  if (crc32(bytes) !== checksum)
    throw badFile(`the file is damaged: ${show(name)} in it does not match its checksum; get a new copy`);
  return bytes;
}

function orDamaged<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof EcirError ? error : damaged("it is damaged, and cannot be unpacked");
  }
}

/** No file is unpacked past the size that the directory states, so the sum of those sizes bounds memory. */
export function openArchive(bytes: Uint8Array): Archive {
  const entries = orDamaged(() => readDirectory(bytes));
  const total = entries.reduce((sum, { size, packed }) => sum + Math.max(size, packed.length), 0);
  if (total > MAX_UNPACKED_BYTES) {
    const megabytes = Math.ceil(total / 2 ** 20);
    throw badFile(`the file unpacks to ${megabytes} MB, above the limit of ${MAX_UNPACKED_BYTES >> 20}; use CSV`);
  }
  const byKey = new Map(entries.map((entry) => [keyOf(entry.name), entry]));
  return {
    names: entries.map(({ name }) => name),
    read(name) {
      const entry = byKey.get(keyOf(name));
      return entry && orDamaged(() => unpack(entry));
    },
  };
}
