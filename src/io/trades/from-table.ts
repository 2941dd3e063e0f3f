import type { TradeEntry, TradeFile } from "../../book/entry.js";
import { note, tell, warning } from "../../diagnostics/diagnostic.js";
import { EcirError } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { fieldsOf, TRADE_TYPES } from "../../trades/check-trade.js";
import { tradeKind } from "../../trades/kinds.js";
import { badTrade } from "../../trades/rules.js";
import type { TradeTime } from "../../trades/terms.js";
import type { Trade } from "../../trades/trade.js";
import { badFile, type FileContent, type ReadOptions } from "../source.js";
import { withDateReader } from "../table/dated-batches.js";
import { findRecords, type RecordReader } from "../table/records.js";
import type { Row } from "../table/row.js";
import { TradeCells } from "./cells.js";
import { Descriptions, NO_TERM } from "./descriptions.js";
import { entryMaker, isAboutFile } from "./entry.js";
import { ALL_FIELDS, type ColumnName, type Field, kindOf, SCHEDULES, type Schedule, SIDES } from "./fields.js";
import { LaterColumns } from "./later-columns.js";
import {
  BONDS,
  BY_TENOR,
  CASH_FLOWS,
  CREDIT_BY_TENOR,
  CREDIT_FIELDS,
  CREDIT_OPTIONS_BY_TENOR,
  CREDIT_TRADES,
  isOnlyStated,
  MIXED_EXPORT,
  PRICE_LIST,
  TRADES,
  withCounterparty,
  withCredit,
  withoutCounterparty,
} from "./layouts.js";
import { OtherRows } from "./other-rows.js";
import type { Remarks } from "./prices.js";
import { QUOTES, quoteReader } from "./row-quote.js";
import { settleType } from "./row-type.js";
import { scalesOf } from "./scales.js";
import { datesIn, listItems, type PriceStep, withNextStep } from "./schedules.js";
import { spelt } from "./spellings.js";
import { statedFigures, statedReader } from "./stated.js";

type Reader = RecordReader<ColumnName>;
type Terms = Partial<Record<Field, unknown>>;

const FIELDS_BY_TYPE = new Map(TRADE_TYPES.map((type) => [type, new Set(fieldsOf(type as Trade["type"]))]));
/** An export fills these for every row, whether or not its type has them. */
const INCIDENTAL: readonly Field[] = [
  "fixing",
  ...QUOTES,
  "start",
  "dayCount",
  "calendar",
  "adjustment",
  "settlementDays",
  ...CREDIT_FIELDS,
];
const NO_RIGHT = phrase`expected payer or receiver, but its column is not known; name it with ${option("map")}`;
const isSide = (cell: unknown): boolean => ["payer", "receiver"].includes(spelt(String(cell)));
const RIGHTS = [
  ["calls", "firstCall", "callPrice"],
  ["puts", "firstPut", "putPrice"],
] as const;
/** Labels that do not mark a table as another system's export, though they are not our field names. */
const PLAIN_LABELS = ["tradeid", "face", "expirydate", "startdate", "issue"];

/**
 * A two-digit year is read in the century that starts this long before time 0. That holds the issue of a 30-year bond
 * that is still alive, and the maturity of a new 50-year one.
 */
const YEARS_BACK = 35;

function stepNumbers(reader: Reader, schedule: Schedule): number[] {
  const numbers = reader.names
    .filter((name) => name.startsWith(`${schedule} `))
    .map((name) => Number(name.split(" ")[2]));
  return [...new Set(numbers)].sort((a, b) => a - b);
}

