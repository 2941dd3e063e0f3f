// The kinds of table that hold trades, and how each is told from the others.

import { TRADE_TYPES } from "../../trades/check-trade.js";
import { tradeKind } from "../../trades/kinds.js";
import { namesSwap, typeInWords } from "../../trades/type-words.js";
import type { RecordLayout } from "../table/record-header.js";
import { labelKey, type Row } from "../table/row.js";
import { ALL_FIELDS, type ColumnName, FIELDS, type Field, kindOf, SCHEDULES, SIDES, words } from "./fields.js";
import { spelt } from "./spellings.js";
import { isStatedLabel, STATED_COLUMNS, type StatedName } from "./stated.js";

const STEP = /^(call|put|redemption|sink|amorti[sz]ation)(\d{0,3})(date|price|amount)(\d{0,3})$/;

/** "Call Date 2" or "Call 2 Price". */
function stepColumn(key: string): ColumnName | undefined {
  const [, word, before, part, after] = STEP.exec(key) ?? [];
  if (!word || !before === !after) return undefined;
  const schedule = word === "call" ? "calls" : word === "put" ? "puts" : "redemptions";
  if (part !== "date" && part !== SCHEDULES[schedule]) return undefined;
  return `${schedule} ${part === "date" ? "date" : "value"} ${Number(before || after)}`;
}

const anyOf = (text: string): RegExp => new RegExp(words(text).join("|"));

const TERM = anyOf(
  `call (?<!in|out|com)put redemp redeem sink amorti coupon cpn strike barrier matur expir effective exercis notice
  margin spread float index reset fixing ^cap(?!ital) floor step freq daycount basis convention calendar holiday settle
  exdiv stub notional nominal principal face ^par(?!ent|t) amount quantity ^qty position ^side$ direction buysell longshort
  factor price ^px yield rate$ inflation linked convertible perpetual makewhole prepay tenor compound lookback lockout
  (security|instrument|product|bond|asset|trade|option)type`.replaceAll("\n", " "),
);
/** The coupon over the price. */
const INCOME_YIELD = /^(income|current|running|flat)yield$/;
const MONEY = /^(notional|amount|marketValue|accruedInterest)$|Price$/;
const FLOW = anyOf("cash flow amount payment premium claim benefit expense outgo income liabilit probab spread rate$");

/** A table has these only if it is read `withCredit`, since a list of bonds may well have an Issuer column already. */
export const CREDIT_FIELDS: readonly Field[] = ["issuer", "recovery", "quotedSpread", "marketUpfront"];

const columns = {
  ...STATED_COLUMNS,
  ...Object.fromEntries(
    Object.entries({ ...FIELDS, ...SIDES })
      .filter(([name]) => !CREDIT_FIELDS.includes(name as Field) && name !== "counterparty")
      .map(([name, [, labels]]) => [name, words(labels)]),
  ),
} as Record<ColumnName, string[]>;

/** Every label that version 0.1.0 read. */
export const FIRST_LABELS: ReadonlySet<string> = new Set([
  ...words("id tradeid type right exercise daycount maturity maturitydate expiry expirydate start startdate issue"),
  ...words("issuedate firstcall firstput notional face coupon strike callprice putprice frequency"),
]);

/** A column that only checks the results, and is no term of a trade. */
export const isOnlyStated = (name: string): boolean => Object.hasOwn(STATED_COLUMNS, name) && !kindOf(name);

export const TRADES: RecordLayout<ColumnName> = {
  columns,
  required: ["type", "maturity"],
  text: [
    ...ALL_FIELDS.filter((field) => ["id", "word", "schedule", "dates"].includes(FIELDS[field][0])),
    ...(Object.keys(STATED_COLUMNS).filter(isOnlyStated) as StatedName[]),
  ],
  isRanked: true,
  mayRepeat: (key) => !FIRST_LABELS.has(key),
  nameOf: stepColumn,
  matters: (key) => TERM.test(key) && !INCOME_YIELD.test(key),
  isMoney: (name) => MONEY.test(name),
};

/** The type of a row in a table that has coupons and no type. */
export const UNTYPED_ROW = "bond";

const TYPE_LABELS = words("tradetype producttype instrumenttype securitytype assettype dealtype product instrument");

/** Each row's text under the first of `wanted` that is among the `labels`. The label "" is a column with no header. */
function textsUnder(wanted: readonly string[], labels: readonly string[], rows: readonly Row[]): string[] {
  const column = wanted.map((label) => labels.indexOf(label)).find((index) => index >= 0) ?? -1;
  return rows.map(({ cells }) => String(cells[column] ?? ""));
}

/** Under these labels a list of bonds has sectors such as "Corp", so one is the type only if it names another trade. */
export const MIXED_EXPORT: RecordLayout<ColumnName> = {
  ...TRADES,
  mayRepeat: isStatedLabel,
  columns: { ...columns, type: TYPE_LABELS },
  fits(header, rows) {
    const labels = header.cells.map((cell) => labelKey(cell));
    const types = textsUnder([...TYPE_LABELS, "type"], labels, rows).map(spelt);
    const isOther = (type: string): boolean => TRADE_TYPES.includes(type) || namesSwap(type);
    return types.some((type) => type !== UNTYPED_ROW && isOther(type));
  },
};

