import { tell, warning } from "../diagnostics/diagnostic.js";
import { EcirError } from "../diagnostics/errors.js";
import { joined, option, phrase, wordsIn } from "../diagnostics/phrase.js";
import type { Listeners } from "./entry.js";

const NONE_VALUED = "no trade could be valued";
/** An error lists this many bad trades, and the search for more ends there. */
const MAX_LISTED = 1000;

/** The bad trades of a file, so that one run reports them all. */
export class BadTrades {
  count = 0;
  private readonly listed: EcirError[] = [];
  private latest: EcirError | undefined;

  /** `onBadTrade` is told of each but the last, which the error at the end gives with their count. */
  constructor(
    private readonly options: Listeners & { readonly keepGoing?: boolean },
    private readonly onBadTrade?: (error: EcirError) => void,
  ) {}

  /** `trades` is how many have been read, with this one. */
  add(error: EcirError, trades: number): void {
    this.count++;
    if (this.options.keepGoing) tell(this.options, warning("left-out", phrase`left out ${wordsIn(error)}`));
    else if (this.onBadTrade) {
      if (this.latest) this.onBadTrade(this.latest);
      this.latest = error;
    } else if (this.listed.push(error) === MAX_LISTED) throw this.refusal(trades);
  }

  /** Throws, or warns if the job may go on without them. `consequence` ends that warning. */
  finish(trades: number, consequence = ""): void {
    if (this.count === 0) return;
    if (!this.options.keepGoing) throw this.refusal(trades);
    if (this.count === trades) throw new EcirError("invalid-trade", NONE_VALUED);
    tell(this.options, warning("left-out", `left out ${this.count} of ${trades} trades${consequence}`));
  }

  /** One bad trade is its own error. Several are one error with a line each, and the code and field of the first. */
  private refusal(trades: number): EcirError {
    const { listed, latest, count } = this;
    if (listed.length === 1) return listed[0];
    if (latest && trades === 1) return latest;
    const [verb, them] = count === 1 ? ["is", "it"] : ["are", "them"];
    const among = listed.length < MAX_LISTED ? trades : `the first ${trades}`;
    const advice = phrase`${option("keepGoing")} goes on past ${them}`;
    const summary = count === among ? NONE_VALUED : phrase`${count} of ${among} trades ${verb} bad; ${advice}`;
    if (latest) return new EcirError(latest.code, phrase`${wordsIn(latest)} (${summary})`, latest);
    const message = joined([...listed.map(wordsIn), summary], "\n");
    return new EcirError(listed[0].code, message, listed[0]);
  }
}
