// Picks the table in a zip archive of several files.

import { show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { PUBLISHERS } from "../market/publishers.js";
import { badFile, MAX_FILE_BYTES } from "../source.js";
import type { Archive } from "./zip.js";

/** A download holds a few tables, and each may be unpacked to see whether it has numbers. */
const MAX_MEMBERS = 100;
const TABLE = /\.(xls[xm]|csv|tsv|txt|zip)$/i;
/** What macOS and Excel leave beside a file. */
const LITTER = /(^|[/\\])(__MACOSX[/\\]|\._|~\$)/;
const NOTES = /read.?me|licen[cs]e|meta.?data|disclaimer/i;

export interface Member {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** What is left of the `sheet` option, for the member itself. */
  readonly sheet: string | undefined;
}

const baseName = (path: string): string => path.split(/[/\\]/).at(-1) ?? path;
const list = (names: readonly string[]): string =>
  names.slice(0, 20).map(show).join(", ") + (names.length > 20 ? " and more" : "");

/** False for text in which no line has a cell that is a number. */
function mayHoldNumbers(archive: Archive, name: string): boolean {
  if (!/\.(csv|tsv|txt)$/i.test(name)) return true;
  const head = new TextDecoder().decode(archive.read(name)?.subarray(0, 1 << 16)).replaceAll("\0", "");
  return /[,;|\t] {0,9}"?-?[\d.]{1,30}%?"?([,;|\t]|$)/m.test(head);
}

function likelyMembers(archive: Archive, tables: readonly string[]): readonly string[] {
  const tests = [
    (name: string) => PUBLISHERS.some(({ mainFile }) => mainFile?.test(name)),
    (name: string) => !NOTES.test(baseName(name)),
    (name: string) => mayHoldNumbers(archive, name),
  ];
  return tests.reduce((names, test) => {
    const passed = names.length > 1 ? names.filter(test) : names;
    return passed.length > 0 ? passed : names;
  }, tables);
}

/** The members that `sheet` names, as "file.csv" or "file.xlsx/sheet", and what follows the name. */
function namedMembers(tables: readonly string[], sheet: string): [name: string, rest: string | undefined][] {
  const wanted = `${sheet.trim().toLowerCase()}/`;
  for (const spell of [(name: string) => name, baseName]) {
    const found = tables.filter((name) => wanted.startsWith(`${spell(name).toLowerCase()}/`));
    if (found.length > 0) return found.map((name) => [name, sheet.trim().slice(spell(name).length + 1) || undefined]);
  }
  return [];
}

export function chooseMember(archive: Archive, sheet: string | undefined): Member {
  const tables = archive.names.filter((name) => TABLE.test(name) && !LITTER.test(name));
  if (tables.length === 0)
    throw badFile(`the file is a zip archive of ${list(archive.names)}, with no .xlsx or CSV file`);
  if (tables.length > MAX_MEMBERS) throw badFile(`the archive holds more than ${MAX_MEMBERS} tables; unpack it first`);
  const named = sheet === undefined ? [] : namedMembers(tables, sheet);
  const found = named.length > 0 ? named : likelyMembers(archive, tables).map((name) => [name, sheet] as const);
  if (found.length > 1) {
    const names = list(found.map(([name]) => name));
    throw badFile(
      phrase`the archive holds several tables; pick one with ${option("sheet")}, as file or file/sheet: ${names}`,
    );
  }
  const [[name, rest]] = found;
  const bytes = archive.read(name) ?? new Uint8Array();
  if (bytes.length > MAX_FILE_BYTES)
    throw badFile(`${show(name)} is larger than the limit of ${MAX_FILE_BYTES >> 20} MB; unpack it first`);
  return { name, bytes, sheet: rest };
}
