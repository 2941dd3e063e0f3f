// The cells of a table of trades, as the values of their fields.

import { isoDate } from "../../dates/day.js";
import { parseTenor, timeUnit } from "../../dates/tenor.js";
import { show } from "../../diagnostics/errors.js";
import { tradeKind } from "../../trades/kinds.js";
import { badTrade } from "../../trades/rules.js";
import type { TradeTime } from "../../trades/terms.js";
import { type DateReader, looksLikeDate } from "../table/dates.js";
import { hasUnit } from "../table/numbers.js";
import type { RecordReader } from "../table/records.js";
import type { Row } from "../table/row.js";
import { bareCreditNumber, CREDIT_NUMBERS } from "./credit-units.js";
import { NO_TERM } from "./descriptions.js";
import { type ColumnName, kindOf, SCHEDULES, type Schedule } from "./fields.js";
import { barePrice, priceIn32nds, type Remarks } from "./prices.js";
import { bareRate, doubtDecimal, type Scales } from "./scales.js";
import { listItems, stepsIn } from "./schedules.js";
import { spelt } from "./spellings.js";

const AN_EXPECTED_TIME = "years, a tenor such as 6M, or a date";
const MAY_LACK =
  /^(first|callPrice|putPrice|lastCoupon|notice|calls|puts|redemptions|start|tenor|market|yield|discount|bid|ask|issuer|counterparty|recovery|quoted)/;

/** A number from 20000 to 79999 is a spreadsheet's count of days, from 1954 to 2119. */
export const isDate = (text: string): boolean => looksLikeDate(text) || /^[2-7]\d{4}$/.test(text);

/** One row. */
export class TradeCells {
  /** Set for a zero, a bill or a strip, whose coupon may be N/A. */
  paysNoCoupon = false;

  constructor(
    private readonly reader: RecordReader<ColumnName>,
    private readonly scales: Scales,
    private readonly dates: DateReader,
    private readonly row: Row,
    private readonly remarks: Remarks,
    /** Columns that count as empty. */
    private readonly unread: readonly ColumnName[],
  ) {}

  text(name: ColumnName): string | undefined {
    if (this.unread.includes(name)) return undefined;
    const text = this.reader.text(this.row, name);
    if (text === undefined || !NO_TERM.test(text)) return text;
    return MAY_LACK.test(name) || (this.paysNoCoupon && /^(coupon|frequency)/.test(name)) ? undefined : text;
  }

  isFilled(name: ColumnName): boolean {
    const cell = String(this.reader.cell(this.row, name));
    return cell !== "" && !NO_TERM.test(cell) && !this.unread.includes(name);
  }

  /** Undefined for an empty cell. */
  value(field: ColumnName, type: unknown): unknown {
    const { reader, row } = this;
    const text = this.text(field);
    if (text === undefined) return undefined;
    if (tradeKind(type)?.isCredit) {
      if ((field === "maturity" || field === "tenor") && !Number.isNaN(parseTenor(text))) return text;
      if (CREDIT_NUMBERS.includes(field)) {
        const number = this.number(field, text);
        return hasUnit(text) ? number : bareCreditNumber(field, number, this.scales.creditPlaces, this.remarks);
      }
    }
    switch (kindOf(field)) {
      case "id":
        return text;
      case "word":
        return spelt(text);
      case "time":
        return this.time(field, text);
      case "period":
        return reader.time(row, field);
      case "frequency":
        return reader.frequency(row, field);
      case "price":
        return this.price(field, text);
      case "rate":
        return this.rate(field, text);
      case "spread":
        return this.spread(field, text);
      case "dates":
        return listItems(text).map((item) => this.date(field, item));
      case "schedule":
        return stepsIn(field, text).map(([date, size]) => this.step(field as Schedule, field, date, field, size));
      case "strike":
        if (/^atm$/i.test(text)) return "ATM";
        return tradeKind(type)?.isStrikeAPrice ? this.price(field, text) : this.rate(field, text);
      default:
        return reader.number(row, field);
    }
  }

