// Each level has √2 times the nodes and twice the steps of the one before. A level need not be a whole number.

/** Each level divides the error by about this. */
export const GAIN = 15;

/** The tolerance that three levels from 0 usually meet with daily rights, and the level below which nothing is resolved. */
const START = { tolerance: 4e-7, lowest: -1 };

/** Rights that are far apart have less error on each level, and start half a level lower. */
export function firstLevel(tolerance: number, isDaily: boolean): number {
  const level = Math.round(Math.log(START.tolerance / tolerance) / Math.log(GAIN));
  return Math.max(START.lowest, isDaily ? level : level - 0.5);
}

/** Per unit of notional. A value between these keeps as many digits as one at the top. */
const SMALL = { most: 0.04, least: 4e-5 };

export function aimFor(value: number, tolerance: number): number {
  return tolerance * Math.min(1, Math.max(Math.abs(value), SMALL.least) / SMALL.most);
}

export const extrapolateLevels = (coarse: number, fine: number, gain = GAIN): number =>
  fine + (fine - coarse) / (gain - 1);

/** In a leg, however short. Levels with the same steps would hide the error of those steps. */
export const fewestSteps = (level: number): number => 2 ** Math.max(0, Math.ceil(level));

/** A change that is this many times below the one before shows that the levels converge as they should. */
const REGULAR = 7;
const WIDEST_MARGIN = 4;

/** The size of the last change, with a margin as far as the one before fails to show that. */
export function lastChange(last: number, before: number): number {
  const margin = Math.min(WIDEST_MARGIN, (REGULAR * Math.abs(last)) / Math.abs(before) || 0);
  return Math.max(1, margin) * Math.abs(last);
}

/** How to judge the finest level. */
export interface Rule {
  /** From the sizes of the changes between levels, last first. NaN if there are too few. */
  errorOf(changes: readonly number[]): number;
  readonly gain: number;
}

/** Two levels can agree by chance. So the change before counts too, less only what the levels have been seen to gain. */
export const SAFE: Rule = {
  errorOf: ([last, before, earlier = Infinity]) =>
    Math.max(lastChange(last, before), before / Math.min(REGULAR, Math.max(1, earlier / before || 1))),
  gain: GAIN,
};

/** For daily rights, from two levels and with no margin. Level 0 hardly resolves a day, so level 1 gains only half the usual. */
export const LIKELY_DAILY: Rule = { errorOf: ([last]) => last / GAIN, gain: GAIN / 2 };
