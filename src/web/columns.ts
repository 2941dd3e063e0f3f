// What each column of the command's rows is called on the page, and in which unit it is shown.

export interface Column {
  readonly label: string;
  /**
   * `percent` and `bp` scale a decimal, and name their unit. A `tenor` is in years, and reads "6M". An `error` has two
   * digits. A plain number by default.
   */
  readonly kind?: "percent" | "bp" | "tenor" | "error";
  readonly unit?: string;
  /** The column that holds this one's error, where the command's table knows of none. It limits the digits. */
  readonly error?: string;
  /** The most decimals to show, after scaling. */
  readonly decimals?: number;
  /** In place of `decimals`: the most significant digits to show, 8 by default. */
  readonly digits?: number;
}

export type Columns = Readonly<Partial<Record<string, Column>>>;

const percent = (label: string, decimals = 4): Column => ({ label, kind: "percent", decimals });
const tenor = (label: string): Column => ({ label, kind: "tenor" });
const error = (label: string): Column => ({ label, kind: "error" });

const COLUMNS: Columns = {
  id: { label: "Trade" },
  time: tenor("Time"),
  expiry: tenor("Expiry"),
  maturity: tenor("Maturity"),
  tenor: tenor("Tenor"),
  price: { label: "Price" },
  zeroRate: percent("Zero rate"),
  forwardRate: percent("Forward rate"),
  B: { label: "B", unit: "years" },
  errorEstimate: error("Error estimate"),
  standardError: error("Standard error"),

  strike: percent("Strike"),
  quote: percent("Quote"),
  fitted: percent("Model"),
  missBp: { label: "Miss", unit: "bp", decimals: 2 },
  rmseBp: { label: "Root mean square miss", unit: "bp", decimals: 2 },

  dv01: { label: "DV01", unit: "per bp" },
  duration: { label: "Duration", unit: "years", decimals: 4 },
  convexity: { label: "Convexity", unit: "years²", decimals: 3 },
  yield: percent("Yield"),
  marketYield: percent("Market yield"),
  yieldToWorst: percent("Yield to worst"),
  yieldToCall: percent("Yield to call"),
  modifiedDuration: { label: "Modified duration", unit: "years", decimals: 4 },
  yieldDv01: { label: "Yield DV01", unit: "per bp" },
  parRate: percent("Par rate"),
  zSpread: { label: "Z-spread", kind: "bp", decimals: 2 },
  oas: { label: "Option-adjusted spread", kind: "bp", decimals: 2 },
  normalVolatility: { label: "Normal volatility", kind: "bp", decimals: 2 },
  parSpread: { label: "Par spread", kind: "bp", decimals: 2 },
  quotedSpread: { label: "Quoted spread", kind: "bp", decimals: 2 },
  upfront: percent("Upfront"),
  marketUpfront: percent("Market upfront"),
  cs01: { label: "CS01", unit: "per bp" },

  meanRate: percent("Mean rate"),
  rateVariance: { label: "Variance of the rate" },
};

/** Columns with a number or a tenor in their name. */
const FAMILIES: readonly (readonly [RegExp, (part: string) => Column])[] = [
  [/^B(\d+)$/, (n) => ({ label: `B of factor ${n}`, unit: "years" })],
  [/^delta(\d+)$/, (n) => ({ label: `Delta of factor ${n}` })],
  [/^gamma(\d+)$/, (n) => ({ label: `Gamma of factor ${n}` })],
  [/^keyRate(.+)$/, (term) => ({ label: `Key rate ${term}`, unit: "per bp" })],
  [/^cs01At(.+)$/, (term) => ({ label: `CS01 ${term}`, unit: "per bp" })],
  [/^vegaTo(.+)$/, (term) => ({ label: `Vega to ${term}` })],
  [/^(.+)DifferenceBp$/, (name) => ({ label: `${inWords(name)} difference`, unit: "bp", decimals: 2 })],
  [/^rateP(\d+)$/, (level) => percent(level === "50" ? "Median rate" : `${level}th percentile`)],
];

/** accruedInterest reads "Accrued interest". */
function inWords(key: string): string {
  const words = key.replace(/(?<=[a-z])[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function describeColumn(key: string, own?: Columns): Column {
  const known = own?.[key] ?? COLUMNS[key];
  if (known) return known;
  for (const [pattern, describe] of FAMILIES) {
    const match = pattern.exec(key);
    if (match) return describe(match[1]);
  }
  return { label: inWords(key) };
}

export function unitOf({ kind, unit }: Column): string | undefined {
  return unit ?? (kind === "percent" ? "%" : kind === "bp" ? "bp" : undefined);
}
