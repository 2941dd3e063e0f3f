import { BOND, BOND_OPTION } from "./bonds/kinds.js";
import { ZERO } from "./bonds/zero.js";
import { CDS } from "./credit/kinds.js";
import { CDS_OPTION } from "./credit/option-kind.js";
import type { Kind } from "./kind.js";
import { CAP, FLOATER, SWAP, SWAPTION } from "./swaps/kinds.js";
import type { CreditTrade, Trade, TradeInput } from "./trade.js";

/** Every kind of trade, by its `type`. Extra columns come in this order. */
export const KINDS: Readonly<Record<(Trade | CreditTrade)["type"], Kind<TradeInput | CreditTrade>>> = {
  zero: ZERO,
  bond: BOND,
  "bond-option": BOND_OPTION,
  cap: CAP,
  floor: CAP,
  swaption: SWAPTION,
  swap: SWAP,
  floater: FLOATER,
  cds: CDS,
  "cds-option": CDS_OPTION,
};

const BY_TYPE = new Map<unknown, Kind<TradeInput | CreditTrade>>(Object.entries(KINDS));

/** For a `type` that is not yet checked. */
export const tradeKind = (type: unknown): Kind<TradeInput | CreditTrade> | undefined => BY_TYPE.get(type);

/** The extra columns that a file's trades may need, judged by the fields that it may have. */
export function extraColumns(mayHave: (field: string) => boolean): string[] {
  const columnsIf = (has: typeof mayHave) => new Set(Object.values(KINDS).flatMap((kind) => kind.columns?.(has) ?? []));
  const needed = columnsIf(mayHave);
  return [...columnsIf(() => true)].filter((column) => needed.has(column));
}
