// Finds the parts of an xlsx workbook (ECMA-376 part 2), and opens its sheets.

import { located, show } from "../../diagnostics/errors.js";
import { badFile } from "../source.js";
import { EPOCH_1900, EPOCH_1904 } from "./dates.js";
import type { Row, Sheet } from "./row.js";
import type { Book } from "./xlsx/cell.js";
import { readFormats } from "./xlsx/number-format.js";
import { readSheet } from "./xlsx/sheet.js";
import { cellText, readSharedStrings } from "./xlsx/strings.js";
import { type Attributes, isTrue, unescaped, visitPart } from "./xlsx/xml.js";
import { type Archive, damaged } from "./zip.js";

const BATCH_ROWS = 2000;

interface Relationship {
  /** The last word of its type, which the strict and the transitional format share. */
  readonly kind: string;
  readonly path: string;
}

/** A target is relative to the folder of its owner, unless it starts with a slash. */
function resolve(folder: string, target: string): string {
  const steps: string[] = [];
  for (const step of (/^[/\\]/.test(target) ? target : folder + target).split(/[/\\]/)) {
    if (step === "..") steps.pop();
    else if (step !== "." && step !== "") steps.push(step);
  }
  return steps.join("/");
}

/** By id. The owner "" is the archive itself. */
function relationshipsOf(archive: Archive, owner: string): Map<string, Relationship> {
  const folder = owner.slice(0, owner.lastIndexOf("/") + 1);
  const found = new Map<string, Relationship>();
  visitPart(archive, `${folder}_rels/${owner.slice(folder.length)}.rels`, {
    open(name, attributes) {
      if (name !== "Relationship") return;
      const { Id = "", Type = "", Target = "" } = attributes();
      found.set(Id, { kind: Type.slice(Type.lastIndexOf("/") + 1), path: resolve(folder, unescaped(Target)) });
    },
  });
  return found;
}

function pathOf(relationships: Map<string, Relationship>, wanted: string): string | undefined {
  return [...relationships.values()].find(({ kind }) => kind === wanted)?.path;
}

function findWorkbook(archive: Archive): string | undefined {
  const named = archive.read("_rels/.rels") && pathOf(relationshipsOf(archive, ""), "officeDocument");
  const path = named ?? "xl/workbook.xml";
  if (path.endsWith(".bin")) throw badFile("the file is a binary .xlsb workbook; save it as .xlsx or CSV");
  if (archive.names.includes("content.xml")) throw badFile("the file is an OpenDocument file; save it as .xlsx or CSV");
  if (archive.read(path)) return path;
  if (named) throw damaged("its list of sheets is missing");
  return undefined;
}

async function* inBatches(name: string, read: () => Row[]): AsyncGenerator<Row[]> {
  let rows: Row[];
  try {
    rows = read();
  } catch (error) {
    throw located(error, `sheet ${show(name)}`);
  }
  for (let i = 0; i < rows.length; i += BATCH_ROWS) yield rows.slice(i, i + BATCH_ROWS);
}

/**
 * The worksheets in the order of their tabs, hidden ones too, or undefined if the archive is no workbook. Each is
 * unpacked when its rows are first asked for.
 */
export function readWorkbook(archive: Archive): Sheet[] | undefined {
  const path = findWorkbook(archive);
  if (path === undefined) return undefined;
  const tabs: Attributes[] = [];
  let epoch = EPOCH_1900;
  let asksRecalculation = false;
  visitPart(archive, path, {
    open(name, attributes) {
      if (name === "sheet") tabs.push(attributes());
      else if (name === "workbookPr" && isTrue(attributes().date1904)) epoch = EPOCH_1904;
      else if (name === "calcPr") asksRecalculation = isTrue(attributes().fullCalcOnLoad);
    },
  });
  if (tabs.length > archive.names.length) throw damaged("it lists more sheets than it holds");

  const parts = relationshipsOf(archive, path);
  const [strings, styles] = [pathOf(parts, "sharedStrings"), pathOf(parts, "styles")];
  const book: Book = {
    strings: strings && archive.read(strings)?.length ? readSharedStrings(archive, strings) : [],
    formats: styles ? readFormats(archive, styles) : [],
    epoch,
    asksRecalculation,
  };
  const seen = new Set<string>();
  const sheets = tabs.flatMap((tab): Sheet[] => {
    const name = cellText(unescaped(tab.name ?? ""));
    const part = parts.get(Object.entries(tab).find(([key]) => key.endsWith(":id"))?.[1] ?? "");
    const isHidden = /hidden/i.test(tab.state ?? "");
    // Macro modules are listed as hidden sheets that have no part.
    if (part ? part.kind !== "worksheet" : isHidden) return [];
    if (!part || seen.has(part.path.toLowerCase())) throw damaged(`the sheet ${show(name)} is missing`);
    seen.add(part.path.toLowerCase());
    return [
      { name, isHidden, epoch, asksRecalculation, batches: inBatches(name, () => readSheet(archive, part.path, book)) },
    ];
  });
  if (sheets.length === 0) throw damaged("it has no worksheet");
  return sheets;
}
