// Quantiles from counts, which take no more memory for more paths, and add exactly in any order.

/** From a few paths, drawn before the run. */
export interface Scale {
  readonly centre: number;
  /** Half of the bins lie within this of the centre. The rest widen, and reach every number. */
  readonly reach: number;
}

/** Above this many rows, a quarter of the bins keep the counts within 400 MB. */
const MANY_ROWS = 20_000;
/** After a row's bins come the counts of the values that are below 0, and of those that are 0, which are in no bin. */
const SIGNS = 2;

export const countsPerRow = (rows: number): number => (rows > MANY_ROWS ? 1024 : 4096) + SIGNS;

/** `least` serves if the values are all the same. */
export function scaleOf(values: Float64Array, least: number): Scale {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return { centre: (low + high) / 2, reach: (high - low) / 2 || least };
}

export function countValues(values: Float64Array, { centre, reach }: Scale, counts: Uint32Array): void {
  const bins = counts.length - SIGNS;
  for (let lane = 0; lane < values.length; lane++) {
    const value = values[lane];
    const gap = value - centre;
    if (value < 0) counts[bins]++;
    if (value === 0) counts[bins + 1]++;
    else counts[Math.min(bins - 1, ((bins / 2) * (1 + gap / (reach + Math.abs(gap)))) | 0)]++;
  }
}

/** Of `paths` values from `lowest` to `highest`. Those in a bin are taken as evenly spread. */
export function quantileOf(
  share: number,
  counts: Uint32Array,
  { centre, reach }: Scale,
  { paths, lowest, highest }: { paths: number; lowest: number; highest: number },
): number {
  const bins = counts.length - SIGNS;
  const [negatives, zeros] = counts.subarray(bins);
  let rank = share * paths;
  const isNegative = rank <= negatives;
  if (!isNegative && rank <= negatives + zeros) return 0;
  if (!isNegative) rank -= zeros;
  let bin = 0;
  for (; bin < bins - 1 && rank > counts[bin]; bin++) rank -= counts[bin];
  const edge = (index: number): number => {
    const u = (2 * index) / bins - 1;
    return Math.min(highest, Math.max(lowest, centre + (reach * u) / (1 - Math.abs(u))));
  };
  const value = edge(bin) + (rank / counts[bin]) * (edge(bin + 1) - edge(bin));
  return isNegative ? Math.min(0, value) : Math.max(0, value);
}
