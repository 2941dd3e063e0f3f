import { type Command, InvalidArgumentError, Option } from "commander";
import { defaultRate, type ModelState } from "../bond/state.js";
import { note } from "../diagnostics/diagnostic.js";
import type { ReadOptions } from "../io/source.js";
import { typedNumber, typedTime } from "../io/typed.js";
import { factorsOf, type Model } from "../model/model.js";
import { say } from "./messages.js";

function expect(value: number, expected: string): number {
  if (Number.isNaN(value)) throw new InvalidArgumentError(`Expected ${expected}.`);
  return value;
}

export function parseNumber(text: string): number {
  return expect(typedNumber(text), "a number, such as 0.035 or 3.5%");
}

export function parseWhole(text: string): number {
  const value = typedNumber(text.replaceAll("_", ""));
  return expect(Number.isInteger(value) && /\d$/.test(text.trim()) ? value : Number.NaN, "a whole number");
}

export function parseTime(text: string): number {
  return expect(typedTime(text), "years, or a tenor such as 6M or 10Y");
}

export function listOf(parse: (text: string) => number): (text: string, earlier?: number[]) => number[] {
  return (text, earlier = []) => [...earlier, ...text.split(",").map(parse)];
}

export function parseNames(text: string, earlier: string[] = []): string[] {
  const names = text.split(",").map((name) => name.trim());
  if (names.includes("")) throw new InvalidArgumentError("Expected names with commas between, such as id,value.");
  return [...earlier, ...names];
}

export function addStateFlags(command: Command): void {
  command
    .option("--at <time>", "the time to start from; other times still count from time 0 (default: 0)", parseTime)
    .option("--rate <rate>", "the short rate at that time, shift included (default: r0)", parseNumber)
    .addOption(
      new Option("--state <list>", "in place of --rate: each factor's x at that time (default: their x0)")
        .argParser(listOf(parseNumber))
        .conflicts("rate"),
    );
}

export function stateFrom({ at, rate, state }: ModelState, model: Model): ModelState {
  if (at && (rate ?? state) === undefined) {
    if (factorsOf(model).length > 1)
      say(note("assumed", `no --state is given, so each factor is taken at its x0 at time ${at}`));
    else if (defaultRate(model, at) === model.r0)
      say(note("assumed", `no --rate is given, so r0 is taken as the short rate at time ${at}`));
  }
  return { at, rate, ...(state && { state }) };
}

export function addFileFlags(command: Command, hasDates = true): void {
  command
    .optionsGroup("Reading files (needed only where ecir cannot tell):")
    .option("--encoding <name>", "the file's code page, such as windows-1251")
    .addOption(new Option("--decimal <separator>", "the file's decimal separator").choices(["point", "comma"]))
    .option("--sheet <name>", "the sheet of a workbook to read");
  if (hasDates)
    command.addOption(
      new Option("--date-order <order>", "how to read dates such as 01/02/2024").choices(["day-first", "month-first"]),
    );
}

export function readOptionsFrom({ encoding, decimal, dateOrder, sheet }: ReadOptions): ReadOptions {
  return { encoding, decimal, dateOrder, sheet, onDiagnostic: say };
}

export function addExamples(command: Command, ...examples: string[]): void {
  command.addHelpText("after", `\nExamples:\n${examples.map((example) => `  ${example}`).join("\n")}`);
}
