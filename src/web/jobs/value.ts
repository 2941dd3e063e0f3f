import { cashFlowColumns } from "../../book/cash-flow-columns.js";
import type { Exposure, ExposureOptions } from "../../book/exposure/types.js";
import type { Bars } from "../../charts/bars.js";
import { bookBars } from "../../charts/book.js";
import { readCredit } from "../../io/credit-file.js";
import { readHistory } from "../../io/market/history.js";
import { chunksOf, collect, limited, type ReadOptions } from "../../io/source.js";
import type { RateUnit } from "../../io/table/unit.js";
import { exposureOfFile } from "../../io/trades/exposure.js";
import { readHolidays } from "../../io/trades/holidays.js";
import type { TradeFileOptions, TradeRow } from "../../io/trades/values.js";
import { streamTradeValues } from "../../io/trades/values.js";
import { createModel } from "../../model/model.js";
import type { ModelSpec } from "../../model/spec.js";
import { readBeside } from "./beside.js";
import { listen, type Remarked, type Report } from "./listeners.js";

/** A book and the files that go with it, as the tab holds them. */
export interface BookFiles
  extends ReadOptions,
    Pick<TradeFileOptions, "date" | "tolerance" | "map" | "keepGoing" | "convention"> {
  readonly file: Blob;
  readonly credit?: File;
  readonly holidays?: File;
  readonly fixings?: File;
  /** Of the fixings. */
  readonly series?: string;
  readonly unit?: RateUnit;
}

type SideOptions = Pick<TradeFileOptions, "fixings" | "holidays" | "credit">;
type BookOptions = BookFiles & Omit<TradeFileOptions, keyof SideOptions> & { readonly listsCashFlows: boolean };

export interface Profiles extends Remarked, Pick<Exposure, "rows" | "shares"> {
  readonly paths: number | undefined;
}

export interface Book extends Remarked {
  readonly rows: readonly TradeRow[];
  /** Whether the last row is the total. */
  readonly hasTotal: boolean;
  readonly listsCashFlows: boolean;
  readonly bars: Bars;
}

/** Counts the bytes that are read, since a long file is valued as it comes. */
async function* counted(file: Blob, onShare: (share: number) => void): AsyncGenerator<Uint8Array> {
  let bytes = 0;
  for await (const chunk of limited(chunksOf(file))) {
    bytes += chunk.length;
    onShare(bytes / file.size);
    yield chunk;
  }
}

/** The library's options: the side files are read, and the rest is passed on. */
async function optionsOf<Given extends Omit<BookFiles, "file">>(
  given: Given,
  onDiagnostic: ReadOptions["onDiagnostic"],
) {
  const { credit, holidays, fixings, series, unit, ...rest } = given;
  const { encoding, dateOrder, decimal } = given;
  const told = { encoding, dateOrder, onDiagnostic };
  const sides: SideOptions = {
    credit: await readBeside(credit, told, (own) => readCredit(own)),
    holidays: await readBeside(holidays, told, readHolidays),
    fixings: await readBeside(fixings, told, (own, reading) => readHistory(own, { ...reading, decimal, series, unit })),
  };
  return { ...rest, ...sides, onDiagnostic };
}

export const valueJobs = {
  async value(spec: ModelSpec, given: BookOptions, report: Report): Promise<Book> {
    const { file, listsCashFlows, ...rest } = given;
    const { diagnostics, onDiagnostic } = listen();
    let shareRead = 1;
    const options: TradeFileOptions = {
      ...(await optionsOf(rest, onDiagnostic)),
      onProgress: (shareValued) => report(shareRead * shareValued),
    };
    const source = counted(file, (share) => {
      shareRead = share;
    });
    const { batches } = await streamTradeValues(createModel(spec), source, options, { listsCashFlows });
    const rows = (await collect(batches)).flat();
    if (listsCashFlows && rows.length > 0) {
      // The first row sets the order of the columns.
      const columns = cashFlowColumns(rest.date ?? spec.date).map((name) => [name, undefined]);
      rows[0] = { ...Object.fromEntries(columns), ...rows[0] };
    }
    const hasTotal = rest.total === true;
    return { rows, hasTotal, listsCashFlows, bars: bookBars(hasTotal ? rows.slice(0, -1) : rows), diagnostics };
  },

  async exposure(
    spec: ModelSpec,
    given: BookFiles & Omit<ExposureOptions, keyof SideOptions>,
    onProgress: Report,
  ): Promise<Profiles> {
    const { file, ...rest } = given;
    const { diagnostics, onDiagnostic } = listen();
    const options = { ...(await optionsOf(rest, onDiagnostic)), onProgress };
    const { rows, shares } = await exposureOfFile(createModel(spec), file, options);
    return { rows, shares, paths: rest.paths, diagnostics };
  },
};
