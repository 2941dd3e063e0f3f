import { EcirError } from "../../diagnostics/errors.js";
import type { RecordOptions } from "../../io/source.js";
import { openTrades, yearOf } from "../../io/trades/read.js";
import type { ModelSpec } from "../../model/spec.js";

export type Headers = Parameters<NonNullable<RecordOptions["onColumns"]>>[0];

export const headerJobs = {
  /** What each column of a table of trades is taken for. There are none in JSON, or in a file that is no table. */
  async headers(_: ModelSpec, { file, ...options }: RecordOptions & { readonly file: Blob }): Promise<Headers> {
    let headers: Headers = [];
    const onColumns = (columns: Headers): void => {
      headers = columns;
    };
    try {
      await openTrades(file, { ...options, onColumns }, yearOf(undefined));
    } catch (error) {
      // The valuation meets the same error, and reports it.
      if (!(error instanceof EcirError)) throw error;
    }
    return headers;
  },
};
