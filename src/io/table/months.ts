/** In English, German, French, Spanish, Italian, Portuguese, the Nordic languages and Dutch, without accents. */
const NAMES = [
  "january januari janvier janeiro enero gennaio",
  "february februari febrero febbraio fevrier fevereiro",
  "march marz maerz mars marzo marco marts maart mrz mrt",
  "april aprile abril avril",
  "may mayo maio maj maggio mei",
  "june junio junho juin giugno",
  "july julio julho juillet luglio",
  "august augusti augustus agosto aout",
  "september septembre septiembre settembre setembro",
  "october octobre octubre oktober ottobre outubro",
  "november novembre noviembre novembro",
  "december decembre dezember dezembro diciembre dicembre desember",
].map((names) => names.split(" "));

/** From 1 to 12, for a name in lower case or its first three letters or more. 0 if that is no one month. */
export function monthNamed(word: string): number {
  const isNamed = (names: readonly string[]): boolean => names.some((name) => name.startsWith(word));
  const first = NAMES.findIndex(isNamed);
  return word.length >= 3 && first === NAMES.findLastIndex(isNamed) ? first + 1 : 0;
}
