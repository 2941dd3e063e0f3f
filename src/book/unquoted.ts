// Bonds that have a market value in their file but no quote, so that they are valued with no credit spread.

import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { show } from "../diagnostics/errors.js";

/** A market value may leave out accrued interest, which is seldom more than this share of it. */
const ACCRUED_SHARE = 0.02;

export class UnquotedBonds {
  private count = 0;
  private ours = 0;
  private theirs = 0;
  private size = 0;
  private gaps = 0;
  private worst = { id: "", gap: 0 };

  add(id: string, value: number, marketValue: number): void {
    const gap = Math.abs(value - marketValue);
    this.count++;
    this.ours += value;
    this.theirs += marketValue;
    this.size += Math.abs(marketValue);
    this.gaps += gap;
    if (gap > this.worst.gap) this.worst = { id, gap };
  }

  findings(): Diagnostic[] {
    if (!(this.gaps > ACCRUED_SHARE * this.size)) return [];
    const sums = `are worth ${this.ours.toFixed(2)} on the model's curve, but ${this.theirs.toFixed(2)} in the file`;
    const advice = "give each a price or a spread, and check its notional";
    const most = `${show(this.worst.id)} differs most`;
    return [warning("disagreement", `the bonds with no quote (${this.count}) ${sums}, and ${most}; ${advice}`)];
  }
}
