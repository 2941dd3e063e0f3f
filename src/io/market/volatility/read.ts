import {
  checkDisplacement,
  DEFAULT_FREQUENCIES,
  describeQuote,
  type MarketVolatilities,
} from "../../../calibration/volatility/quotes.js";
import { SWAP_CONVENTIONS, type SwapConvention } from "../../../dates/convention.js";
import { checkChoice, checkOptions, checkWhole } from "../../../diagnostics/checks.js";
import { note, tell, warning } from "../../../diagnostics/diagnostic.js";
import { located, show } from "../../../diagnostics/errors.js";
import { option, phrase } from "../../../diagnostics/phrase.js";
import { VOLATILITY_TYPES, type VolatilityType } from "../../../pricing/implied.js";
import { badFile, type FileContent, READ_OPTIONS, type ReadOptions } from "../../source.js";
import { movePoint } from "../../table/numbers.js";
import { labelKey } from "../../table/row.js";
import { guessUnit, PLACES, type RateUnit, sizesOf, UNIT_NAMES, VOLATILITY_DIVIDE } from "../../table/unit.js";
import { statedChoice, statedConventions } from "../labels.js";
import { wordsOf } from "../vocabulary.js";
import { missingDisplacement } from "./displacement.js";
import type { Written } from "./grid.js";
import { agreed, type NamedFile, readParts } from "./parts.js";
import { withoutSpreads } from "./spreads.js";
import { TYPE_WORDS } from "./table.js";

export interface VolatilityFileOptions extends ReadOptions {
  /** Needed only where neither the file's words nor the size of its numbers tell. */
  readonly volatilityType?: VolatilityType;
  /** Payments a year, for quotes that do not give it: by default 1 for a swaption, and 4 for a cap. */
  readonly frequency?: number;
  /** The shift of shifted lognormal volatilities, as a decimal, where the file does not give it. */
  readonly displacement?: number;
  /** The market whose dates and day count the swaptions and caps have. */
  readonly convention?: SwapConvention;
  /** When the rates of caps are fixed, where the file does not say. */
  readonly fixing?: "advance" | "arrears";
}

/** Normal volatilities that all stay below 60 bp are rare, and lognormal ones below 60% are usual. */
const LOW_NORMAL = 0.006;
/** A surface spans less than this factor, and a misread unit is off by 100. */
const WIDEST_SPAN = 10;

/** The shift that the quotes share, where they have none of their own. The option overrides the title, with a warning. */
function settleDisplacement(
  written: readonly Written[],
  stated: number | undefined,
  words: string,
  options: VolatilityFileOptions,
): number | undefined {
  const { displacement = stated } = options;
  const own = written.map(({ quote }) => quote.displacement);
  if (stated !== undefined && displacement !== stated)
    tell(
      options,
      warning("disagreement", phrase`${option("displacement")} overrides the file, which says ${show(stated)}`),
    );
  if (options.displacement !== undefined && own.some((shift) => (shift ?? displacement) !== displacement))
    tell(
      options,
      warning("left-out", phrase`${option("displacement")} applies only to the quotes that have no shift of their own`),
    );
  const isShifted =
    /(?<!\b(non|not|no) )\b(shift(ed)?|displace(d|ment)|sln)\b/.test(wordsOf(words)) || own.some(Boolean);
  if (isShifted && displacement === undefined && own.includes(undefined)) throw missingDisplacement();
  return displacement;
}

/** The type and the unit. Either one settles the other. With neither, the volatilities are taken for normal ones. */
function settle(
  written: readonly Written[],
  stated: VolatilityType | undefined,
  statedUnit: RateUnit | undefined,
): [VolatilityType, RateUnit] {
  const bare = written.filter(({ isMarked }) => !isMarked);
  const numbers = (bare.length ? bare : written).map(({ quote }) => quote.volatility);
  const size = sizesOf(numbers).median;
  const known = bare.length ? statedUnit : "decimal";
  const isLognormal = known && known !== "bp" && movePoint(size, PLACES[known]) > VOLATILITY_DIVIDE;
  const type = stated ?? (isLognormal ? "lognormal" : "normal");
  const { unit } = guessUnit(`${type}Volatility`, numbers, known);
  // Normal volatilities in percent have the sizes of lognormal ones as decimals.
  if (stated || known || unit !== "percent") return [type, unit];
  throw badFile(
    phrase`${show(size)} could be a lognormal volatility, or a normal one in percent; give ${option("volatilityType", "normal", "lognormal")}`,
  );
}

/** A cell with its own unit, far from all the bare ones, shows that one of the two was misread. */
function checkUnitsAgree(written: readonly Written[], quotes: MarketVolatilities["quotes"]): void {
  const bare = quotes.filter((_, n) => !written[n].isMarked).map(({ volatility }) => volatility);
  if (bare.length === 0) return;
  const [least, most] = [bare.reduce((a, b) => Math.min(a, b)), bare.reduce((a, b) => Math.max(a, b))];
  const odd = quotes.find(({ volatility }) => volatility > WIDEST_SPAN * most || volatility < least / WIDEST_SPAN);
  if (odd) throw badFile(`${describeQuote(odd)} has a unit that makes it unlike the rest; write all in one unit`);
}

/**
 * Reads swaption or cap volatilities: a grid of expiries by tenors, or of cap maturities by strikes, or rows with
 * `expiry`, `tenor` (or `maturity`) and `volatility`, and optionally `type`, `strike`, `offset`, `fixing`, `frequency`,
 * `weight` and `shift`. A smile may be a cube, or a grid for each offset. Give several files as a list of
 * `{ name, content }`; a name such as vcub_minus100.csv gives its file's offset.
 *
 * @example
 * ```ts
 * import { readVolatilities } from "ecir/io";
 *
 * console.log(await readVolatilities("Normal (bp),2Yr,10Yr\n6Mo,95,84\n5Yr,90,81"));
 * ```
 */
