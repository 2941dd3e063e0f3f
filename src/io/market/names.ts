// Which of a file's series a user means.

import { labelKey } from "../table/row.js";

/** Countries that name a file's curves, with their ISO 3166 and ISO 4217 codes, and other names. A shared currency goes to its issuer. */
const AREAS =
  `Euro,EUR,EU,EA,Euro area,Eurozone; Austria,AT,AUT; Belgium,BE,BEL; Bulgaria,BG,BGR,BGN; Croatia,HR,HRV,HRK;
  Cyprus,CY,CYP; Czechia,CZ,CZE,CZK,Czech Republic; Denmark,DK,DNK,DKK; Estonia,EE,EST; Finland,FI,FIN; France,FR,FRA;
  Germany,DE,DEU; Greece,GR,EL,GRC; Hungary,HU,HUN,HUF; Iceland,IS,ISL,ISK; Ireland,IE,IRL; Italy,IT,ITA; Latvia,LV,LVA;
  Liechtenstein,LI,LIE; Lithuania,LT,LTU; Luxembourg,LU,LUX; Malta,MT,MLT; Netherlands,NL,NLD; Norway,NO,NOR,NOK;
  Poland,PL,POL,PLN; Portugal,PT,PRT; Romania,RO,ROU,RON; Russia,RU,RUS,RUB; Slovakia,SK,SVK; Slovenia,SI,SVN;
  Spain,ES,ESP; Sweden,SE,SWE,SEK; Switzerland,CH,CHE,CHF; United Kingdom,GB,UK,GBR,GBP; Australia,AU,AUS,AUD;
  Brazil,BR,BRA,BRL; Canada,CA,CAN,CAD; Chile,CL,CHL,CLP; China,CN,CHN,CNY; Colombia,CO,COL,COP; Hong Kong,HK,HKG,HKD;
  India,IN,IND,INR; Japan,JP,JPN,JPY; Malaysia,MY,MYS,MYR; Mexico,MX,MEX,MXN; New Zealand,NZ,NZL,NZD;
  Singapore,SG,SGP,SGD; South Africa,ZA,ZAF,ZAR; South Korea,KR,KOR,KRW; Taiwan,TW,TWN,TWD; Thailand,TH,THA,THB;
  Turkey,TR,TUR,TRY,Türkiye; United States,US,USA,USD`
    .split(";")
    .map((area) => area.split(",").map(labelKey));

const isAreaName = (name: string): boolean => name.length > 3 && AREAS.some((area) => area.includes(labelKey(name)));

/** How `key` lies in a name, at its best: as whole words, at the start of one, or inside. It never cuts a number. */
function fitOf(name: string, key: string): "words" | "start" | "inside" | undefined {
  const words = name
    .normalize("NFC")
    .split(/[^\p{L}\p{N}]+/u)
    .map(labelKey);
  const text = words.join("");
  const edges = new Set([0]);
  let length = 0;
  for (const word of words) {
    length += word.length;
    edges.add(length);
  }
  const cutsNumber = (at: number): boolean => !edges.has(at) && /^\d\d$/.test(text.slice(at - 1, at + 1));
  let best: "start" | "inside" | undefined;
  for (let at = text.indexOf(key); at >= 0; at = text.indexOf(key, at + 1)) {
    if (cutsNumber(at) || cutsNumber(at + key.length)) continue;
    if (edges.has(at) && edges.has(at + key.length)) return "words";
    best = edges.has(at) ? "start" : (best ?? "inside");
  }
  return best;
}

/**
 * The names that a user's spelling picks out: the whole name, a country's code or currency, whole words, and only then
 * a part of a word. Two letters never match inside a country's name: IE is not Liechtenstein.
 */
export function matchNames(names: readonly string[], wanted: string): string[] {
  const key = labelKey(wanted);
  const exact = names.filter((name) => labelKey(name) === key);
  if (exact.length > 0 || key === "") return exact.length > 0 ? exact : [...names];
  const area = AREAS.find((spellings) => spellings.includes(key));
  const fits = names.map((name) => fitOf(name, key));
  const isOtherArea = (name: string): boolean => isAreaName(name) && (area !== undefined || key.length < 3);
  const isCode = (name: string): boolean => !/\p{Ll}/u.test(name);
  const tests: ((name: string, i: number) => boolean)[] = [
    (name) => isAreaName(name) && area?.includes(labelKey(name)) === true,
    (_, i) => fits[i] === "words",
    (name, i) =>
      !isOtherArea(name) &&
      (fits[i] === "start" ||
        (fits[i] === "inside" && !isAreaName(name) && (isCode(name) || (!area && key.length > 2) || /\d/.test(key)))),
  ];
  return tests.map((test) => names.filter(test)).find((found) => found.length > 0) ?? [];
}
