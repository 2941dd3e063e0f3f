import { Tinypool } from "tinypool";
import { type BookSettings, type Outcome, outcomeOf } from "../../book/outcome.js";
import { createModel } from "../../model/model.js";
import type { ModelSpec } from "../../model/spec.js";
import type { Trade } from "../../trades/trade.js";

const { spec, settings } = Tinypool.workerData as { spec: ModelSpec; settings: BookSettings };
const model = createModel(spec);

export default function reply(trades: readonly Trade[]): Outcome[] {
  return trades.map((trade) => outcomeOf(model, trade, settings));
}
