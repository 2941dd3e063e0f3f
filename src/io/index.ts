/** @module ecir/io */

export type { BondRow } from "../book/zero-bonds.js";
export { type BondFileOptions, priceBondFile } from "./bonds.js";
export { formatCredit, readCredit } from "./credit-file.js";
export { readCriteria } from "./criteria.js";
export { type CreditFileOptions, readCreditQuotes } from "./market/credit/read.js";
export { readCurve } from "./market/curve.js";
export { type CurveHistoryFileOptions, readCurveHistory } from "./market/curve-history.js";
export type { CurveFileOptions } from "./market/curve-options.js";
export { type HistoryFileOptions, readHistory } from "./market/history.js";
export { readVolatilities, type VolatilityFileOptions } from "./market/volatility/read.js";
export { formatModel, readModel } from "./model-file.js";
export type { ColumnMap, FileContent, ReadOptions } from "./source.js";
export type { RateUnit } from "./table/unit.js";
export { type ExposureFileOptions, exposureOfFile } from "./trades/exposure.js";
export {
  type TradeFileOptions,
  type TradeRow,
  type TradeValues,
  valueTradeBatches,
  valueTradeFile,
} from "./trades/values.js";
export { type FormatOptions, formatRows, type RowFormat } from "./write/format.js";
