import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import type { ScenarioPath } from "../simulation/scenarios.js";

/** The paths as one array for each of `scenarioColumns`. */
function pathColumns(paths: readonly ScenarioPath[]): Float64Array[] {
  const { length } = paths[0].times;
  const columns = Array.from({ length: 4 + paths[0].zeroRates.length }, () => new Float64Array(paths.length * length));
  paths.forEach(({ path, times, shortRates, discounts, zeroRates }, n) => {
    columns[0].fill(path, n * length, (n + 1) * length);
    for (const [i, values] of [times, shortRates, discounts, ...zeroRates].entries())
      columns[i + 1].set(values, n * length);
  });
  return columns;
}

/** Streams a scenario file, a row group at a time. Each call returns the bytes to append. */
export class ScenarioParquet {
  private readonly bytes = new ByteWriter();
  private readonly writer: ParquetWriter;

  constructor(private readonly names: readonly string[]) {
    const fields = names.map(
      (name, i) => ({ name, type: i === 0 ? "INT64" : "DOUBLE", repetition_type: "REQUIRED" }) as const,
    );
    this.writer = new ParquetWriter({
      writer: this.bytes,
      schema: [{ name: "root", num_children: names.length }, ...fields],
    });
  }

  next(paths: readonly ScenarioPath[]): Uint8Array {
    const columns = pathColumns(paths);
    // Path and time repeat, and compress well; random digits do not.
    const columnData = columns.map((values, i) => ({
      name: this.names[i],
      data: i === 0 ? BigInt64Array.from(values, BigInt) : values,
      encoding: "PLAIN" as const,
      codec: i < 2 ? ("SNAPPY" as const) : ("UNCOMPRESSED" as const),
      offsetIndex: false,
    }));
    this.writer.write({ columnData, rowGroupSize: columns[0].length });
    return this.drain();
  }

  end(): Uint8Array {
    this.writer.finish();
    return this.drain();
  }

  private drain(): Uint8Array {
    const written = this.bytes.getBytes().slice();
    this.bytes.index = 0;
    return written;
  }
}
