// The fields of a trade in a file, and the headers and words that mean them.

import { ADJUSTMENTS, CALENDARS, CONVENTIONS } from "../../dates/convention.js";
import { DAY_COUNTS } from "../../dates/day-count.js";
import { BoundedCache } from "../../numerics/cache.js";
import { TRADE_TYPES } from "../../trades/check-trade.js";
import { tradeKind } from "../../trades/kinds.js";
import { namesSwap, typeInWords } from "../../trades/type-words.js";
import type { RecordLayout } from "../table/record-header.js";
import { labelKey } from "../table/row.js";
import { isStatedLabel, STATED_COLUMNS, type StatedName } from "./stated.js";

/** How each field is read, and its other labels with the best first. */
const FIELDS = {
  id: ["id", "tradeid dealid cusip isin sedol securityid identifier"],
  type: ["word", ""],
  right: ["word", "payreceive payrec"],
  exercise: ["word", "exercisestyle exercisetype callstyle"],
  fixing: ["word", "fixingtype fixingtiming resettype resettiming"],
  dayCount: ["word", "daycountconvention daycountbasis daycountfraction daycnt daycntdes accrualbasis"],
  convention: ["word", ""],
  calendar: ["word", "holidaycalendar"],
  adjustment: ["word", "businessdayconvention businessdayadjustment"],
  maturity: [
    "time",
    "maturitydate finalmaturity finalmaturitydate matdate maturitydt terminationdate enddate redemptiondate falligkeit endfalligkeit",
  ],
  expiry: ["time", "expirydate expiration expirationdate optionexpiry"],
  start: [
    "time",
    "startdate dateddate accrualstartdate interestaccrualdate accrualdate effectivedate issue issuedate issuedt",
  ],
  firstCoupon: ["time", "firstcoupondate firstcpndate firstcpndt firstinterestpaymentdate"],
  lastCoupon: ["time", "lastregularcoupondate penultimatecoupondate penultimatecpndt"],
  firstCall: ["time", "firstcalldate nextcalldate nextcall nxtcalldt calldate"],
  firstPut: ["time", "firstputdate nextputdate nextput nxtputdt putdate"],
  tenor: ["period", "swaptenor underlyingtenor swapterm"],
  notice: ["period", "noticeperiod callnotice callnoticeperiod"],
  notional: [
    "number",
    "face notionalamount originalface paramount faceamount facevalue parvalue par nominal nominalamount nominalvalue principal principalamount nominale nennwert",
  ],
  coupon: ["rate", "couponrate cpn cpnrate kupon"],
  marketYield: ["rate", "yieldtomaturity ytm yield grossredemptionyield redemptionyield gry rendite"],
  yieldToWorst: ["rate", "ytw worstyield"],
  discountRate: ["rate", "bankdiscountrate bankdiscount discountyield"],
  strike: ["strike", "strikerate strikeprice fixedrate"],
  margin: ["spread", "quotedmargin floatingmargin floatspread"],
  spread: ["spread", ""],
  settlementDays: ["number", "settlementlag settledays"],
  paymentLag: ["number", "paymentdelay paylag"],
  exDividendDays: ["number", "exdivdays"],
  frequency: ["frequency", "couponfrequency paymentfrequency couponfreq cpnfreq payfreq freq couponsper paymentsper"],
  marketPrice: ["price", "cleanprice midprice pxmid price lastprice pxlast kurs"],
  marketDirtyPrice: ["price", "dirtyprice fullprice invoiceprice pxdirtymid"],
  callPrice: ["price", "firstcallprice nextcallprice nxtcallpx"],
  putPrice: ["price", "firstputprice nextputprice nxtputpx"],
  calls: ["schedule", "callschedule"],
  puts: ["schedule", "putschedule"],
  redemptions: [
    "schedule",
    "redemptionschedule amortisationschedule amortizationschedule sinkschedule sinkingfundschedule",
  ],
  holidays: ["dates", ""],
  counterparty: ["id", "counterpartyname counterpartyid cpty cptyname ctpy"],
  issuer: ["id", "issuername referenceentity refentity entity obligor"],
  recovery: ["number", "recoveryrate"],
  quotedSpread: ["number", "conventionalspread convspread quotespread"],
  marketUpfront: ["number", "upfront pointsupfront puf"],
} as const;

export type Field = keyof typeof FIELDS;
export type FieldKind = (typeof FIELDS)[Field][0];
export const ALL_FIELDS = Object.keys(FIELDS) as Field[];

