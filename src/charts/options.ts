// Apart from figure.ts, so that the public declarations do not reach Plot's types.

export interface ChartOptions {
  /** In pixels. Panels that do not fit side by side are stacked. */
  readonly width?: number;
}
