export { type BondFileOptions, type BondRow, priceBondFile } from "./bonds.js";
export { type Format, formatRows } from "./format.js";
export { formatModel, readModel } from "./model-file.js";
export type { ReadOptions, Source } from "./source.js";
