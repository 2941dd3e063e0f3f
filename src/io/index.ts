/** @module ecir/io */

export { type BondFileOptions, type BondRow, priceBondFile } from "./bonds.js";
export { type CurveFileOptions, readCurve } from "./market/curve.js";
export { type CurveHistoryFileOptions, readCurveHistory } from "./market/curve-history.js";
export { type HistoryFileOptions, readHistory } from "./market/history.js";
export type { RateUnit } from "./market/publishers.js";
export { readVolatilities, type VolatilityFileOptions } from "./market/volatility/read.js";
export { formatModel, readModel } from "./model-file.js";
export type { FileContent, ReadOptions } from "./source.js";
export { valueTradeBatches } from "./trades/stream.js";
export { type TradeFileOptions, type TradeRow, type TradeValues, valueTradeFile } from "./trades/values.js";
export { type FormatOptions, formatRows, type RowFormat } from "./write/format.js";
