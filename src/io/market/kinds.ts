// The words for rates that are not nominal ones.

import type { OtherKind } from "./publishers/publisher.js";
import { hasCode } from "./publishers.js";
import { wordsOf } from "./vocabulary.js";

const OTHER_KINDS: Record<OtherKind, RegExp> = {
  "forward rates":
    /\b(forwards?|fwds?)\b(?! (rate agreement|fill|looking))|\b(year|month) (rate|yield),? (in \d+ (year|month)|\d+ (year|month)s? (ahead|hence))|terminzins|taux à terme|远期|フォワード|선도/m,
  "inflation rates":
    /\bbreak ?even|\bimplied inflation|\binflation (spot|swap|curve|expectation|compensation)|^inflation( rates?)? ?(\(|$)|infla(ção|ción) implícita/m,
  "real rates":
    /\breal\b(?! (time|estate|world))|\b(indexed|tips|rrb|linkers?|reales|reale)\b|(index|inflation) (linked|protected)|réel|indexé|indexiert|realzins|物価連動|물가/,
  spreads: /\bspreads?\b|term premi|利差/,
  averages: /\bdays? ?(average|avg)|(?<!(ly|annual) )\baverage yield|\bmoving average/,
  changes: /^((daily|weekly|monthly|net) )?(change|chg)\b/m,
  volatilities: /^((implied|normal|black) )?vol(atility|atilities)? ?(\(|$)/m,
  "index levels": /\b(sofr|sonia|corra|saron|nowa|compounded) ?index\b/,
};

/** Phrases that hold a word of another kind, but name nominal rates: a swap on an overnight index, and a currency. */
const NOMINAL_PHRASES =
  /(?<!(inflation|price|cpi|rpi|hicp)\s{1,3})\bindex(ed)?\s+swaps?\b|\b(overnight( rate)?|o\/n|sofr|sonia|corra|saron|tonar?|eonia|fed funds|\w*ibor)\s+indexed|[e€]str indexed|swaps? indexés?(?! sur l.inflation)|(tagesgeld|overnight) ?indexiert|\bbrazil(ian)?\s+real\b(?! (rate|yield|interest))|temps réel/g;

/** These make a curve, though not a nominal one. */
export const isCurveKind = (kind: OtherKind): boolean =>
  kind === "real rates" || kind === "inflation rates" || kind === "averages";

/** Undefined for nominal rates, and for a text that names both, such as "spot and forward rates". */
export function otherKindOf(text: string): OtherKind | undefined {
  const words = wordsOf(text).replace(NOMINAL_PHRASES, " ");
  if (
    /\b(spot|zero|nominal|par|yields?)( rates)?(,| and| &) (forward|real)|(forward|real) (and|&) (spot|zero|nominal)/.test(
      words,
    )
  )
    return undefined;
  return (Object.keys(OTHER_KINDS) as OtherKind[]).find(
    (kind) => OTHER_KINDS[kind].test(words) || hasCode(words, kind),
  );
}
