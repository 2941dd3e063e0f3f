import { INSTANT } from "../../dates/moment.js";
import { badArgument } from "../../diagnostics/checks.js";
import { type Diagnostic, diagnosticsOf, note, placed, warning } from "../../diagnostics/diagnostic.js";
import { EcirError, show } from "../../diagnostics/errors.js";
import { fieldName, option, phrase } from "../../diagnostics/phrase.js";
import { type Credit, issuerOf } from "../../model/credit.js";
import { guessedOptionDoubts } from "../../model/defaults.js";
import type { Model } from "../../model/model.js";
import { total } from "../../numerics/sums.js";
import { creditDateDoubt } from "../../pricing/credit/exposed.js";
import { discountTo, type Market, marketOf } from "../../pricing/market.js";
import { dateDoubt } from "../../pricing/prepare.js";
import { valueTrade } from "../../pricing/value.js";
import { DISCOUNT_NOTE, motionOf } from "../../simulation/measure.js";
import type { FactorPlan } from "../../simulation/moves.js";
import { SIMULATION_OPTIONS, settingsOf } from "../../simulation/options.js";
import { type Plan, planSimulation } from "../../simulation/plan.js";
import { hasOptions, type Payment } from "../../trades/contract.js";
import type { TradeInput } from "../../trades/trade.js";
import { type BookEntry, BookReader, type BookTrade, lastTimeOf, nameDoubts } from "./book.js";
import { planBridge } from "./bridge.js";
import { type Steps, stepOf } from "./dates.js";
import { depositsOf, type Holding } from "./deposits.js";
import type { ExposurePlan, Member, NettingSet, OptionPlan, PathPlan } from "./layout.js";
import { followBook } from "./paths.js";
import { type Scale, scaleOf } from "./quantiles.js";
import { planRights } from "./rights/index.js";
import { planStreams, type Stream } from "./streams.js";
import type { ExposureOptions } from "./types.js";

export type { ExposurePlan };

const PATH_OPTIONS = SIMULATION_OPTIONS.filter((name) => !["at", "rate", "state"].includes(name));
export const EXPOSURE_OPTIONS = [...PATH_OPTIONS, "date", "fixings", "credit", "tolerance", "confidence", "onProgress"];

/** Daily steps for over 50 years. */
const MAX_STEPS = 20_000;
/** Counterparties times steps; the counts of as many rows take 400 MB. */
const MAX_SET_STEPS = 100_000;
/** Per unit of notional, what the self-test allows for the method: for plain trades, and for tables and grids. */
const [PLAIN_TOLERANCE, OPTION_TOLERANCE] = [1e-6, 1e-4];
/** Enough to place the bins, which need only be roughly right. */
const PILOT = { first: 0, lanes: 128 };

const LEFT_OUT = note(
  "approximation",
  "collateral is left out, and so is wrong-way risk: default is independent of rates",
);

/** A fall in value a year ahead is easily taken for a loss. */
const AFTER_PAYMENTS = note(
  "result",
  "a value leaves out what has been paid or received by its time, so its change from today is not the gain or loss",
);

/** In years. Quarterly steps put a new swap's cva about 1% low, and yearly ones can take 10% off a swaption's swap. */
const LONGEST_STEP = 0.26;
const COARSE_STEPS = warning(
  "accuracy",
  phrase`steps longer than a quarter can put ${fieldName("cva")} and exercised options out by over 1%; give more ${option("steps")}, and ${option("every")} for fewer rows`,
);

const lastPaymentOf = (trades: readonly BookTrade[]): number =>
  trades.reduce((time, { contract }) => Math.max(time, lastTimeOf(contract)), 0);

/** `every` is the output's. The paths have a stop at each step, which changes none of them. */
function planPaths(model: Model, trades: readonly BookTrade[], options: ExposureOptions): [Plan, every: number] {
  const last = lastPaymentOf(trades);
  // Monthly steps must make whole outputs.
  const unit = options.steps === undefined && Number.isInteger(options.every) ? Math.max(1, options.every ?? 1) : 1;
  const months = unit * Math.max(1, Math.ceil((12 * last) / unit - 1e-9));
  const { horizon = months / 12 } = options;
  const { every, steps } = settingsOf({ ...options, horizon });
  if (steps > MAX_STEPS) throw badArgument("steps", `up to ${MAX_STEPS}`, steps);
  return [planSimulation(model, { ...options, horizon, every: 1 }), every];
}

