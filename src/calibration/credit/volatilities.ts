// σ, and where the quotes allow κ, from Black volatilities of options on an issuer's swaps. The level is fitted anew at
// each trial, so the swaps are always returned.

import type { Day } from "../../dates/day.js";
import { badArgument, checkOptions } from "../../diagnostics/checks.js";
import { type Diagnostic, note, warning } from "../../diagnostics/diagnostic.js";
import { located, show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { someNames } from "../../model/credit.js";
import { createIntensity } from "../../model/intensity.js";
import { minimiseSquares } from "../../numerics/least-squares.js";
import { cdsBlackVolatility } from "../../pricing/credit/option.js";
import type { Market } from "../../pricing/market.js";
import { deliveredMaturity, type ForwardContract, forwardContract } from "../../trades/credit/forward-contract.js";
import type { MarketIntensity } from "./bootstrap.js";
import type { Chosen } from "./dynamics.js";
import { fitIntensity } from "./level.js";
import { byIssuer, tenorOf } from "./quotes.js";
import type { CreditFitOptions, CreditVolatility } from "./types.js";

/** The key of the quotes that name no issuer. */
const ANY = "";
/** A Black volatility of 500% is a percentage that was given as a decimal. */
const HIGHEST_VOLATILITY = 5;
/** Half-lives from 70 years to 3 months, and a σ from all but none to more than any quote needs. */
const BOUNDS = { kappa: [0.01, 3], sigma: [1e-4, 3] };
/** The search is in logarithms over this, so that its differences are far wider than the rounding of the saved level. */
const STRETCH = 1000;
/** Each trial prices every option, so the search stops when a step gains less than this share. */
const TOLERANCE = 1e-2;
/** A hundredth of a point. A search that misses by more has stalled, or the quotes are beyond its reach. */
const OUT_OF_REACH = 1e-4;
/** Two points of volatility, about the gap from bid to offer. */
const NOTABLE_MISS = 0.02;

interface Option extends CreditVolatility {
  readonly swap: ForwardContract;
}

function checkPositive(field: string, value: number, most: number, example: string): void {
  if (!(typeof value === "number" && value > 0 && value < most))
    throw badArgument(field, `a decimal above 0, such as ${example}`, value);
}

const percent = (volatility: number): string => `${(100 * volatility).toFixed(1)}%`;
const nameOf = ({ expiry, maturity, tenor }: CreditVolatility): string =>
  `${tenorOf(expiry)} into ${tenorOf(maturity ?? tenor ?? "no swap")}`;

export class QuotedOptions {
  private readonly options = new Map<string, readonly Option[]>();

  constructor(
    private readonly rates: Market,
    origin: Day | undefined,
    private readonly given: CreditFitOptions,
  ) {
    const checked = (quote: CreditVolatility): Option => {
      try {
        checkOptions(quote, ["issuer", "expiry", "maturity", "tenor", "strike", "volatility"]);
        if ((quote.maturity === undefined) === (quote.tenor === undefined))
          throw badArgument("maturity", "either it or a tenor", quote.maturity);
        checkPositive("volatility", quote.volatility, HIGHEST_VOLATILITY, "0.5 for 50%");
        if (quote.strike !== undefined) checkPositive("strike", quote.strike, HIGHEST_VOLATILITY, "0.01 for 100 bp");
        const swap = forwardContract(quote.expiry, deliveredMaturity(quote, origin), origin);
        if (!(swap.expiry > 0)) throw badArgument("expiry", "a time after time 0", quote.expiry);
        return { ...quote, swap };
      } catch (error) {
        throw located(error, `volatilities, ${nameOf(quote)}`);
      }
    };
    if (given.volatilities === undefined) return;
    for (const [name, quotes] of byIssuer("volatilities", given.volatilities, ANY))
      this.options.set(name, quotes.map(checked));
  }

  /** A doubt about the options whose issuer has no swaps. */
  strays(issuers: ReadonlyMap<string, unknown>): Diagnostic[] {
    const names = someNames([...this.options.keys()].filter((name) => name !== ANY && !issuers.has(name)));
    return names
      ? [warning("left-out", `the volatilities of ${names} are not used, since no swap has that issuer`)]
      : [];
  }

  /** `start` as it is, for an issuer without options. */
  fit(name: string, market: MarketIntensity, recovery: number, start: Chosen): [Chosen, Diagnostic[]] {
    const quotes = this.options.get(name) ?? this.options.get(ANY);
    if (!quotes) return [start, []];
    const missesOf = (chosen: Chosen): Float64Array => {
      const issuer = { recovery, intensity: createIntensity(fitIntensity(market, chosen).spec) };
      // A time value that is lost in rounding has next to no volatility.
      return Float64Array.from(
        quotes,
        ({ swap, strike, volatility }) => (cdsBlackVolatility(this.rates, issuer, swap, strike) || 0) - volatility,
      );
    };
    const sigma = this.given.sigma === undefined ? (["sigma"] as const) : [];
    const isKappaFree = start.guessed.includes("kappa");
    // κ shows in how the volatility falls with the expiry and the maturity. With one of each it moves only if it must.
    const hasTerms = new Set(quotes.map(({ swap }) => `${swap.expiry} ${swap.contract.maturity.time}`)).size > 1;
    const isMet = (one: Chosen): boolean => missesOf(one).every((miss) => Math.abs(miss) <= OUT_OF_REACH);
    const both = ["kappa", ...sigma] as const;
    let chosen = search(start, isKappaFree && hasTerms ? both : sigma, missesOf);
    // σ's effect has a top, at which a search stalls. A lower κ raises that top, so a second search starts from one.
    if (isKappaFree && !isMet(chosen) && (hasTerms || missesOf(chosen).every((miss) => miss < 0))) {
      const other = search({ ...start, kappa: start.kappa / 2 }, both, missesOf);
      if (Math.hypot(...missesOf(other)) < Math.hypot(...missesOf(chosen))) chosen = other;
    }
    return [chosen, [verdict(chosen, quotes, missesOf(chosen))]];
  }
}

/** Moves the `free` parameters to the least sum of squared misses. */
function search(start: Chosen, free: Chosen["guessed"], missesOf: (chosen: Chosen) => Float64Array): Chosen {
  if (free.length === 0) return start;
  const chosenAt = (point: readonly number[]): Chosen => ({
    ...start,
    ...Object.fromEntries(free.map((key, j) => [key, Math.exp(STRETCH * point[j])])),
    guessed: start.guessed.filter((key) => !free.includes(key)),
  });
  const coordinate = (value: number): number => Math.log(value) / STRETCH;
  const [lowest, highest] = [0, 1].map((side) => free.map((key) => coordinate(BOUNDS[key][side])));
  const residuals = (point: readonly number[]): Float64Array => missesOf(chosenAt(point));
  const from = free.map((key) => coordinate(start[key]));
  return chosenAt(minimiseSquares({ residuals, lowest, highest, tolerance: TOLERANCE }, from));
}

function verdict({ kappa, sigma }: Chosen, quotes: readonly Option[], misses: Float64Array): Diagnostic {
  const worst = misses.reduce((most, miss, n) => (Math.abs(miss) > Math.abs(misses[most]) ? n : most), 0);
  const [quote, miss] = [quotes[worst], misses[worst]];
  const [shownKappa, shownSigma] = [kappa, sigma].map((value) => show(Number(value.toPrecision(4))));
  const found = `kappa = ${shownKappa} and sigma = ${shownSigma}`;
  if (Math.abs(miss) <= NOTABLE_MISS)
    return note("result", `${found} return its volatilities to ${percent(Math.abs(miss))}`);
  const advice = miss < 0 ? phrase`; a lower ${option("kappa")} allows more` : "";
  const gives = `give ${nameOf(quote)} a volatility of ${percent(quote.volatility + miss)}, but ${percent(quote.volatility)} is quoted`;
  return warning("poor-fit", phrase`${found} ${gives}${kappa > 2 * BOUNDS.kappa[0] ? advice : ""}`);
}