/** Drops what a table has only because every row must fill the same columns. */
function tidy(trade: Terms, remarks: Remarks): void {
  if (trade.coupon === 0) trade.frequency ||= undefined;
  for (const field of INCIDENTAL) {
    if (trade[field] === undefined || FIELDS_BY_TYPE.get(trade.type as string)?.has(field) !== false) continue;
    remarks.say(warning("left-out", `${field} is not used, since a ${trade.type} has none`));
    trade[field] = undefined;
  }
  for (const remark of tradeKind(trade.type)?.tidyRow?.(trade) ?? []) remarks.say(remark);
  for (const [schedule, first, price] of RIGHTS) {
    if (trade[first] === undefined && trade[price] === 0) trade[price] = undefined;
    if (trade[first] === undefined || trade[schedule] === undefined) continue;
    const steps = withNextStep(trade[schedule] as PriceStep[], trade[first] as TradeTime, trade[price] as number);
    if (!steps) throw badTrade(first, `it and ${price} disagree with the schedule of ${schedule}`);
    [trade[schedule], trade[first], trade[price]] = [steps, undefined, undefined];
  }
}

/** A cell's error gives its place, and here also its field. */
function naming<Value>(field: Field, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof EcirError) || error.field !== undefined) throw error;
    throw Object.assign(error, { field });
  }
}

function tradeReader(
  reader: Reader,
  descriptions: Descriptions,
): (row: Row, cells: TradeCells, remarks: Remarks) => Terms {
  const apart: readonly Field[] = ["id", "type", "tenor", ...QUOTES];
  const fields = ALL_FIELDS.filter((field) => !apart.includes(field) && reader.has(field));
  const readQuote = quoteReader(reader);
  const numbered = (Object.keys(SCHEDULES) as Schedule[])
    .map((schedule) => [schedule, stepNumbers(reader, schedule)] as const)
    .filter(([, numbers]) => numbers.length > 0);
  return (row, cells, remarks) => {
    const described = naming("type", () => settleType(reader, descriptions, row, cells, remarks));
    const trade: Terms = { type: described?.type, ...described?.defaults };
    const kind = tradeKind(trade.type);
    if (kind?.required.right?.[1]("payer") && !reader.has("right") && row.cells.some(isSide))
      throw badTrade("right", NO_RIGHT);
    for (const field of fields) {
      const value = naming(field, () => cells.value(field, trade.type));
      if (value !== undefined) trade[field] = value;
    }
    for (const [schedule, numbers] of numbered) {
      const steps = naming(schedule, () => cells.numberedSteps(schedule, numbers));
      if (steps.length === 0) continue;
      if (trade[schedule]) throw badTrade(schedule, "it is given both in one cell and in numbered columns");
      trade[schedule] = steps;
    }
    if (trade.maturity === undefined && kind?.optional.tenor && reader.has("tenor"))
      trade.tenor = naming("tenor", () => cells.value("tenor", trade.type));
    else if ((trade.maturity ?? trade.expiry) === undefined && kind?.isCredit)
      trade.maturity = naming("tenor", () => cells.value("tenor", trade.type));
    else if (cells.isFilled("tenor")) remarks.note("tenor is used only for a swaption that has no maturity");
    Object.assign(trade, described?.overrides);
    const read = (name: ColumnName, field: Field): number | undefined =>
      naming(field, () => cells.value(name, trade.type) as number | undefined);
    readQuote(cells, read, trade, remarks);
    tidy(trade, remarks);
    return trade;
  };
}

function cashFlow(cells: TradeCells, amount: number | undefined): Terms {
  const maturity = cells.flowTime();
  if (amount === undefined) throw badTrade("amount", "expected a number, got nothing");
  const counterparty = cells.isFilled("counterparty") && { counterparty: cells.text("counterparty") };
  return { type: "zero", maturity, notional: amount, spread: cells.value("spread", "zero"), ...counterparty };
}

/** Every date of a row, as evidence for the order of day and month. */
function dateFinder(reader: Reader): (row: Row) => string[] {
  const times = reader.names.filter((name) => name === "time" || name.includes(" date ") || kindOf(name) === "time");
  const schedules = reader.names.filter((name) => kindOf(name) === "schedule");
  return (row) => {
    const dates = times.map((name) => String(reader.cell(row, name)));
    for (const name of schedules) {
      const cell = reader.cell(row, name);
      if (cell !== "") dates.push(...datesIn(String(cell)));
    }
    return reader.has("holidays") ? dates.concat(listItems(String(reader.cell(row, "holidays")))) : dates;
  };
}

