export interface LagrangeWeights {
  readonly slope: number;
  readonly bend: number;
}

/** Each node's weight in the first and the second derivative, at x, of the polynomial through them all. */
export function derivativeWeights(nodes: readonly number[], x: number): LagrangeWeights[] {
  return nodes.map((own, i) => {
    let [value, slope, bend] = [1, 0, 0];
    for (const other of nodes.toSpliced(i, 1)) {
      const [factor, rise] = [(x - other) / (own - other), 1 / (own - other)];
      [value, slope, bend] = [value * factor, slope * factor + value * rise, bend * factor + 2 * slope * rise];
    }
    return { slope, bend };
  });
}