  /** The steps in numbered pairs of columns. */
  numberedSteps(schedule: Schedule, numbers: readonly number[]): object[] {
    return numbers.flatMap((n) => {
      const [dateName, sizeName] = [`${schedule} date ${n}`, `${schedule} value ${n}`] as const;
      const [date, size] = [this.text(dateName), this.text(sizeName)];
      if (date !== undefined && size !== undefined) return [this.step(schedule, dateName, date, sizeName, size)];
      if (date === undefined && !Number(size ?? 0) && !/[1-9]/.test(size ?? "")) return [];
      throw badTrade(schedule, `step ${n} needs both its date and its ${SCHEDULES[schedule]}`);
    });
  }

  /** Of a cash flow. Under a header such as "month", a number counts those. */
  flowTime(): TradeTime {
    const text = this.text("time");
    if (text === undefined) throw badTrade("time", `expected ${AN_EXPECTED_TIME}, got nothing`);
    if (/^(19|2[01])\d\d$/.test(text) && !this.reader.labelOf("time")?.startsWith("month"))
      throw badTrade(
        "time",
        `${text} looks like a calendar year; give the day, such as ${text}-12-31, or years from now`,
      );
    const time = this.time("time", text);
    const toYears = timeUnit(this.reader.labelOf("time") ?? "");
    return toYears && typeof time === "number" && !/\p{L}/u.test(text) ? toYears(time) : time;
  }

  private step(schedule: Schedule, dateName: ColumnName, date: string, sizeName: ColumnName, size: string): object {
    const time = dateName === schedule ? this.timeInList(schedule, date) : this.time(dateName, date);
    if (schedule === "redemptions") return { date: time, amount: this.number(sizeName, size) };
    return { date: time, price: this.price(sizeName, size, schedule) };
  }

  private time(name: ColumnName, text: string): TradeTime {
    return isDate(text) ? this.date(name, text) : (this.reader.time(this.row, name, AN_EXPECTED_TIME) ?? Number.NaN);
  }

  private timeInList(name: ColumnName, text: string): TradeTime {
    if (isDate(text)) return this.date(name, text);
    const years = /\p{L}/u.test(text) ? parseTenor(text) : Number(text.replace(",", "."));
    if (Number.isNaN(years)) throw badTrade(name, `expected ${AN_EXPECTED_TIME}, got ${show(text)}`);
    return years;
  }

  private date(name: ColumnName, text: string): string {
    const day = this.dates.read(text, this.reader.epoch);
    if (Number.isNaN(day)) throw badTrade(name, `there is no date ${show(text)}`);
    return isoDate(day);
  }

  /** `text` is the cell, or a part of it. */
  private number(name: ColumnName, text: string): number {
    const cell = this.reader.cell(this.row, name);
    const value = this.reader.numberIn(typeof cell === "number" ? cell : text, name);
    if (Number.isNaN(value)) throw badTrade(name, `expected a number, got ${show(text)}`);
    return value;
  }

  private price(name: ColumnName, text: string, field: string = name): number {
    const quoted = priceIn32nds(field, text, this.remarks);
    if (quoted !== undefined) return quoted;
    const price = this.number(name, text);
    if (hasUnit(text) || this.reader.hasUnit(name)) return price;
    return barePrice(field, price, this.remarks, this.scales.perHundred.has(name));
  }

  private spread(name: ColumnName, text: string): number {
    const spread = this.reader.number(this.row, name) ?? 0;
    if (!hasUnit(text) && !this.reader.hasUnit(name)) doubtDecimal(name, spread, this.remarks);
    return spread;
  }

  private rate(name: ColumnName, text: string): number {
    const rate = this.number(name, text);
    if (hasUnit(text) || this.reader.hasUnit(name)) return rate;
    return bareRate(name, rate, this.scales, this.remarks);
  }
}
