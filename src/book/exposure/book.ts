// The trades that can be followed along paths, and the refusal of the others.

import { type Diagnostic, note, placed, warning } from "../../diagnostics/diagnostic.js";
import { EcirError, show } from "../../diagnostics/errors.js";
import { fieldName, option, phrase } from "../../diagnostics/phrase.js";
import { someNames } from "../../model/credit.js";
import type { Model } from "../../model/model.js";
import type { Market } from "../../pricing/market.js";
import { prepareTrade } from "../../pricing/prepare.js";
import { priceContract } from "../../pricing/price-contract.js";
import type { Contract } from "../../trades/contract.js";
import { tradeKind } from "../../trades/kinds.js";
import { badTrade } from "../../trades/rules.js";
import { atSpread } from "../../trades/spread.js";
import type { TradeInput } from "../../trades/trade.js";
import { BadTrades } from "../bad-trades.js";
import { entryError, type TradeEntry } from "../entry.js";
import type { ExposureOptions } from "./types.js";

export interface BookEntry extends Pick<TradeEntry, "id" | "place" | "doubts" | "fault"> {
  readonly trade: TradeInput;
  /** Is given the trade's figures today, as `value` has them. */
  readonly onValued?: (figures: object) => void;
}

export interface BookTrade {
  readonly entry: BookEntry;
  readonly counterparty: string;
  readonly notional: number;
  /** The one that its quote implies, or else its own. */
  readonly spread: number;
  readonly market: Market;
  /** At the spread. This, and its value and error today, are per unit of notional. */
  readonly contract: Contract;
  readonly value: number;
  readonly error: number;
}

/** As many as `value` lists. */
const MAX_DOUBTS = 20;

const AT_MARKET = note(
  "assumed",
  "a quoted trade starts from its market price, and keeps the spread that this implies; spreads do not move, and no issuer defaults",
);
const QUOTE_UNUSED = note(
  "left-out",
  phrase`a quoted trade that has a ${fieldName("cva")} is not valued at its market price, which would count its default twice`,
);

const hasCva = ({ counterparty }: TradeInput, { credit, measure }: ExposureOptions): boolean =>
  Boolean(credit && counterparty) && measure !== "real-world";

function checkIssuers(trade: TradeInput, { credit, measure }: ExposureOptions): void {
  const { counterparty } = trade;
  if (!credit) return;
  if ("issuer" in trade && trade.issuer !== undefined && trade.issuer !== counterparty) {
    const advice = phrase`make it the counterparty, or leave out ${option("credit")}`;
    throw badTrade("issuer", phrase`the default of ${show(trade.issuer)} is not drawn along the paths; ${advice}`);
  }
  if (!counterparty || measure === "real-world" || Object.hasOwn(credit.issuers, counterparty)) return;
  const names = someNames(Object.keys(credit.issuers)) || "none";
  throw badTrade("counterparty", `${show(counterparty)} is not in the credit file, which has ${names}`);
}

/** Takes a book's trades, and keeps what must be said of them. */
export class BookReader {
  readonly diagnostics: Diagnostic[] = [];
  private readonly bad: BadTrades;
  private readonly said = new Set<string>();
  private readonly trades: BookTrade[] = [];
  private count = 0;
  private doubts = 0;

  /** `once` are doubts about the whole book, which no trade is blamed for. */
  constructor(
    private readonly model: Model,
    private readonly options: ExposureOptions & { readonly keepGoing?: boolean },
    private readonly once: readonly Diagnostic[],
  ) {
    this.bad = new BadTrades({ keepGoing: options.keepGoing, onDiagnostic: (one) => this.diagnostics.push(one) });
  }

  read(entries: readonly BookEntry[]): readonly BookTrade[] {
    if (entries.length === 0) throw new EcirError("invalid-trade", "the book has no trades");
    for (const entry of entries) {
      this.count++;
      if (entry.fault) this.bad.add(entry.fault, this.count);
      else this.attempt(entry, () => this.trades.push(this.take(entry)));
    }
    if (this.trades.length === 0 || !this.options.keepGoing) this.bad.finish(this.count);
    return this.trades;
  }

  /** An error in `work` makes the trade a bad one. */
  attempt(entry: BookEntry, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof EcirError)) throw error;
      this.bad.add(entryError(error, entry), this.count);
    }
  }

  /** Throws if there are bad trades that may not be left out. */
  finish(): Diagnostic[] {
    this.bad.finish(this.count, ", so the exposure is partial");
    const more = this.doubts - MAX_DOUBTS;
    return more > 0 ? [...this.diagnostics, warning("result", `${more} more warnings on trades`)] : this.diagnostics;
  }

  private take(entry: BookEntry): BookTrade {
    const { trade } = entry;
    const { date, fixings, tolerance } = this.options;
    if (tradeKind(trade?.type)?.isCredit)
      throw badTrade("type", `a ${trade.type} cannot be valued along paths, which have no default intensity`);
    const prepared = prepareTrade(this.model, trade, { date, fixings, tolerance });
    const { market, deal, pricer, discounted, doubts } = prepared;
    checkIssuers(trade, this.options);
    const { counterparty = "", notional = 1, spread = 0 } = trade;
    const { value, error } = priceContract(market, discounted);
    let taken: BookTrade = { entry, counterparty, notional, spread, market, contract: discounted, value, error };
    const { first, last } = deal.figures?.(pricer, value, doubts) ?? {};
    entry.onValued?.({ value: notional * value, ...first, ...last });
    const implied = first?.oas ?? first?.zSpread ?? last?.zSpread ?? Number.NaN;
    if (!Number.isNaN(implied) && hasCva(trade, this.options)) doubts.push(QUOTE_UNUSED);
    else if (!Number.isNaN(implied)) {
      const contract = atSpread(prepared.contract, implied);
      const { value, error } = priceContract(market, contract);
      taken = { ...taken, spread: implied, contract, value, error };
      doubts.push(AT_MARKET);
    }
    for (const doubt of [...entry.doubts, ...doubts]) this.say(entry, doubt);
    return taken;
  }

  /** A note is about a method, and so is said once. */
  say({ id }: BookEntry, doubt: Diagnostic): void {
    if (doubt.severity === "note" || this.once.some(({ message }) => message === doubt.message)) {
      if (!this.said.has(doubt.message)) this.diagnostics.push(doubt);
      this.said.add(doubt.message);
    } else if (++this.doubts <= MAX_DOUBTS) this.diagnostics.push(placed(doubt, `trade ${show(id)}`));
  }
}

/** The time of a contract's last payment, whichever rights are used. */
export function lastTimeOf({ payments, europeans, growthOptions = [], early, terminations = [] }: Contract): number {
  const latest = (list: readonly { time: number }[]): number =>
    list.reduce((last, { time }) => Math.max(last, time), 0);
  return [...europeans, ...early, ...terminations].reduce(
    (last, right) => Math.max(last, right.expiry, latest(right.payments)),
    Math.max(latest(payments), latest(growthOptions)),
  );
}

/** Names that differ only in case, spaces or punctuation are likely to be one. */
export function nameDoubts(counterparties: readonly string[]): Diagnostic[] {
  const firsts = new Map<string, string>();
  for (const name of counterparties) {
    const key = name.toLowerCase().replace(/[\s.,]/g, "");
    const other = firsts.get(key);
    if (other !== undefined)
      return [warning("reading", `${show(other)} and ${show(name)} are taken as two counterparties, which do not net`)];
    firsts.set(key, name);
  }
  return [];
}
