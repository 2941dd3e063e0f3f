// Where an issuer's κ and σ come from, since its quotes do not determine them.

import { badArgument, checkNonNegative } from "../../diagnostics/checks.js";
import { type Diagnostic, note, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { command, option, phrase } from "../../diagnostics/phrase.js";
import { someNames } from "../../model/credit.js";
import { DEFAULTABLE, stillDefault } from "../../model/defaults.js";
import { hasFactors } from "../../model/forms.js";
import { flatSurvival } from "../../pricing/credit/survival.js";
import type { MarketIntensity } from "./bootstrap.js";
import type { CreditDynamics } from "./level.js";
import type { CreditFitOptions } from "./types.js";

type Name = (typeof DEFAULTABLE)[number];

/** A half-life of a little over two years. */
const DEFAULT_KAPPA = 0.3;
/** In years: the swap that trades most. */
const BENCHMARK = 5;
/** Even at an intensity of 1, this σ moves it by 300% a year. A σ in percent is seldom less. */
const PERCENT_SIGMA = 3;

/** A 5-year spread that moves by less than this share of the shortest one is all but still. */
const LEAST_REACH = 0.25;
/** An issuer's spread may be several times its peer's or its own past, but a slip in the unit makes it a hundred. */
const LARGEST_RATIO = 20;

export interface Chosen extends CreditDynamics {
  /** Those that nobody chose. */
  readonly guessed: readonly Name[];
}

/** What the base says of the spread, where no option says otherwise. Its own defaults say nothing. */
function fromBase(options: CreditFitOptions): Partial<CreditDynamics> {
  const { base } = options;
  if (base === undefined) return {};
  if (typeof base !== "object" || base === null || hasFactors(base) || (base.kappa ?? base.sigma) === undefined)
    throw badArgument("base", "a model of a spread with one factor, and with kappa or sigma", base);
  const used = DEFAULTABLE.filter(
    (name) => options[name] === undefined && base[name] !== undefined && !stillDefault(base).includes(name),
  );
  for (const name of used) checkNonNegative(`base.${name}`, base[name] as number);
  return Object.fromEntries(used.map((name) => [name, base[name]]));
}

/** Checks the options, and says what they mean. */
export function sourceNotes(options: CreditFitOptions): Diagnostic[] {
  for (const name of DEFAULTABLE) if (options[name] !== undefined) checkNonNegative(name, options[name]);
  const notes: Diagnostic[] = [];
  const { kappa, sigma } = fromBase(options);
  if (sigma !== undefined) {
    const words = phrase`${option("base")} is taken as a model of the spread, which is about (1 − recovery) times the intensity, so its sigma of ${show(sigma)} is divided by √(1 − recovery)`;
    notes.push(note("assumed", words));
  }
  const reach = kappa ? -Math.expm1(-kappa * BENCHMARK) / (kappa * BENCHMARK) : 1;
  if (sigma !== undefined && reach < LEAST_REACH && options.volatilities === undefined) {
    const words = phrase`at the kappa of ${option("base")}, ${show(Number(kappa?.toPrecision(3)))}, a 5-year spread moves only ${(100 * reach).toFixed(0)}% as much as the shortest. If the history was of 5-year spreads, options are too cheap; give a lower ${option("kappa")}`;
    notes.push(warning("approximation", words));
  }
  if (options.base && (kappa ?? sigma) === undefined)
    notes.push(
      warning("left-out", phrase`${option("base")} is not used: its kappa and sigma are defaults, or are given`),
    );
  if ((options.sigma ?? 0) >= PERCENT_SIGMA)
    notes.push(
      warning("unit", phrase`${option("sigma")} = ${show(options.sigma)} looks like a percentage; 10% is 0.1`),
    );
  return notes;
}

const levelOf = ({ times, values }: MarketIntensity): number =>
  flatSurvival(times, values).hazard(BENCHMARK) / BENCHMARK;

/**
 * A spread of about λ(1 − R) moves by σ·√λ·B(5)/(5λ) of itself. At the default κ, B(5)/5 is about a half, so σ = √λ
 * gives the 5-year spread a volatility of up to 50% at any level.
 */
function defaultSigma(market: MarketIntensity): number {
  return Number(Math.sqrt(Math.min(1, levelOf(market))).toPrecision(2));
}

/** Whether the base's σ is used, though its spread is nothing like the issuer's. */
export function isFarFromBase(market: MarketIntensity, recovery: number, options: CreditFitOptions): boolean {
  const ratio = (options.base?.r0 ?? Number.NaN) / ((1 - recovery) * levelOf(market));
  return fromBase(options).sigma !== undefined && (ratio > LARGEST_RATIO || ratio < 1 / LARGEST_RATIO);
}

export function chooseDynamics(market: MarketIntensity, recovery: number, options: CreditFitOptions): Chosen {
  const base = fromBase(options);
  const given = {
    kappa: options.kappa ?? base.kappa,
    // If s = (1 − R)·λ has the volatility σ·√s, then λ has σ·√(λ/(1 − R)).
    sigma: options.sigma ?? (base.sigma === undefined ? undefined : base.sigma / Math.sqrt(1 - recovery)),
  };
  const { kappa = DEFAULT_KAPPA, sigma = defaultSigma(market) } = given;
  return { kappa, sigma, guessed: DEFAULTABLE.filter((name) => given[name] === undefined) };
}

/** One note for all the issuers. */
export function defaultNotes(issuers: readonly (Chosen & { readonly name: string })[]): Diagnostic[] {
  const guessing = issuers.filter(({ guessed }) => guessed.length > 0);
  if (guessing.length === 0) return [];
  const sigmas = guessing.filter(({ guessed }) => guessed.includes("sigma")).map(({ sigma }) => sigma);
  sigmas.sort((a, b) => a - b);
  const range = [...new Set([sigmas[0], sigmas.at(-1)])].map(show).join(" to ");
  const defaults = [
    ...(guessing.some(({ guessed }) => guessed.includes("kappa")) ? [`kappa = ${DEFAULT_KAPPA}`] : []),
    ...(sigmas.length > 0 ? [`sigma = ${range} (the square root of the issuer's 5-year intensity)`] : []),
  ];
  const whose = guessing.length < issuers.length ? ` for ${someNames(guessing.map(({ name }) => name))}` : "";
  const cure = phrase`give ${option("kappa")} and ${option("sigma")}, ${option("base")} from ${command("estimate")}, or ${option("volatilities")}`;
  const words = phrase`${defaults.join(" and ")} ${defaults.length > 1 ? "are defaults" : "is a default"}${whose}. Swaps and plain bonds do not depend on that, but options, calls and scenarios do: ${cure}`;
  return [note("assumed", words)];
}
