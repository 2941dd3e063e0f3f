import type { TradeEntry } from "../../book/entry.js";
import { parseFrequency, parseTenor } from "../../dates/tenor.js";
import { tradeKind } from "../../trades/kinds.js";
import { parseJsonInParts } from "../json-list.js";
import { badFile, type ReadOptions } from "../source.js";
import { looksLikeDate } from "../table/dates.js";
import { hasUnit } from "../table/numbers.js";
import { typedNumber, typedTime } from "../typed.js";
import { entryMaker } from "./entry.js";
import { type FieldKind, kindOf, SCHEDULES, type Schedule } from "./fields.js";
import { barePrice, priceIn32nds, type Remarks } from "./prices.js";
import { listItems, stepsIn } from "./schedules.js";
import { spelt } from "./spellings.js";

type Fields = Record<string, unknown>;

const isObject = (item: unknown): item is Fields => typeof item === "object" && item !== null && !Array.isArray(item);
const orElse = (number: number, text: string): number | string => (Number.isNaN(number) ? text : number);

function scheduleOf(field: Schedule, value: unknown, remarks: Remarks): unknown {
  const key = SCHEDULES[field];
  const steps =
    typeof value === "string" ? stepsIn(field, value).map(([date, size]) => ({ date, [key]: size })) : value;
  if (!Array.isArray(steps)) return steps;
  return steps.map((step) => {
    if (!isObject(step)) return step;
    const size = convert(field, key === "price" ? "price" : "number", step[key], remarks);
    return { ...step, date: convert(field, "time", step.date, remarks), [key]: size };
  });
}

/** Text such as "6M", "3.5%" or "99-16+" stands for a number, as it does in a table. The trade's rules judge the rest. */
function convert(field: string, kind: FieldKind | undefined, value: unknown, remarks: Remarks): unknown {
  if (value === null) return undefined;
  if (kind === "schedule") return scheduleOf(field as Schedule, value, remarks);
  if (typeof value === "number")
    return kind === "id" ? String(value) : kind === "price" ? barePrice(field, value, remarks) : value;
  if (typeof value !== "string" || kind === "id") return value;
  switch (kind) {
    case "word":
      return spelt(value);
    case "dates":
      return listItems(value);
    case "time":
    case "period":
      return looksLikeDate(value) ? value.replace(/T00:00(:00(\.0+)?)?Z?$/, "") : orElse(typedTime(value), value);
    case "frequency":
      return parseFrequency(value) ?? orElse(typedNumber(value), value);
    case "price": {
      const price = priceIn32nds(field, value, remarks);
      if (price !== undefined) return price;
      return orElse(hasUnit(value) ? typedNumber(value) : barePrice(field, typedNumber(value), remarks), value);
    }
    default:
      return kind === "strike" && /^atm$/i.test(value.trim()) ? "ATM" : orElse(typedNumber(value), value);
  }
}

/** `{ time, amount }` or `{ date, amount }` is a zero of that size. */
function asTrade(item: Fields): Fields {
  const { time, date, amount, ...others } = item;
  const isFlow =
    item.type === undefined && (amount ?? undefined) !== undefined && (time === undefined) !== (date === undefined);
  return isFlow ? { ...others, type: "zero", maturity: time ?? date, notional: amount } : item;
}

function fromJson(item: unknown, remarks: Remarks): unknown {
  if (!isObject(item)) return item;
  const isPrice = (field: string): boolean =>
    field === "strike" && tradeKind(spelt(String(item.type)))?.isStrikeAPrice === true;
  const isTenor = (field: string, value: unknown): boolean =>
    field === "maturity" &&
    typeof value === "string" &&
    tradeKind(spelt(String(item.type)))?.isCredit === true &&
    !Number.isNaN(parseTenor(value));
  return Object.fromEntries(
    Object.entries("amount" in item ? asTrade(item) : item).map(([field, value]) => [
      field,
      isTenor(field, value) ? value : convert(field, isPrice(field) ? "price" : kindOf(field), value, remarks),
    ]),
  );
}

export async function* jsonEntries(texts: AsyncIterable<string>, options: ReadOptions): AsyncGenerator<TradeEntry[]> {
  const entryOf = entryMaker(options);
  let count = 0;
  for await (const { value, lines } of parseJsonInParts(texts)) {
    const isList = Array.isArray(value);
    if (!isList && (value as Fields | null)?.type === undefined)
      throw badFile("expected a list of trades, each with a type");
    yield (isList ? value : [value]).map((item, n) => {
      count++;
      const id = ["string", "number"].includes(typeof item?.id) ? item.id : count;
      return entryOf(
        String(id),
        () => `line ${isList ? lines[n] : 1}`,
        (remarks) => fromJson(item, remarks),
      );
    });
  }
}
