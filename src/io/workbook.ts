import { type Cell, hasContent, type Row, type Sheet } from "./row.js";
import { badFile } from "./source.js";

const MAX_UNPACKED_BYTES = 300 << 20;
const DIRECTORY_ENTRY = 0x02014b50;
const DIRECTORY_END = 0x06054b50;
const BATCH_ROWS = 2000;

/** The total of the sizes in the zip archive's directory (PKWARE APPNOTE 4.3.12 and 4.3.16). */
function unpackedSize(bytes: Uint8Array<ArrayBuffer>): number {
  const view = new DataView(bytes.buffer);
  let end = bytes.length - 22;
  while (view.getUint32(end, true) !== DIRECTORY_END) end--;
  let size = 0;
  for (let at = view.getUint32(end + 16, true); at < end && view.getUint32(at, true) === DIRECTORY_ENTRY; ) {
    size += view.getUint32(at + 24, true);
    at += 46 + view.getUint16(at + 28, true) + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
  }
  return size;
}

function toCell(value: unknown): Cell {
  if (typeof value === "number") return value;
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "#VALUE!" : value.toISOString().slice(0, 10);
  return value === null || value === undefined ? "" : String(value).trim();
}

async function* inBatches(data: readonly (readonly unknown[])[]): AsyncGenerator<Row[]> {
  const rows = data.map((cells, i) => ({ line: i + 1, cells: Array.from(cells, toCell) })).filter(hasContent);
  for (let i = 0; i < rows.length; i += BATCH_ROWS) yield rows.slice(i, i + BATCH_ROWS);
}

export async function readWorkbook(bytes: Uint8Array<ArrayBuffer>): Promise<Sheet[]> {
  const { default: readXlsx } = await import("read-excel-file/universal");
  let size = 0;
  try {
    size = unpackedSize(bytes);
    if (size <= MAX_UNPACKED_BYTES) {
      return (await readXlsx(bytes.buffer)).map(({ sheet, data }) => ({ name: sheet, batches: inBatches(data) }));
    }
  } catch {
    throw badFile("the file is a zip archive, but not a whole .xlsx workbook; save it again as .xlsx or CSV");
  }
  throw badFile(`the workbook unpacks to ${size >> 20} MB, above the limit of ${MAX_UNPACKED_BYTES >> 20}; use CSV`);
}
