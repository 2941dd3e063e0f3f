// What a file says about its own trades, beside their terms.

/** A number as a file prints it. */
export interface Printed {
  readonly value: number;
  /** One in its last digit. */
  readonly step: number;
  /** Whether % or bp was given, and has been applied. */
  readonly hasUnit: boolean;
}

export interface StatedFigure {
  /** For a message. */
  readonly words: string;
  /** The figure of ours that it is compared with. */
  readonly ours: string;
  readonly kind: "yield" | "accrued" | "price" | "duration" | "amount";
  /** The column of ours less the file's. */
  readonly column: string;
  /** The price that it belongs to, if that is not the middle. */
  readonly side?: "bid" | "ask";
}

const yieldOf = (words: string, ours: string, stem: string, side?: StatedFigure["side"]): StatedFigure => ({
  words,
  ours,
  kind: "yield",
  column: `${stem}DifferenceBp`,
  side,
});
const figure = (words: string, ours: string, kind: StatedFigure["kind"], stem = ours): StatedFigure => ({
  words,
  ours,
  kind,
  column: `${stem}Difference`,
});

export const STATED_FIGURES = {
  marketYield: yieldOf("yield", "marketYield", "yield"),
  yieldToWorst: yieldOf("yield to worst", "yieldToWorst", "yieldToWorst"),
  yieldToCall: yieldOf("yield to call", "yieldToCall", "yieldToCall"),
  bidYield: yieldOf("bid yield", "marketYield", "bidYield", "bid"),
  askYield: yieldOf("ask yield", "marketYield", "askYield", "ask"),
  bidYieldToWorst: yieldOf("bid yield to worst", "yieldToWorst", "bidYieldToWorst", "bid"),
  askYieldToWorst: yieldOf("ask yield to worst", "yieldToWorst", "askYieldToWorst", "ask"),
  accruedInterest: figure("accrued interest", "accruedInterest", "accrued"),
  marketDirtyPrice: figure("dirty price", "marketDirtyPrice", "price", "dirtyPrice"),
  modifiedDuration: figure("modified duration", "modifiedDuration", "duration"),
  marketValue: figure("market value", "marketDirtyPrice", "amount", "marketValue"),
};

export type FigureName = keyof typeof STATED_FIGURES;
export const FIGURE_NAMES = Object.keys(STATED_FIGURES) as FigureName[];

/** The fields that may be a bond's quote. */
export const QUOTE_FIELDS = ["marketPrice", "marketDirtyPrice", "marketYield", "yieldToWorst"] as const;

/** Of one row. */
export interface Stated {
  /** Without the one that is the row's quote. */
  readonly figures: Readonly<Partial<Record<FigureName, Printed>>>;
  /** How far the quote and the coupon may have been rounded, in the trade's units. */
  readonly rounding: { readonly quote: number; readonly coupon: number };
  /** Clean prices, per unit of face. */
  readonly bid?: number;
  readonly ask?: number;
  readonly currency?: string;
  /** As YYYY-MM-DD. */
  readonly asOf?: string;
}