/** Swaptions by expiry and tenor. */
export const BY_TENOR: RecordLayout<ColumnName> = {
  ...MIXED_EXPORT,
  required: ["type", "expiry", "tenor"],
  fits: undefined,
};

/** A debt office's list of prices. Its labels are too vague to count in a table that has a coupon or a strike. */
export const PRICE_LIST: RecordLayout<ColumnName> = {
  ...MIXED_EXPORT,
  columns: {
    ...MIXED_EXPORT.columns,
    coupon: ["interestrate", "rate"],
    marketPrice: [...columns.marketPrice, "endofday"],
    bidPrice: [...columns.bidPrice, "sell"],
    askPrice: [...columns.askPrice, "buy"],
    bidYield: [...columns.bidYield, "sellyield"],
    askYield: [...columns.askYield, "buyyield"],
  },
  required: ["type", "maturity", "coupon"],
  fits(header, rows) {
    const labels = header.cells.map((cell) => labelKey(String(cell).replace(/[([].*/, "")));
    const rivals = ["coupon", "strike", ...columns.coupon, ...columns.strike];
    const types = textsUnder(["type", ...TYPE_LABELS, ""], labels, rows).map((text) => typeInWords(text));
    // A list of bonds under Interest Rate is read as any other, unless it has bills.
    const isNeeded = types.includes("bill") || (types.includes("bond") && !labels.includes("interestrate"));
    return isNeeded && !labels.some((label) => rivals.includes(label));
  },
};

/** A table with coupons and no type. */
export const BONDS: RecordLayout<ColumnName> = {
  ...TRADES,
  mayRepeat: isStatedLabel,
  columns: {
    ...columns,
    coupon: [...columns.coupon, "interestrate", "fixedrate"],
    strike: [],
    // In a list of holdings, this is the day of the list.
    start: columns.start.filter((label) => label !== "effectivedate"),
  },
  required: ["maturity", "coupon"],
};

export function withCredit(layout: RecordLayout<ColumnName>): RecordLayout<ColumnName> {
  const added = Object.fromEntries(CREDIT_FIELDS.map((name) => [name, words(FIELDS[name][1])]));
  return { ...layout, columns: { ...layout.columns, ...added } };
}

export function withoutCounterparty(layout: RecordLayout<ColumnName>): RecordLayout<ColumnName> {
  return { ...layout, passedOver: ["counterparty", ...words(FIELDS.counterparty[1])] };
}

/** Only exposure reads this column, so that it cannot change how a table is valued. */
export function withCounterparty(layout: RecordLayout<ColumnName>): RecordLayout<ColumnName> {
  const columns = { ...layout.columns, counterparty: words(FIELDS.counterparty[1]) };
  return { ...layout, columns, text: [...(layout.text ?? []), "counterparty"] };
}

/** A table with credit derivatives among its first rows. */
export const CREDIT_TRADES: RecordLayout<ColumnName> = withCredit({
  ...MIXED_EXPORT,
  columns: { ...MIXED_EXPORT.columns, right: [...columns.right, "protection", "buysell"] },
  fits(header, rows) {
    const labels = header.cells.map((cell) => labelKey(cell));
    return textsUnder(["type", ...TYPE_LABELS, ""], labels, rows).some((text) => tradeKind(spelt(text))?.isCredit);
  },
});

/** The same with a tenor for the maturity. Beside an expiry, a tenor would count from that. */
export const CREDIT_BY_TENOR: RecordLayout<ColumnName> = {
  ...CREDIT_TRADES,
  columns: { ...CREDIT_TRADES.columns, maturity: [...columns.maturity, "tenor"] },
  foreign: ["expiry", ...columns.expiry],
};

/** Options on credit default swaps, with a tenor from the expiry. */
export const CREDIT_OPTIONS_BY_TENOR: RecordLayout<ColumnName> = { ...CREDIT_TRADES, required: BY_TENOR.required };

export const CASH_FLOWS: RecordLayout<ColumnName> = {
  columns: {
    id: columns.id,
    time: words(
      "t paymentdate paydate cashflowdate duedate date maturity maturitydate term tenor year years month months projection",
    ),
    amount: words(
      "netcashflow cashflow cashflows cashflowamount liabilitycashflow expectedcashflow cf payment payments paymentamount liability liabilities benefit benefits benefitpayments claims outgo",
    ),
    spread: [] as string[],
    currency: columns.currency,
  } as Record<ColumnName, string[]>,
  required: ["time", "amount"],
  text: ["id", "currency"],
  mayRepeat: isStatedLabel,
  isRanked: true,
  foreign: ["type", "coupon", ...columns.coupon, "strike", "expiry", "frequency"],
  matters: (key) => FLOW.test(key),
  isMoney: TRADES.isMoney,
};
