import { Tinypool } from "tinypool";
import { type BookSettings, type Outcome, outcomeOf } from "../../book/outcome.js";
import { type CreditSpec, createCredit } from "../../model/credit.js";
import { createModel } from "../../model/model.js";
import type { ModelSpec } from "../../model/spec.js";
import type { Trade } from "../../trades/trade.js";

const {
  spec,
  credit,
  settings: plain,
} = Tinypool.workerData as { spec: ModelSpec; credit?: CreditSpec; settings: BookSettings };
const settings = credit ? { ...plain, options: { ...plain.options, credit: createCredit(credit) } } : plain;
const model = createModel(spec);

export default function reply(trades: readonly Trade[]): Outcome[] {
  return trades.map((trade) => outcomeOf(model, trade, settings));
}
