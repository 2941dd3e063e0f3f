import { checkDate } from "../../dates/day.js";
import { badArgument, checkOptions } from "../../diagnostics/checks.js";
import { type Diagnostic, diagnosed, note, placed, warning } from "../../diagnostics/diagnostic.js";
import { percentDoubt } from "../../diagnostics/doubts.js";
import { EcirError, located, show } from "../../diagnostics/errors.js";
import { option, phrase, wordsIn } from "../../diagnostics/phrase.js";
import { createCredit, type IssuerSpec, someNames } from "../../model/credit.js";
import type { Model } from "../../model/model.js";
import { marketOf } from "../../pricing/market.js";
import { dateDoubt } from "../../pricing/prepare.js";
import { bootstrapIntensity, rowsOf } from "./bootstrap.js";
import { type Chosen, chooseDynamics, defaultNotes, isFarFromBase, sourceNotes } from "./dynamics.js";
import { fitIntensity } from "./level.js";
import { byIssuer, checkRecovery, type Pillar, QuotedSwaps, statedRecovery, tenorOf } from "./quotes.js";
import type { CreditFit, CreditFitOptions, CreditQuote, CreditRow, MarketCredit } from "./types.js";
import { QuotedOptions } from "./volatilities.js";

const OPTIONS = ["kappa", "sigma", "base", "recovery", "volatilities", "date", "keepGoing", "onProgress"];
/** The market's convention for senior debt. */
const DEFAULT_RECOVERY = 0.4;
/** Below this share of the intensity in x, most of it is certain, whatever σ is. */
const LEAST_SHARE = 0.5;
/** A spread of 50,000 bp is beyond even an issuer in default, and no coupon is near 50%. */
const HIGHEST_LIKELY = { spread: 5, coupon: 0.5 };

interface Fitted extends Chosen {
  readonly name: string;
  readonly issuer: IssuerSpec;
  readonly rows: readonly CreditRow[];
  /** Of the intensity, in x. */
  readonly share: number;
  readonly lacksRecovery: boolean;
  readonly isFar: boolean;
  readonly doubts: readonly Diagnostic[];
}

/** What all the issuers share. */
interface Setting {
  readonly date: string | undefined;
  readonly swaps: QuotedSwaps;
  readonly volatilities: QuotedOptions;
  readonly options: CreditFitOptions;
}

function unitDoubts({ given, form, quote, coupon }: Pillar): Diagnostic[] {
  return [
    ...(form === "upfront" ? [] : percentDoubt(form, quote, HIGHEST_LIKELY.spread)),
    ...(form === "parSpread" ? [] : percentDoubt("coupon", coupon, HIGHEST_LIKELY.coupon)),
  ].map((doubt) => placed(doubt, tenorOf(given)));
}

function fitIssuer(name: string, quotes: readonly CreditQuote[], setting: Setting): Fitted {
  const { date, swaps, volatilities, options } = setting;
  const stated = statedRecovery(quotes) ?? options.recovery;
  const recovery = stated ?? DEFAULT_RECOVERY;
  const pillars = swaps.pillars(quotes);
  const market = bootstrapIntensity(pillars, recovery);
  const [chosen, verdicts] = volatilities.fit(name, market, recovery, chooseDynamics(market, recovery, options));
  const { spec, share } = fitIntensity(market, chosen);
  const defaults = Object.fromEntries(chosen.guessed.map((key) => [key, chosen[key]]));
  const intensity = { ...(date && { date }), ...spec, defaults };
  return {
    ...chosen,
    name,
    issuer: { recovery, intensity, maturities: pillars.map(({ given }) => given) },
    rows: rowsOf(name, pillars, market, recovery),
    share,
    lacksRecovery: stated === undefined,
    isFar: isFarFromBase(market, recovery, options),
    doubts: [...pillars.flatMap(unitDoubts).slice(0, 1), ...verdicts],
  };
}

function dateNotes(model: Model, market: MarketCredit, date: string | undefined): Diagnostic[] {
  if (date === undefined) {
    if (market.quotes.every(({ maturity }) => typeof maturity === "number")) return [];
    const words = phrase`neither the quotes nor the model have a date, so a tenor is plain quarters from time 0; give ${option("date")} for standard contracts`;
    return [note("approximation", words)];
  }
  const isMoved = market.date !== undefined && market.date !== date;
  const moved = `the quotes are of ${market.date}, but are used as if they were of ${date}`;
  return [...dateDoubt(model, date), ...(isMoved ? [warning("date", moved)] : [])];
}

