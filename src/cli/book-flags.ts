import type { Command } from "commander";
import { BOND_CONVENTIONS, SWAP_CONVENTIONS } from "../dates/convention.js";
import { type EcirError, located } from "../diagnostics/errors.js";
import type { ReadOptions } from "../io/source.js";
import type { TradeFileOptions } from "../io/trades/values.js";
import { nameOf, withInput } from "./input.js";
import { complain, say } from "./messages.js";

export interface DefaultFlags extends ReadOptions {
  readonly convention?: TradeFileOptions["convention"];
  readonly holidays?: string;
}

export function addDefaultFlags(command: Command): void {
  command
    .option(
      "--convention <names>",
      `the market conventions of trades that name none: one for bonds (${BOND_CONVENTIONS.join(", ")}), one for swaps (${SWAP_CONVENTIONS.join(", ")}), or both`,
      (text: string, earlier: string[] = []) => [
        ...earlier,
        ...text.split(",").map((name) => name.trim().toLowerCase()),
      ],
    )
    .option("--holidays <file>", "a list of dates that are closed, besides those of each trade's calendar");
}

/** Reports a bad trade of this file. */
export const complainAbout =
  (path: string) =>
  (error: EcirError): void =>
    complain(located(error, nameOf(path)) as EcirError);

export async function defaultsFrom(flags: DefaultFlags): Promise<Pick<TradeFileOptions, "convention" | "holidays">> {
  const { convention, encoding, dateOrder } = flags;
  if (flags.holidays === undefined) return { convention };
  const { readHolidays } = await import("../io/trades/holidays.js");
  const options = { encoding, dateOrder, onDiagnostic: say };
  return { convention, holidays: await withInput(flags.holidays, (source) => readHolidays(source, options)) };
}