/** A gamma law with the factor's mean and variance passes this less than once in a million. */
function highestOf({ start, moves }: FactorPlan): number {
  let [mean, variance, highest] = [start, 0, Math.max(start, 0.01)];
  for (const { meanSlope, meanIntercept, varianceSlope, varianceIntercept } of moves.flat()) {
    variance = meanSlope ** 2 * variance + varianceSlope * mean + varianceIntercept;
    mean = meanSlope * mean + meanIntercept;
    if (mean > 0) highest = Math.max(highest, mean + 5 * Math.sqrt(variance) + (8 * variance) / mean);
  }
  return highest;
}

function lossesOf(credit: Credit, name: string, times: readonly number[]): number[] {
  const { recovery, intensity } = issuerOf(credit, name);
  const survivals = times.map((time) => discountTo(marketOf(intensity), time).price);
  return survivals.map((survival, n) => (1 - recovery) * (survivals[Math.max(0, n - 1)] - survival));
}

/** A trade is discounted at its spread and the paths are not, so it gains on them until it pays. In today's money. */
function addAccretion(market: Market, { deposits, spread }: Holding, times: readonly number[], sums: number[]): void {
  if (spread === 0) return;
  const rates = times.map((time) => Math.expm1(spread * time));
  for (const { amount, start, time } of deposits) {
    const [worth, paid, last] = [
      amount * discountTo(market, start).price,
      stepOf(times, time),
      Math.expm1(spread * time),
    ];
    for (let n = 0; n < times.length; n++) sums[n] += worth * (n < paid ? rates[n] : last);
  }
}

interface Group {
  readonly set: number;
  readonly trades: BookTrade[];
  readonly holdings: Holding[];
  readonly options: OptionPlan[];
}

/** Sorts the trades by counterparty. `streams` are those that the options ask for, which follow those of the groups. */
function groupTrades(
  reader: BookReader,
  trades: readonly BookTrade[],
  steps: Steps,
  highest: readonly number[],
): { groups: Map<string, Group>; members: Member[]; streams: Stream[] } {
  const groups = new Map<string, Group>();
  for (const { counterparty } of trades)
    if (!groups.has(counterparty))
      groups.set(counterparty, { set: groups.size, trades: [], holdings: [], options: [] });
  if (groups.size * steps.times.length > MAX_SET_STEPS) {
    const size = `${groups.size} counterparties at ${steps.times.length} times are over the limit of ${MAX_SET_STEPS}`;
    throw new EcirError("invalid-argument", phrase`${size}; split the book, or give fewer ${option("steps")}`, {
      field: "steps",
    });
  }
  const members: Member[] = [];
  const streams: Stream[] = [];
  for (const trade of trades) {
    const { entry, market, contract, notional, spread } = trade;
    const group = groups.get(trade.counterparty) as Group;
    function addStream(payments: readonly Payment[]): number {
      const holdings = [{ deposits: depositsOf(market, payments, 1), spread }];
      return groups.size + streams.push({ holdings, staysShrunk: true }) - 1;
    }
    reader.attempt(entry, () => {
      let part: Member["part"] = group.options.length;
      if (hasOptions(contract)) {
        const rights = planRights({ ...steps, market, highest, addStream }, contract);
        for (const doubt of rights.diagnostics) reader.say(entry, doubt);
        group.options.push({ rights, notional, spread });
      } else {
        part = { deposits: depositsOf(market, contract.payments, notional), spread };
        group.holdings.push(part);
      }
      group.trades.push(trade);
      members.push({ id: entry.id, set: group.set, part });
    });
  }
  return { groups, members, streams };
}

function nettingSetOf({ trades, holdings, options }: Group, market: Market, times: readonly number[]): NettingSet {
  const today = total(trades.map(({ notional, value }) => notional * value));
  const expected = times.map(() => today);
  for (const holding of holdings) addAccretion(market, holding, times, expected);
  const allowances = trades.map(({ notional, contract, value, error, market }) => {
    const method = hasOptions(contract) ? Math.max(OPTION_TOLERANCE, market.tolerance ?? 0) : PLAIN_TOLERANCE;
    return Math.abs(notional) * (error + method * Math.max(1, Math.abs(value)));
  });
  return { options, expected, tolerance: total(allowances) };
}

function pilotScales(plan: PathPlan): Scale[] {
  const scales = plan.sets.map((): Scale[] => []);
  followBook(plan, PILOT, false, ({ step }, sets) => {
    // Where the first paths all agree, others differ by far more than the method's error, if at all.
    if (step % plan.every === 0)
      for (const [n, set] of sets.entries()) scales[n].push(scaleOf(set.value, 100 * set.plan.tolerance || 1));
  });
  return scales.flat();
}

