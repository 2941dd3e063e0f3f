import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { snappyCompress } from "hyparquet-writer/src/snappy.js";
import type { ColumnBlock } from "../../simulation/columns.js";

/** What the file's footer needs to know of one column of a row group. */
interface Chunk {
  readonly size: number;
  readonly uncompressedSize: number;
  /** Text has no range. */
  readonly least?: number | bigint;
  readonly most?: number | bigint;
}

/** A row group, which can be encoded on any thread since it does not depend on its place in the file. */
export interface RowGroup {
  readonly bytes: Uint8Array;
  readonly rows: number;
  readonly chunks: readonly Chunk[];
}

/** The types of the path, the time and a label. They repeat, and compress well; the values' random digits do not. */
const keyTypes = (hasLabels: boolean): ColumnType[] => [
  "INT64",
  "DOUBLE",
  ...(hasLabels ? ["BYTE_ARRAY" as const] : []),
];

type ColumnType = "INT64" | "DOUBLE" | "BYTE_ARRAY";

/** Each row's label, as its length and its UTF-8. */
function labelColumn(labels: readonly string[], times: number): Uint8Array {
  const writer = new ByteWriter();
  for (const label of labels) {
    const text = new TextEncoder().encode(label);
    for (let n = 0; n < times; n++) {
      writer.appendUint32(text.length);
      writer.appendBytes(text);
    }
  }
  return writer.getBytes();
}

/** The path and the time of each row. */
function keyColumns({ paths: indices, lanes, times }: ColumnBlock): [BigInt64Array, Float64Array] {
  const { length } = times;
  const [paths, allTimes] = [new BigInt64Array(lanes * length), new Float64Array(lanes * length)];
  for (let lane = 0; lane < lanes; lane++) {
    paths.fill(BigInt(indices[lane]), lane * length, (lane + 1) * length);
    allTimes.set(times, lane * length);
  }
  return [paths, allTimes];
}

/** A plain page. Into shared memory at an odd place, this loop is several times as fast as `set`. */
function writeDoubles(out: DataView, at: number, values: Float64Array): void {
  for (let i = 0; i < values.length; i++) out.setFloat64(at + 8 * i, values[i], true);
}

/** The format asks for a zero to be −0 as a minimum and +0 as a maximum. */
function rangeOf(values: Float64Array): Pick<Chunk, "least" | "most"> {
  let least = values[0];
  let most = values[0];
  for (let i = 1; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  return { least: least === 0 ? -0 : least, most: most === 0 ? 0 : most };
}

function pageHeader(rows: number, size: number, uncompressedSize: number): Uint8Array {
  const writer = new ByteWriter(64);
  writePageHeader(writer, {
    type: "DATA_PAGE_V2",
    uncompressed_page_size: uncompressedSize,
    compressed_page_size: size,
    data_page_header_v2: {
      num_values: rows,
      num_nulls: 0,
      num_rows: rows,
      encoding: "PLAIN",
      definition_levels_byte_length: 0,
      repetition_levels_byte_length: 0,
      is_compressed: true,
    },
  });
  return writer.getBytes();
}

/** Writes a page for each column into `room`. */
export function encodeRowGroup(block: ColumnBlock, room: Uint8Array): RowGroup {
  const rows = block.lanes * block.times.length;
  const out = new DataView(room.buffer, room.byteOffset, room.length);
  let at = 0;
  const keys = [...keyColumns(block), ...(block.labels ? [labelColumn(block.labels, block.times.length)] : [])];
  const chunks = [...keys, ...block.values].map((values, column): Chunk => {
    const plain = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    const page = column < keys.length ? snappyCompress(plain) : plain;
    const header = pageHeader(rows, page.length, plain.length);
    room.set(header, at);
    if (page === plain && values instanceof Float64Array) writeDoubles(out, at + header.length, values);
    else room.set(page, at + header.length);
    at += header.length + page.length;
    const ends = values instanceof BigInt64Array && { least: values[0], most: values[rows - 1] };
    const range = values instanceof Float64Array ? rangeOf(values) : ends;
    return { size: header.length + page.length, uncompressedSize: header.length + plain.length, ...range };
  });
  return { bytes: room.subarray(0, at), rows, chunks };
}

/** Streams a scenario file, a row group at a time. Each call returns the bytes to append. */
export class ScenarioParquet {
  private readonly bytes = new ByteWriter();
  private readonly writer: ParquetWriter;
  private readonly keys: readonly ColumnType[];

  constructor(
    private readonly names: readonly string[],
    hasLabels = false,
  ) {
    this.keys = keyTypes(hasLabels);
    const fields = names.map((name, i) => {
      const type = this.typeOf(i);
      return {
        name,
        type,
        repetition_type: "REQUIRED",
        ...(type === "BYTE_ARRAY" && { converted_type: "UTF8" as const }),
      } as const;
    });
    this.writer = new ParquetWriter({
      writer: this.bytes,
      schema: [{ name: "root", num_children: names.length }, ...fields],
    });
  }

  start(): Uint8Array {
    return this.drain();
  }

  next({ bytes, rows, chunks }: RowGroup): Uint8Array {
    const columns = chunks.map(({ size, uncompressedSize, least, most }, i) => {
      const offset = BigInt(this.bytes.offset);
      this.bytes.offset += size;
      return {
        file_offset: offset,
        meta_data: {
          type: this.typeOf(i),
          encodings: ["PLAIN" as const],
          path_in_schema: [this.names[i]],
          codec: i < this.keys.length ? ("SNAPPY" as const) : ("UNCOMPRESSED" as const),
          num_values: BigInt(rows),
          total_compressed_size: BigInt(size),
          total_uncompressed_size: BigInt(uncompressedSize),
          data_page_offset: offset,
          statistics: {
            min_value: least,
            max_value: most,
            null_count: 0n,
            nan_count: this.typeOf(i) === "DOUBLE" ? 0n : undefined,
          },
          encoding_stats: [{ page_type: "DATA_PAGE_V2" as const, encoding: "PLAIN" as const, count: 1 }],
        },
      };
    });
    this.writer.num_rows += BigInt(rows);
    this.writer.row_groups.push({
      columns,
      num_rows: BigInt(rows),
      total_byte_size: BigInt(chunks.reduce((total, chunk) => total + chunk.uncompressedSize, 0)),
      total_compressed_size: BigInt(bytes.length),
    });
    return bytes;
  }

  end(): Uint8Array {
    this.writer.finish();
    return this.drain();
  }

  private typeOf(column: number): ColumnType {
    return this.keys[column] ?? "DOUBLE";
  }

  private drain(): Uint8Array {
    const written = this.bytes.getBytes().slice();
    this.bytes.index = 0;
    return written;
  }
}