/** A table of trades, of bonds or of cash flows. `year` is that of time 0, for two-digit years. */
export async function openTable(source: FileContent, options: ReadOptions, year: number): Promise<TradeFile> {
  const hasCredit = "credit" in options && options.credit !== undefined;
  const netted = "hasCounterparties" in options ? withCounterparty : withoutCounterparty;
  const [priceList, plain, mixed, bonds] = [PRICE_LIST, TRADES, MIXED_EXPORT, BONDS].map((one) =>
    netted(hasCredit ? withCredit(one) : one),
  );
  const [credits, flows, ...byTenor] = [
    CREDIT_TRADES,
    CASH_FLOWS,
    CREDIT_OPTIONS_BY_TENOR,
    BY_TENOR,
    CREDIT_BY_TENOR,
  ].map(netted);
  const { layout, header, reader, title, sample, batches, checkRow } = await findRecords(
    source,
    [credits, priceList, plain, mixed, bonds, flows, ...byTenor],
    options,
  );
  if (!reader.has("type"))
    tell(
      options,
      note(
        "assumed",
        `there is no type column, so each row is read as a ${layout === bonds ? "fixed-rate bond" : "cash flow"}`,
      ),
    );
  const isOwnLabel = (name: ColumnName): boolean =>
    isOnlyStated(name) || [name.toLowerCase(), ...PLAIN_LABELS].includes(reader.labelOf(name) ?? "");
  const descriptions = new Descriptions(header);
  const others = new OtherRows(reader, descriptions, sample);
  const trades = sample.filter((row) => others.isTrade(row));
  const scales = scalesOf(reader, trades, reader.names.every(isOwnLabel), options);
  /** From the best column of ids that the row fills. */
  const idOf = (row: Row): string => {
    const id = String(reader.cell(row, "id"));
    return reader.has("id") && (id === "" || NO_TERM.test(id)) ? (descriptions.of(row, "ids")[0] ?? id) : id;
  };
  const [readTrade, entryOf] = [tradeReader(reader, descriptions), entryMaker(options)];
  const readStated = statedReader(reader, sample, title, options);
  const later = new LaterColumns(reader);

  async function* entries(): AsyncGenerator<TradeEntry[]> {
    let count = 0;
    let unsized: Row | undefined;
    for await (const [rows, dates] of withDateReader(
      others.without(batches),
      dateFinder(reader),
      options,
      year - YEARS_BACK,
    )) {
      if (!unsized && reader.has("notional")) {
        unsized = rows.find((row) => reader.cell(row, "notional") === "" && !reader.fault(row, "notional"));
        if (unsized) tell(options, note("assumed", `line ${unsized.line}: 1 is used wherever notional is empty`));
      }
      yield rows.map((row) => {
        count++;
        const place = (field: string | undefined): string => reader.place(row, field);
        const columnAt = (at: string): string | undefined => reader.names.find((name) => place(name) === at);
        const number = String(count);
        const entry = later.entryOf(row, (unread) =>
          entryOf(
            (!unread.includes("id") && idOf(row)) || number,
            place,
            (remarks) => {
              checkRow(row);
              const cells = new TradeCells(reader, scales, dates, row, remarks, unread);
              naming("id", () => cells.text("id")); // A workbook's error value is no id.
              return layout === flows ? cashFlow(cells, reader.number(row, "amount")) : readTrade(row, cells, remarks);
            },
            columnAt,
          ),
        );
        if (entry.fault && isAboutFile(entry.fault) && !entry.without?.(entry.fault.field)) throw entry.fault;
        return readStated && !entry.fault ? { ...entry, stated: readStated(row, entry.trade, dates) } : entry;
      });
    }
    const passed = others.remarks("total" in options && options.total === true);
    if (count === 0) throw badFile(["there are no trades", ...passed.map(({ message }) => message)].join("; "));
    tell(options, ...passed);
  }
  const mayHave = (field: string): boolean =>
    reader.names.some((name) => name.split(" ")[0] === field || SIDES[name as keyof typeof SIDES]?.[0] === field);
  return { mayHave, statedFigures: statedFigures(reader), batches: entries() };
}