function creditDoubts(model: Model, names: readonly string[], options: ExposureOptions): Diagnostic[] {
  const { credit, measure, date = model.date } = options;
  if (!credit) return [];
  const cva = fieldName("cva");
  if (measure === "real-world") return [warning("left-out", phrase`${cva} is a price, so real-world paths give none`)];
  const ofIssuer = (name: string): Diagnostic[] =>
    name === ""
      ? [warning("left-out", phrase`trades with no counterparty have no ${cva}; name one of the credit file's issuers`)]
      : diagnosticsOf(issuerOf(credit, name).intensity).map((one) => placed(one, `issuer ${show(name)}`));
  return [...creditDateDoubt(credit, date), ...names.flatMap(ofIssuer)];
}

/** A charge that stops at the horizon looks like the whole one, above all in the shares, which have no time. */
function horizonDoubts(trades: readonly BookTrade[], horizon: number): Diagnostic[] {
  const last = lastPaymentOf(trades.filter(({ counterparty }) => counterparty));
  if (last <= horizon + INSTANT) return [];
  const rest = `trades run to year ${Number(last.toFixed(2))}`;
  return [note("left-out", phrase`${fieldName("cva")} is only the loss up to ${option("horizon")}, and ${rest}`)];
}

/** Before any trade is read, so that a bad option is not blamed on each. */
export function checkExposureOptions(model: Model, options: ExposureOptions): void {
  const { confidence = 0.95, date, fixings, credit, tolerance } = options;
  if (!(typeof confidence === "number" && confidence > 0 && confidence < 1))
    throw badArgument("confidence", "a share between 0 and 1, such as 0.99", confidence);
  valueTrade(model, { type: "zero", maturity: 0 }, { date, fixings, credit, tolerance });
}

export function planEntries(
  model: Model,
  entries: readonly BookEntry[],
  options: ExposureOptions & { readonly keepGoing?: boolean },
): ExposurePlan {
  const { confidence = 0.95, date = model.date } = options;
  const reader = new BookReader(model, options, [...dateDoubt(model, date), ...guessedOptionDoubts(model)]);
  const trades = reader.read(entries);
  const [simulation, every] = planPaths(model, trades, options);
  const market = marketOf(model);
  const edges = simulation.stops.map(({ time }) => time);
  const times = edges.filter((_, n) => n % every === 0);
  const isPriced = simulation.measure === "pricing" && trades.some(({ counterparty }) => counterparty);
  const credit = isPriced ? options.credit : undefined;
  // The loss is summed over every step, however few are reported.
  const isValued = edges.map((_, n) => credit !== undefined || n % every === 0);
  const motions = simulation.measure === "real-world" ? motionOf(model, options).motions : undefined;
  const steps = { market, motions, times: edges, isValued };
  const highest = simulation.factors.map(highestOf);
  const { groups, members, streams } = groupTrades(reader, trades, steps, highest);
  const said = reader.finish();

  const all = [...[...groups.values()].map(({ holdings }) => ({ holdings })), ...streams];
  const { plan: streamPlan, parts } = planStreams(steps, highest, all, credit !== undefined);
  const sets = [...groups].map(([name, group]) => ({
    ...nettingSetOf(group, market, times),
    losses: credit && name !== "" ? lossesOf(credit, name, edges) : undefined,
  }));
  const counterparties = [...groups.keys()];
  const bridge = sets.some((set) => set.options.length > 0) ? planBridge(market, simulation) : undefined;
  const plan = { simulation, counterparties, times, every, isValued, sets, streams: streamPlan, bridge };
  const ofPaths = simulation.diagnostics.filter((one) => one !== DISCOUNT_NOTE);
  if (simulation.measure === "real-world") ofPaths.push(AFTER_PAYMENTS);
  if ((credit || bridge) && edges[1] > LONGEST_STEP) ofPaths.push(COARSE_STEPS);
  const diagnostics = [
    ...said,
    ...ofPaths,
    ...nameDoubts(counterparties),
    ...creditDoubts(model, counterparties, options),
    ...(credit ? horizonDoubts(trades, edges[edges.length - 1]) : []),
    LEFT_OUT,
  ];
  return { ...plan, confidence, scales: pilotScales(plan), shares: parts && { ...parts, members }, diagnostics };
}

export function planExposure(model: Model, trades: readonly TradeInput[], options: ExposureOptions): ExposurePlan {
  checkExposureOptions(model, options);
  if (!Array.isArray(trades)) throw badArgument("trades", "a list of trades", trades);
  const entries = Array.from(trades, (trade: TradeInput, n) => {
    const id = typeof trade?.id === "string" ? trade.id : String(n + 1);
    return { trade, id, place: () => `index ${n}`, doubts: [] };
  });
  return planEntries(model, entries, options);
}
