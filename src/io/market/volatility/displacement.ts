// The shift of shifted lognormal volatilities, as a file words it.

import { show } from "../../../diagnostics/errors.js";
import { option, phrase } from "../../../diagnostics/phrase.js";
import { badFile } from "../../source.js";
import { movePoint } from "../../table/numbers.js";
import { guessUnit } from "../../table/unit.js";

const NUMBER = String.raw`(?<![\w.,/-])(?<number>-?\d+(?:[.,]\d+)?)`;
const UNIT = String.raw`(?<unit>%|bps?\b)`;
const NOUN = String.raw`\b(?:shift|displacement)`;
const FILLER = String.raw`(?:[ :=(,]|\b(?:log-? ?normal|black|vols?|volatilit(?:y|ies)|of|by|is)\b){0,12}`;
/** "shift (%) 3", "3% shift", "shifted Black 3%" and "shift = 0.03". */
const PHRASES = [
  String.raw`${NOUN} ?(?:\(|in )${UNIT}\)?[ :=]*${NUMBER}(?![\w/%-])`,
  String.raw`(?:${NOUN}|\b(?:shifted|displaced|sln))${FILLER}${NUMBER} ?${UNIT}`,
  String.raw`${NUMBER} ?${UNIT}[ -](?:shift(?:ed)?|displace(?:d|ment))\b`,
  String.raw`${NOUN}(?: of| is)?[ :=]*${NUMBER}(?![\w/-]|[.,]\d)`,
].map((source) => new RegExp(source, "gi"));

export function checkedDisplacement(value: number, isMarked: boolean): number {
  if (value < 0) throw badFile(`expected a shift of 0 or more, got ${show(value)}`);
  if (!isMarked && guessUnit("shift", [value]).unit !== "decimal")
    throw badFile(`the shift ${show(value)} looks like a percentage; write it with %, or as a decimal`);
  return value;
}

/** The shift that titles and headers give, and the text without it, so that its unit is not taken for the quotes'. */
export function statedDisplacement(text: string): [displacement: number | undefined, rest: string] {
  const found = new Set<number>();
  let rest = text;
  for (const pattern of PHRASES) {
    for (const { groups = {} } of rest.matchAll(pattern)) {
      const places = groups.unit === undefined ? 0 : groups.unit === "%" ? 2 : 4;
      found.add(checkedDisplacement(movePoint(Number(groups.number.replace(",", ".")), places), places > 0));
    }
    rest = rest.replace(pattern, (words) => words.replace(/\(?(%|bps?\b)\)?|[\d.]/gi, " "));
  }
  if (found.size > 1) throw badFile(`the file gives the shifts ${[...found].map(show).join(" and ")}; keep one`);
  return [[...found][0], rest];
}

export function missingDisplacement(): Error {
  return badFile(
    phrase`the volatilities are shifted, but the file does not say by how much for each; give ${option("displacement")}`,
  );
}
