// Any number of payments, as a few sums at each step. A path's cost then does not depend on how many there are.

import { EcirError } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { type PathDate, planDates, type Steps, stepOf } from "./dates.js";
import { dateIn, type Exposed, forEachExposed, type Holding, type Timetable } from "./deposits.js";
import { type Exponentials, planExponentials, sampleStates } from "./exponentials.js";

export interface Stream {
  readonly holdings: readonly Holding[];
  /** Set if its payments in the self-test stay shrunk by their spread, as those of a trade with options do. */
  readonly staysShrunk?: boolean;
}

/** A sum over a path's history: weights by entry. */
export interface Form {
  readonly entries: readonly number[];
  readonly weights: readonly number[];
}

export interface StreamStep extends Readonly<Record<Exposed, Form>> {
  /** Of the step's exponentials, for the deposits that have not started. */
  readonly weights: readonly number[];
  /** The payments in the step, discounted. */
  readonly paid: Form;
  /** The same, not discounted: an amount, and a sum to multiply by each of the step's four inverse entries. */
  readonly fixed: number;
  readonly floating: readonly Form[];
}

export interface StreamPlan {
  /** For each step, the loadings of its exponentials. */
  readonly B: readonly Exponentials["B"][];
  /** By stream, and then by step. */
  readonly steps: readonly (readonly StreamStep[])[];
}

/** What it takes to find one deposit's part of a sum. */
export interface StreamParts {
  readonly table: Timetable;
  /** For each step, those of its exponentials, from the first node that is still to come. */
  readonly mixtures: readonly { readonly firstNode: number; readonly weights: Float64Array }[];
}

/** Each takes a microsecond or two for each factor, and about 100 bytes with `credit`. */
const MAX_BONDS = 1e7;

type Sums = Map<number, number>;
type StepSums = Partial<Record<Exposed | "paid" | number, Sums>> & { fixed: number };

function addTo(sums: Sums, first: number, weights: readonly number[], amount: number): Sums {
  for (let i = 0; i < weights.length; i++)
    if (weights[i] !== 0) sums.set(first + i, (sums.get(first + i) ?? 0) + amount * weights[i]);
  return sums;
}

const NO_SUM: Form = { entries: [], weights: [] };
const formOf = (sums?: Sums): Form => (sums ? { entries: [...sums.keys()], weights: [...sums.values()] } : NO_SUM);

/** What is known before the exponentials: the sums by step, and today's worth at each node, by spread. */
function gather(table: Timetable, { holdings, staysShrunk }: Stream): { sums: StepSums[]; worths: [number, Form][] } {
  const sums = table.times.map((): StepSums => ({ fixed: 0 }));
  const worths = new Map<number, Sums>();
  let start: PathDate;
  const add = (sum: Exposed | "paid" | number, step: number, amount: number): void => {
    sums[step][sum] = addTo(sums[step][sum] ?? new Map(), start.firstEntry, start.discount, amount);
  };
  for (const { deposits, spread } of holdings) {
    const worth = worths.get(spread) ?? new Map();
    worths.set(spread, worth);
    for (const deposit of deposits) {
      start = dateIn(table, deposit.start);
      addTo(worth, start.firstNode, start.nodeWeights, deposit.amount * start.price);
      if (start.step === sums.length) continue;
      forEachExposed(table, deposit, start, spread, add);
      const { step, inverse } = dateIn(table, deposit.time);
      if (step === sums.length) continue;
      const amount = deposit.amount * Math.exp(spread * deposit.time);
      add("paid", step, staysShrunk ? deposit.amount : amount);
      if (deposit.start === deposit.time) sums[step].fixed += amount;
      else for (let i = 0; i < inverse.length; i++) if (inverse[i] !== 0) add(i, step, amount * inverse[i]);
    }
  }
  return { sums, worths: [...worths].map(([spread, worth]) => [spread, formOf(worth)]) };
}

function weightsAt(time: number, worths: [number, Form][], firstNode: number, { B, mixtures }: Exponentials): number[] {
  const sum = B.map(() => 0);
  for (const [spread, { entries, weights }] of worths) {
    const growth = Math.exp(spread * time);
    for (let i = 0; i < entries.length; i++) {
      const at = (entries[i] - firstNode) * sum.length;
      if (at >= 0) for (let k = 0; k < sum.length; k++) sum[k] += growth * weights[i] * mixtures[at + k];
    }
  }
  return sum;
}

/** The first of `nodes` after each step, or their count where no value is wanted. */
function firstNodesOf({ times, isValued }: Steps, nodes: readonly number[]): number[] {
  let node = 0;
  const firsts = times.map((_, n) => {
    while (node < nodes.length && stepOf(times, nodes[node]) <= n) node++;
    return isValued[n] ? node : nodes.length;
  });
  if (firsts.reduce((sum, first) => sum + nodes.length - first, 0) <= MAX_BONDS) return firsts;
  const problem = phrase`the book has too many dates to value at so many times; give fewer ${option("steps")}`;
  throw new EcirError("invalid-argument", problem, { field: "steps" });
}

export function planStreams(
  steps: Steps,
  highest: readonly number[],
  streams: readonly Stream[],
  keepsParts: boolean,
): { plan: StreamPlan; parts?: StreamParts } {
  const { market, times, isValued } = steps;
  const dates = new Set<number>();
  for (const { deposits } of streams.flatMap(({ holdings }) => holdings))
    for (const { start, time } of deposits) dates.add(start).add(time);
  const { byTime, nodes } = planDates(steps, dates);
  const table = { times, isValued, dates: byTime };
  const firstNodes = firstNodesOf(steps, nodes);
  const gathered = streams.map((stream) => gather(table, stream));
  const states = sampleStates(highest);
  const planned = streams.map((): StreamStep[] => []);
  const mixtures: StreamParts["mixtures"][number][] = [];
  const B = firstNodes.map((firstNode, n) => {
    const exponentials = planExponentials(market, times[n], nodes.slice(firstNode), states);
    if (keepsParts) mixtures.push({ firstNode, weights: exponentials.mixtures });
    for (const [i, { sums, worths }] of gathered.entries()) {
      const own = sums[n];
      planned[i].push({
        weights: weightsAt(times[n], worths, firstNode, exponentials),
        running: formOf(own.running),
        early: formOf(own.early),
        late: formOf(own.late),
        paid: formOf(own.paid),
        fixed: own.fixed,
        floating: [0, 1, 2, 3].map((entry) => formOf(own[entry])),
      });
    }
    return exponentials.B;
  });
  return { plan: { B, steps: planned }, parts: keepsParts ? { table, mixtures } : undefined };
}
