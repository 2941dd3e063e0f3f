// The days on which each market is closed. The rules are those in force from 2000; docs/swaps.md has the sources.

import type { AnyCalendarName } from "./convention.js";
import { type Day, dayOf, parseIsoDate } from "./day.js";

export const [SUNDAY, MONDAY, THURSDAY, SATURDAY] = [0, 1, 4, 6];

/** Day 0 was a Thursday. */
export const weekdayOf = (day: Day): number => (((day + THURSDAY) % 7) + 7) % 7;

/** The first such weekday from a day on. The third Monday of a month is the first from the 15th. */
const firstFrom = (weekday: number, day: Day): Day => day + ((weekday - weekdayOf(day) + 7) % 7);
const mondayFrom = (year: number, month: number, dayOfMonth: number): Day =>
  firstFrom(MONDAY, dayOf(year, month, dayOfMonth));
const offSunday = (day: Day): Day => (weekdayOf(day) === SUNDAY ? day + 1 : day);
const nearestWeekday = (day: Day): Day => (weekdayOf(day) === SATURDAY ? day - 1 : offSunday(day));
const nextWeekday = (day: Day): Day => (weekdayOf(day) === SATURDAY ? day + 2 : offSunday(day));
const datesIn = (year: number, dates: string): Day[] =>
  dates
    .split(" ")
    .filter((date) => date.startsWith(`${year}-`))
    .map(parseIsoDate);

/** The Sunday after the Paschal full moon, by the Gregorian epact (Knuth, TAOCP 1, 1.3.2). */
function easter(year: number): Day {
  const golden = (year % 19) + 1;
  const century = Math.floor(year / 100) + 1;
  const droppedLeapDays = Math.floor((3 * century) / 4) - 12;
  const moonCorrection = Math.floor((8 * century + 5) / 25) - 5;
  let epact = (((11 * golden + 20 + moonCorrection - droppedLeapDays) % 30) + 30) % 30;
  if (epact === 24 || (epact === 25 && golden > 11)) epact++;
  const fullMoonOfMarch = 44 - epact + (epact > 23 ? 30 : 0);
  return firstFrom(SUNDAY, dayOf(year, 3, 1) + fullMoonOfMarch);
}

/** New Year's Day and Veterans Day are never made up on a Friday. `observed` moves the other fixed dates. */
function federalHolidays(year: number, observed: (day: Day) => Day): Day[] {
  return [
    offSunday(dayOf(year, 1, 1)),
    mondayFrom(year, 1, 15),
    mondayFrom(year, 2, 15),
    mondayFrom(year, 5, 25),
    ...(year >= 2022 ? [observed(dayOf(year, 6, 19))] : []),
    observed(dayOf(year, 7, 4)),
    mondayFrom(year, 9, 1),
    mondayFrom(year, 10, 8),
    offSunday(dayOf(year, 11, 11)),
    firstFrom(THURSDAY, dayOf(year, 11, 22)),
    observed(dayOf(year, 12, 25)),
  ];
}

/** SIFMA's full closes, apart from Good Friday. */
function unitedStates(year: number): Day[] {
  const unplanned = datesIn(year, "2001-09-11 2001-09-12 2004-06-11 2012-10-30 2018-12-05");
  return [...federalHolidays(year, nearestWeekday), ...unplanned];
}

/** The bond market opens on a Good Friday that is the first Friday of April, for the employment report. */
function usGovernment(year: number): Day[] {
  const goodFriday = easter(year) - 2;
  const isReportDay = goodFriday >= dayOf(year, 4, 1) && goodFriday <= dayOf(year, 4, 7);
  return isReportDay ? unitedStates(year) : [...unitedStates(year), goodFriday];
}

function target(year: number): Day[] {
  const fixed = [dayOf(year, 1, 1), dayOf(year, 5, 1), dayOf(year, 12, 25), dayOf(year, 12, 26)];
  return [...fixed, easter(year) - 2, easter(year) + 1, ...datesIn(year, "1999-12-31 2001-12-31")];
}

/** The bank holidays of England and Wales. */
function unitedKingdom(year: number): Day[] {
  const christmas = nextWeekday(dayOf(year, 12, 25));
  return [
    nextWeekday(dayOf(year, 1, 1)),
    easter(year) - 2,
    easter(year) + 1,
    datesIn(year, "2020-05-08")[0] ?? mondayFrom(year, 5, 1),
    datesIn(year, "2002-06-04 2012-06-04 2022-06-02")[0] ?? mondayFrom(year, 5, 25),
    mondayFrom(year, 8, 25),
    christmas,
    nextWeekday(christmas + 1),
    ...datesIn(year, "1999-12-31 2002-06-03 2011-04-29 2012-06-05 2022-06-03 2022-09-19 2023-05-08"),
  ];
}

/** The day of an equinox in Japan, from its day of the month in 1980 and the length of the tropical year. */
const equinox = (year: number, month: number, in1980: number): Day =>
  dayOf(1980, month, 1) + Math.floor(in1980 - 1 + 365.242194 * (year - 1980));

function japaneseNationalHolidays(year: number): Day[] {
  const on = (month: number, dayOfMonth: number): Day => dayOf(year, month, dayOfMonth);
  const olympic = datesIn(year, "2020-07-23 2020-07-24 2020-08-10 2021-07-22 2021-07-23 2021-08-08");
  const marine = year >= 2003 ? mondayFrom(year, 7, 15) : on(7, 20);
  const marineSportsMountain = [marine, mondayFrom(year, 10, 8), ...(year >= 2016 ? [on(8, 11)] : [])];
  const emperorsBirthday = year === 2019 ? [] : [year > 2019 ? on(2, 23) : on(12, 23)];
  return [
    on(1, 1),
    mondayFrom(year, 1, 8),
    on(2, 11),
    equinox(year, 3, 20.8431),
    on(4, 29),
    on(5, 3),
    ...(year >= 2007 ? [on(5, 4)] : []),
    on(5, 5),
    year >= 2003 ? mondayFrom(year, 9, 15) : on(9, 15),
    equinox(year, 9, 23.2488),
    on(11, 3),
    on(11, 23),
    ...(olympic.length > 0 ? olympic : marineSportsMountain),
    ...emperorsBirthday,
    ...datesIn(year, "2019-05-01 2019-10-22"),
  ];
}

/** A holiday on a Sunday is made up on the next free day, and a day between two holidays is one too. */
function japan(year: number): Day[] {
  const national = japaneseNationalHolidays(year);
  const nextFree = (day: Day): Day => (national.includes(day) ? nextFree(day + 1) : day);
  const madeUp = national.filter((day) => weekdayOf(day) === SUNDAY).map(nextFree);
  const between = national.filter((day) => national.includes(day + 2)).map((day) => day + 1);
  return [...national, ...madeUp, ...between, dayOf(year, 1, 2), dayOf(year, 1, 3), dayOf(year, 12, 31)];
}

/** Each market's holidays in a year. Some fall on a weekend. */
export const HOLIDAYS: Record<AnyCalendarName, (year: number) => Day[]> = {
  "us-government": usGovernment,
  sofr: (year) => [...unitedStates(year), easter(year) - 2],
  // The Reserve Banks are open on the Friday before a holiday that falls on a Saturday.
  "federal-reserve": (year) => federalHolidays(year, offSunday),
  target,
  uk: unitedKingdom,
  japan,
  weekends: () => [],
};
