import type { Archive } from "../zip.js";
import { type Attributes, visitPart } from "./xml.js";

/** A cell's text, in which _x000D_ stands for a character that XML cannot hold. */
export function cellText(written: string): string {
  return written.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16))).trim();
}

/** A digit that is set high or low, such as a footnote's, must not join the number beside it. */
const SHIFTED_DIGITS = new Map([
  ["superscript", "⁰¹²³⁴⁵⁶⁷⁸⁹"],
  ["subscript", "₀₁₂₃₄₅₆₇₈₉"],
]);

/** Joins the runs of a shared or inline string, without the phonetic guides (rPh) of Japanese text. */
export class RichText {
  private runs = "";
  private isInRun = false;
  private isInGuide = false;
  private digits: string | undefined;

  open(name: string, attributes: () => Attributes): void {
    if (name === "vertAlign") this.digits = SHIFTED_DIGITS.get(attributes().val ?? "");
    if (name === "rPh") this.isInGuide = true;
    this.isInRun = name === "t" && !this.isInGuide;
  }

  close(name: string): void {
    if (name === "r") this.digits = undefined;
    if (name === "rPh") this.isInGuide = false;
    this.isInRun = false;
  }

  add(text: string): void {
    const { digits } = this;
    if (this.isInRun) this.runs += digits ? text.replace(/\d/g, (digit) => digits[Number(digit)]) : text;
  }

  /** The text since the last call. */
  take(): string {
    const text = this.runs && cellText(this.runs);
    this.runs = "";
    return text;
  }
}

export function readSharedStrings(archive: Archive, path: string): string[] {
  const strings: string[] = [];
  const rich = new RichText();
  visitPart(archive, path, {
    open: (name, attributes) => rich.open(name, attributes),
    text: (text) => rich.add(text),
    close: (name) => (name === "si" ? strings.push(rich.take()) : rich.close(name)),
  });
  return strings;
}
