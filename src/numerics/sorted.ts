/** The last index whose value is at most x, or 0 if there is none. */
export function lastAtMost(sorted: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = sorted.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (sorted[middle] <= x) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The values that lie strictly between `from` and `to`. */
export function strictlyBetween(sorted: readonly number[], from: number, to: number): number[] {
  return sorted.slice(lastAtMost(sorted, from), lastAtMost(sorted, to) + 1).filter((x) => x > from && x < to);
}

export function sortedUnique(values: Iterable<number>): number[] {
  const list = [...values];
  // Long lists, such as the days of a right, mostly come in order.
  if (list.every((value, n) => n === 0 || value > list[n - 1])) return list;
  return [...new Set(list)].sort((a, b) => a - b);
}

/** The edges of `count` equal steps, with both ends exact. */
export function evenlySpaced(from: number, to: number, count: number): number[] {
  const edges: number[] = [];
  for (let i = 0; i < count; i++) edges.push(from + ((to - from) * i) / count);
  edges.push(to);
  return edges;
}