export async function readVolatilities(
  source: FileContent | readonly { readonly name: string; readonly content: FileContent }[],
  options: VolatilityFileOptions = {},
): Promise<MarketVolatilities> {
  checkOptions(options, [...READ_OPTIONS, "volatilityType", "frequency", "displacement", "convention", "fixing"]);
  if (options.fixing !== undefined) checkChoice("fixing", options.fixing, ["advance", "arrears"]);
  if (options.convention !== undefined) checkChoice("convention", options.convention, SWAP_CONVENTIONS);
  if (options.volatilityType !== undefined) checkChoice("volatilityType", options.volatilityType, VOLATILITY_TYPES);
  if (options.frequency !== undefined) checkWhole("frequency", options.frequency, 1, 12);
  if (options.displacement !== undefined) checkDisplacement(options.displacement, "lognormal");
  const isNamed = Array.isArray(source) && source.length > 0 && source.every((file) => typeof file?.name === "string");
  const files: readonly NamedFile[] = isNamed
    ? source
    : [{ name: (source as { name?: string })?.name ?? "", content: source as FileContent }];
  try {
    return await readFiles(files, options);
  } catch (error) {
    throw isNamed && files.length === 1 ? located(error, files[0].name) : error;
  }
}

/** Gives the option's fixing to the caps that have none. */
function withFixing(written: Written[], options: VolatilityFileOptions): Written[] {
  const { fixing } = options;
  if (fixing === undefined) return written;
  const caps = written.filter(({ quote }) => quote.type === "cap");
  if (caps.length === 0 || caps.some(({ quote }) => (quote.fixing ?? fixing) !== fixing))
    tell(options, warning("left-out", phrase`${option("fixing")} applies only to caps whose file gives no fixing`));
  return written.map((one) => (one.quote.type === "cap" ? { ...one, quote: { fixing, ...one.quote } } : one));
}

async function readFiles(files: readonly NamedFile[], options: VolatilityFileOptions): Promise<MarketVolatilities> {
  const parts = await readParts(files, options);
  const text = parts.map((part) => part.text).join("\n");
  const kind = agreed(parts, "type of volatility", (part) => part.kind || undefined) ?? "";
  const statedShift = agreed(parts, "shift", (part) => part.shift);
  const written = withFixing(
    withoutSpreads(
      parts.map((part) => part.written),
      text,
      options,
    ),
    options,
  );
  const displacement = settleDisplacement(written, statedShift, `${text} ${kind}`, options);
  const shifts = new Set(written.map(({ quote }) => quote.displacement ?? displacement ?? 0));
  const isShifted = [...shifts].some(Boolean);
  if (/(\/ ?|per |a )day\b|\bdaily (bps?|basis)/.test(wordsOf(text)))
    throw badFile("the volatilities are per day; multiply them by √252 for a year");

  const said =
    options.volatilityType ??
    agreed(
      parts,
      "type of volatility",
      (part) => statedChoice(part.kind, TYPE_WORDS) ?? statedChoice(part.text, TYPE_WORDS),
    );
  if (isShifted && said === "normal") throw badFile("a shift is for lognormal volatilities, but these are normal ones");
  const stated = isShifted ? "lognormal" : said;
  const statedUnit = agreed(parts, "unit", (part) => statedConventions(part.text).unit);
  const [volatilityType, unit] = settle(written, stated, statedUnit);
  const quotes = written.map(({ quote, isMarked }) => ({
    ...quote,
    volatility: movePoint(quote.volatility, isMarked ? 0 : PLACES[unit]),
  }));
  checkUnitsAgree(written, quotes);
  const kinds = new Set(
    quotes.map(
      ({ type = "swaption", frequency, fixing }) =>
        `${type}s${fixing ? ` in ${fixing}` : ""} (frequency ${frequency ?? DEFAULT_FREQUENCIES[type]})`,
    ),
  );
  const how = written.every(({ isMarked }) => isMarked) ? "as marked" : UNIT_NAMES[unit];
  if (!stated && !statedUnit && unit === "bp" && quotes.every(({ volatility }) => volatility < LOW_NORMAL)) {
    tell(
      options,
      warning(
        "unit",
        phrase`these numbers were read as basis points, but could be lognormal percentages; ${option("volatilityType")} settles it`,
      ),
    );
  }
  const convention = options.convention ?? SWAP_CONVENTIONS.find((name) => labelKey(name) === labelKey(kind));
  if (convention && quotes.some(({ type, fixing }) => type === "cap" && !fixing))
    tell(
      options,
      warning(
        "approximation",
        phrase`each caplet's rate is taken as fixed in advance; quotes of caps compounded in arrears give too high a sigma without ${option("fixing", "arrears")}`,
      ),
    );
  const offsets = new Set(quotes.map(({ offset = 0 }) => offset));
  const smile = offsets.size > 1 ? `, at ${offsets.size} offsets from the money` : "";
  const shifted = isShifted
    ? `, shifted by ${shifts.size > 1 ? "their own amounts" : `${movePoint([...shifts][0], -2)}%`}`
    : "";
  const what = `${convention ? `${convention} ` : ""}${[...kinds].join(" and ")}`;
  tell(
    options,
    note("reading", `${quotes.length} ${volatilityType} volatilities ${how}${shifted}, of ${what}${smile}`),
  );
  return { volatilityType, ...(displacement && { displacement }), ...(convention && { convention }), quotes };
}