/** Each is said once, however many issuers it is about. */
function issuerNotes(fitted: readonly Fitted[]): Diagnostic[] {
  const namesOf = (test: (one: Fitted) => boolean): string => someNames(fitted.filter(test).map(({ name }) => name));
  const unstated = namesOf(({ lacksRecovery }) => lacksRecovery);
  const certain = namesOf(({ share, sigma }) => share < LEAST_SHARE && sigma > 0);
  const far = namesOf(({ isFar }) => isFar);
  const unlike = phrase`the spread in ${option("base")} is of another order than that of ${far}; check the unit that its history was read in`;
  const assumed = phrase`the recovery of ${unstated} is taken as ${100 * DEFAULT_RECOVERY}%; ${option("recovery")} sets another`;
  const narrow = phrase`sigma acts on less than half of the intensity of ${certain}, which falls faster than mean reversion can follow, so options and scenarios vary too little; a higher ${option("kappa")} leaves more to it`;
  return [
    ...(unstated ? [note("assumed", assumed)] : []),
    ...defaultNotes(fitted),
    ...(far ? [warning("disagreement", unlike)] : []),
    ...(certain ? [note("approximation", narrow)] : []),
    ...fitted.flatMap(({ name, doubts }) => doubts.map((doubt) => placed(doubt, `issuer ${show(name)}`))),
  ];
}

/**
 * Fits each issuer's default intensity to its credit default swaps. Every quote is returned, and no intensity can go
 * negative. `model` gives the discounts. Credit and rates are independent, and recovery is fixed.
 *
 * @throws {@link EcirError} `invalid-argument`, naming the issuer and the tenor, if a quote needs a negative intensity.
 * @example
 * ```ts
 * import { createModel, fitCredit } from "ecir";
 *
 * const rates = createModel({ date: "2025-09-26", r0: 0.04, kappa: 0.3, theta: 0.04, sigma: 0.08 });
 * const quotes = [
 *   { issuer: "ACME", maturity: "1Y", parSpread: 0.0024, recovery: 0.4 },
 *   { issuer: "ACME", maturity: "5Y", parSpread: 0.0088, recovery: 0.4 },
 * ];
 * const { credit, rows } = fitCredit(rates, { quotes }, { kappa: 0.4, sigma: 0.1 });
 * console.log(rows[1].survival, credit.issuers.ACME.intensity.r0);
 * ```
 */
export function fitCredit(model: Model, quotes: MarketCredit, options: CreditFitOptions = {}): CreditFit {
  checkOptions(options, OPTIONS);
  checkRecovery(options.recovery);
  const market = marketOf(model);
  if (quotes?.quotes === undefined) throw badArgument("quotes", "an object with a list of quotes", quotes);
  const groups = byIssuer("quotes", quotes.quotes);
  const date = options.date ?? quotes.date ?? model.date;
  const origin = date === undefined ? undefined : checkDate("date", date);
  const swaps = new QuotedSwaps(market, origin);
  const volatilities = new QuotedOptions(market, origin, options);
  const notes = [...dateNotes(model, quotes, date), ...sourceNotes(options), ...volatilities.strays(groups)];

  const fitted: Fitted[] = [];
  const refusals: EcirError[] = [];
  for (const [name, own] of groups) {
    try {
      fitted.push(fitIssuer(name, own, { date, swaps, volatilities, options }));
    } catch (cause) {
      const error = located(cause, `issuer ${show(name)}`);
      if (!(error instanceof EcirError) || groups.size === 1) throw error;
      const advice = phrase`${wordsIn(error)}. ${option("keepGoing")} fits the other issuers`;
      if (!options.keepGoing) throw new EcirError(error.code, advice, error);
      refusals.push(error);
    }
    options.onProgress?.((fitted.length + refusals.length) / groups.size);
  }
  if (fitted.length === 0) throw refusals[0];
  const leftOut = refusals.map((error) => warning("left-out", phrase`${wordsIn(error)}. The issuer is left out`));
  return {
    credit: createCredit({ date, issuers: Object.fromEntries(fitted.map(({ name, issuer }) => [name, issuer])) }),
    rows: fitted.flatMap(({ rows }) => rows),
    ...diagnosed([...notes, ...issuerNotes(fitted), ...leftOut]),
  };
}