/** The two sides of a quote: the field that their middle gives, and their other labels. */
export const SIDES = {
  bidPrice: ["marketPrice", "pricebid bidcleanprice cleanbid pxbid bidpx bid"],
  askPrice: ["marketPrice", "priceask askcleanprice cleanask pxask askpx offerprice askedprice ask offer asked"],
  bidYield: ["marketYield", "bidyieldtomaturity bidytm ytmbid yldytmbid yieldbid"],
  askYield: ["marketYield", "askyieldtomaturity askytm ytmask yldytmask yieldask offeryield askedyield"],
  bidYieldToWorst: ["yieldToWorst", "bidytw ytwbid"],
  askYieldToWorst: ["yieldToWorst", "askytw ytwask"],
} as const;
type Side = keyof typeof SIDES;

export const ID_LABELS = ["id", ...FIELDS.id[1].split(" ")];

export function kindOf(field: string): FieldKind | undefined {
  if (Object.hasOwn(SIDES, field)) return kindOf(SIDES[field as Side][0]);
  return Object.hasOwn(FIELDS, field) ? FIELDS[field as Field][0] : undefined;
}

/** Each schedule, and what its steps hold beside a date. */
export const SCHEDULES = { calls: "price", puts: "price", redemptions: "amount" } as const;
export type Schedule = keyof typeof SCHEDULES;

/** A field, a half of a schedule's numbered step, or a column of a list of cash flows. */
export type ColumnName = Field | Side | StatedName | `${Schedule} ${"date" | "value"} ${number}` | "time" | "amount";

const STEP = /^(call|put|redemption|sink|amorti[sz]ation)(\d{0,3})(date|price|amount)(\d{0,3})$/;

/** "Call Date 2" or "Call 2 Price". */
function stepColumn(key: string): ColumnName | undefined {
  const [, word, before, part, after] = STEP.exec(key) ?? [];
  if (!word || !before === !after) return undefined;
  const schedule = word === "call" ? "calls" : word === "put" ? "puts" : "redemptions";
  if (part !== "date" && part !== SCHEDULES[schedule]) return undefined;
  return `${schedule} ${part === "date" ? "date" : "value"} ${Number(before || after)}`;
}

const words = (text: string): string[] => text.split(" ").filter(Boolean);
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

/** Under these labels a list of bonds has sectors such as "Corp", so one is the type only if it names another trade. */
export const MIXED_EXPORT: RecordLayout<ColumnName> = {
  ...TRADES,
  mayRepeat: isStatedLabel,
  columns: { ...columns, type: TYPE_LABELS },
  fits(header, rows) {
    const labels = header.cells.map((cell) => labelKey(cell));
    const column = labels.indexOf(TYPE_LABELS.find((label) => labels.includes(label)) ?? "type");
    const types = rows.map(({ cells }) => spelt(String(cells[column] ?? "")));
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
    const column = labels.indexOf(["type", ...TYPE_LABELS].find((label) => labels.includes(label)) ?? "");
    const types = rows.map(({ cells }) => typeInWords(String(cells[column] ?? "")));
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
    const column = labels.indexOf(["type", ...TYPE_LABELS].find((label) => labels.includes(label)) ?? "");
    return rows.some(({ cells }) => tradeKind(spelt(String(cells[column] ?? "")))?.isCredit);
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

const SPELLINGS = new Map<string, string>([
  ...[...DAY_COUNTS, ...CALENDARS, ...ADJUSTMENTS, ...Object.keys(CONVENTIONS), ...TRADE_TYPES].map(
    (word): [string, string] => [labelKey(word), word],
  ),
  ["actact", "ACT/ACT ICMA"],
  ["actactisma", "ACT/ACT ICMA"],
  ["30360bondbasis", "30/360"],
  ["act365", "ACT/365F"],
  ["act365fixed", "ACT/365F"],
  ["modfollowing", "modified-following"],
  ...Object.entries({
    bond: "fixedratebond fixedbond governmentbond corporatebond treasurybond treasurynote",
    zero: "zerocoupon zerocouponbond",
    floater: "frn floatingratenote",
    swap: "irs ois interestrateswap overnightindexswap",
    cds: "creditdefaultswap",
    "cds-option": "cdswaption cdsswaption creditdefaultswaption creditdefaultswapoption",
    buyer: "buy buyprotection protectionbuyer",
    seller: "sell sellprotection protectionseller",
    arrears: "inarrears arrear compoundedinarrears backwardlooking",
    advance: "inadvance forwardlooking",
    payer: "pay payfixed",
    receiver: "receive rec receivefixed recfixed",
  }).flatMap(([word, labels]) => words(labels).map((label): [string, string] => [label, word])),
]);

const spellings = new BoundedCache<string, string>(10_000, (word) => 20 + word.length);

/** A type, a day count or another word, as a trade spells it. */
export function spelt(word: string): string {
  return spellings.get(
    word,
    () => SPELLINGS.get(labelKey(word).replaceAll("actual", "act")) ?? word.trim().toLowerCase(),
  );
}
