import { type Command, Option } from "commander";
import { discountCurve } from "../../bond/curve.js";
import { BOND_METHODS, type BondOptions, type BondPrice, bondPrice, type State } from "../../bond/price.js";
import { EcirError, show } from "../../errors.js";
import type { ReadOptions } from "../../io/source.js";
import type { Model } from "../../model/model.js";
import { addExamples, addFileFlags, addStateFlags, listOf, parseTime, readOptionsFrom, stateFrom } from "../flags.js";
import { withInput } from "../input.js";
import { warn } from "../messages.js";
import { addModelFlags, loadModel, type ModelFlags } from "../model-flags.js";
import { addOutputFlags, Output, type OutputFlags } from "../output.js";
import { withProgress } from "../progress.js";

interface Flags extends ModelFlags, OutputFlags, ReadOptions, State {
  readonly maturities?: number[];
  readonly bonds?: string;
  readonly method?: BondOptions["method"];
}

const DEFAULT_TERMS = [0.25, 0.5, 1, 2, 3, 5, 7, 10, 20, 30];
const SMALLEST_NORMAL = 2 ** -1022;

/** Watches the rows go by, for the chart's horizon and for prices too small to hold. */
class Watcher {
  horizon = 0;
  private hasWarned = false;

  see(rows: readonly Pick<BondPrice, "maturity" | "price" | "errorEstimate">[]): void {
    for (const { maturity, price, errorEstimate } of rows) {
      this.horizon = Math.max(this.horizon, maturity);
      if (this.hasWarned || Math.abs(price) >= SMALLEST_NORMAL || errorEstimate === 0) continue;
      this.hasWarned = true;
      warn(`the price at maturity ${show(maturity)} is too small for a double; its zeroRate is still accurate`);
    }
  }
}

async function priceFile(model: Model, path: string, flags: Flags, output: Output, watcher: Watcher): Promise<void> {
  const { priceBondFile } = await import("../../io/bonds.js");
  const state = flags.rate === undefined ? { at: flags.at } : stateFrom(flags);
  const options = { ...readOptionsFrom(flags), ...state, method: flags.method };
  const stream = async (source: AsyncIterable<Uint8Array>): Promise<void> => {
    for await (const rows of priceBondFile(model, source, options)) {
      watcher.see(rows);
      await output.rows(rows);
    }
  };
  await withProgress("Pricing", (report) => withInput(path, stream, output.isOnScreen ? undefined : report));
}

async function run(path: string | undefined, flags: Flags): Promise<void> {
  const model = await loadModel(path, flags);
  const output = new Output(flags);
  const watcher = new Watcher();
  const { at = 0, rate, method } = flags;
  let rows: BondPrice[] = [];
  if (flags.bonds === undefined) {
    const state = stateFrom(flags);
    const maturities = flags.maturities ?? DEFAULT_TERMS.map((term) => at + term);
    rows = maturities.map((maturity) => bondPrice(model, { maturity, ...state, method }));
    watcher.see(rows);
  } else {
    await priceFile(model, flags.bonds, flags, output, watcher);
  }
  await output.plot(({ curveChart }) => {
    if (watcher.horizon <= at) throw new EcirError("invalid-argument", `--plot needs a maturity after time ${at}`);
    return curveChart(discountCurve(model, { horizon: watcher.horizon, at, rate }));
  });
  await output.finish(rows);
}

export function addPrice(program: Command): void {
  const command = program
    .command("price")
    .description("price zero-coupon bonds")
    .argument("[model]", "a model file, or - for standard input")
    .option(
      "--maturities <list>",
      "years or tenors, such as 6M,1,10Y (default: ten terms to 30 years)",
      listOf(parseTime),
    )
    .addOption(
      new Option("--bonds <file>", "a table with maturity, and optionally id, at, rate, face").conflicts("maturities"),
    )
    .addOption(new Option("--method <method>", "how to price (default: series)").choices(BOND_METHODS))
    .action(run);
  addStateFlags(command);
  addModelFlags(command);
  addOutputFlags(command, { plot: "draw the zero and forward curves" });
  addFileFlags(command);
  addExamples(
    command,
    'ecir price --r0 3% --kappa 0.3 --theta 4% --sigma "0.1*exp(-0.02*t)" --maturities 6M,1,10',
    "ecir price model.json --bonds bonds.csv --out prices.csv",
  );
}
