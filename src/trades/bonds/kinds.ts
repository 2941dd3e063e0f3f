import { BOND_CONVENTIONS } from "../../dates/convention.js";
import { parseTenor } from "../../dates/tenor.js";
import { warning } from "../../diagnostics/diagnostic.js";
import { BOND_QUOTES, PRICE_COLUMNS, QUOTE_COLUMNS } from "../bond-figures.js";
import type { Kind } from "../kind.js";
import {
  badTrade,
  CALENDAR_RULES,
  doubtPrice,
  doubtRate,
  FREQUENCY,
  ISSUER,
  LAG,
  NUMBER,
  oneOf,
  PERIOD_RULES,
  PRICE,
  QUOTED_PRICE,
  type Rule,
  startsWithYear,
  TIME,
  TRADE_RULES,
} from "../rules.js";
import { bondOption } from "./contract.js";
import { bondDeal, quoteOfBond } from "./deal.js";
import type { AnyBondTrade, BondOptionTrade, BondTrade } from "./trade.js";

/** One for each period that a trade may have. */
const MAX_ENTRIES = 5000;
/** In years. A longer notice is likely to be a number of days. */
const MAX_NOTICE = 5;

function scheduleOf(key: string): Rule {
  const isEntry = (entry: Record<string, unknown> | null): boolean =>
    TIME[1](entry?.date) && PRICE[1](entry?.[key]) && Object.keys(entry ?? {}).length === 2;
  return [
    `a list of up to ${MAX_ENTRIES} of { date, ${key} }, with each ${key} 0 or more`,
    (value) => Array.isArray(value) && value.length <= MAX_ENTRIES && Array.from(value).every(isEntry),
  ];
}

const NOTICE: Rule = [
  `up to ${MAX_NOTICE} years, as a number or a tenor such as 30D`,
  (value) => {
    const years = typeof value === "string" ? parseTenor(value) : value;
    return typeof years === "number" && years >= 0 && years <= MAX_NOTICE;
  },
];

function checkEither(trade: AnyBondTrade, one: keyof BondTrade, other: keyof BondTrade): void {
  const isGiven = (value: unknown): boolean => (Array.isArray(value) ? value.length > 0 : value !== undefined);
  if (isGiven(trade[one]) && isGiven(trade[other])) throw badTrade(other, `give it or ${one}, not both`);
}

const highest = (prices: BondTrade["calls"]): number | undefined =>
  prices?.reduce((most, { price }) => Math.max(most, price), 0);

function checkDated(trade: AnyBondTrade, date: keyof BondTrade, price: keyof BondTrade): void {
  if (trade[price] !== undefined && trade[date] === undefined) throw badTrade(date, `it is needed beside ${price}`);
}

export const BOND: Kind<AnyBondTrade> = {
  required: { maturity: TIME, coupon: NUMBER, frequency: FREQUENCY },
  optional: {
    ...TRADE_RULES,
    ...PERIOD_RULES,
    start: TIME,
    firstCall: TIME,
    callPrice: PRICE,
    firstPut: TIME,
    putPrice: PRICE,
    ...CALENDAR_RULES,
    convention: oneOf(...BOND_CONVENTIONS),
    firstCoupon: TIME,
    lastCoupon: TIME,
    exDividendDays: LAG,
    redemptions: scheduleOf("amount"),
    calls: scheduleOf("price"),
    puts: scheduleOf("price"),
    exercise: oneOf("european", "bermudan", "american"),
    notice: NOTICE,
    marketPrice: QUOTED_PRICE,
    marketYield: NUMBER,
    marketDirtyPrice: QUOTED_PRICE,
    yieldToWorst: NUMBER,
    issuer: ISSUER,
  },
  inspect(trade, doubts) {
    checkDated(trade, "firstCall", "callPrice");
    checkDated(trade, "firstPut", "putPrice");
    checkEither(trade, "calls", "firstCall");
    checkEither(trade, "puts", "firstPut");
    const hasRight = (trade.firstCall ?? trade.firstPut ?? trade.calls?.[0] ?? trade.puts?.[0]) !== undefined;
    if (!hasRight && (trade.exercise || trade.notice))
      doubts.push(
        warning(
          "left-out",
          `${trade.exercise ? "exercise" : "notice"} is given, but no call or put, so the bond is valued without one`,
        ),
      );
    doubtRate(doubts, "coupon", trade.coupon);
    doubtRate(doubts, "marketYield", trade.marketYield);
    doubtPrice(doubts, "marketPrice", trade.marketPrice);
    doubtRate(doubts, "yieldToWorst", trade.yieldToWorst);
    doubtPrice(doubts, "marketDirtyPrice", trade.marketDirtyPrice);
    doubtPrice(doubts, "calls", highest(trade.calls));
    doubtPrice(doubts, "puts", highest(trade.puts));
    doubtPrice(doubts, "callPrice", trade.callPrice);
    doubtPrice(doubts, "putPrice", trade.putPrice);
  },
  family: {
    conventions: BOND_CONVENTIONS,
    lagsFromAdjustedEnd: false,
    takesHolidays: ({ maturity }) => startsWithYear(maturity),
  },
  deal: bondDeal,
  quotes: BOND_QUOTES,
  quote: quoteOfBond,
  columns: (mayHave) => [
    ...(mayHave("coupon") ? PRICE_COLUMNS : []),
    ...(BOND_QUOTES.some(mayHave) ? QUOTE_COLUMNS : []),
  ],
};

export const BOND_OPTION: Kind<BondOptionTrade> = {
  required: { right: oneOf("call", "put"), expiry: TIME, maturity: TIME, strike: PRICE },
  optional: { ...TRADE_RULES, ...PERIOD_RULES, coupon: NUMBER, frequency: FREQUENCY },
  inspect(trade, doubts) {
    if (trade.coupon && trade.frequency === undefined) throw badTrade("frequency", "it is needed beside coupon");
    doubtRate(doubts, "coupon", trade.coupon);
    doubtPrice(doubts, "strike", trade.strike);
  },
  deal: (trade, { timeline }) => ({ contract: bondOption(trade, timeline) }),
  isStrikeAPrice: true,
};
