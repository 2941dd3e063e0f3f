import { stat } from "node:fs/promises";
import { type Command, Option } from "commander";
import { discountCurve } from "../../bond/curve.js";
import { BOND_METHODS, type BondPrice, type BondPriceOptions, bondPrice, STANDARD_TERMS } from "../../bond/price.js";
import { diagnosticsOf } from "../../diagnostics/diagnostic.js";
import { EcirError } from "../../diagnostics/errors.js";
import type { ColumnMap, ReadOptions } from "../../io/source.js";
import { checkSheetSize, MAX_SHEET_ROWS } from "../../io/write/sheet-limits.js";
import type { Model } from "../../model/model.js";
import { monteCarloJob } from "../../simulation/monte-carlo.js";
import { addExamples, addFileFlags, addStateFlags, listOf, parseTime, readOptionsFrom, stateFrom } from "../flags.js";
import { withInput } from "../input.js";
import { addIssuerFlag, type IssuerFlags, loadModelOrIssuer } from "../issuer-flag.js";
import { addMapFlag, type MapFlags, mapFrom } from "../map-flag.js";
import { sayOnce } from "../messages.js";
import { addModelFlags } from "../model-flags.js";
import { addOutputFlags, extensionOf, Output, type OutputFlags } from "../output/output.js";
import { withProgress } from "../progress.js";
import { addSamplingFlags, type SamplingFlags, samplingFrom } from "../sampling-flags.js";
import { tallyOnThreads } from "../threads/simulation-runner.js";

interface Flags extends IssuerFlags, OutputFlags, ReadOptions, SamplingFlags {
  readonly maturities?: number[];
  readonly bonds?: string;
  readonly map?: ColumnMap;
  readonly method?: BondPriceOptions["method"] | "monte-carlo";
}

type PriceRow = Omit<BondPrice, "A" | "B"> & { A: number | null; B: number | null; standardError?: number };

const SAMPLED_COLUMNS = ["maturity", "price", "zeroRate", "forwardRate", "A", "B", "errorEstimate", "standardError"];

/** Simulation does not estimate A and B, and its error estimate is one standard error. */
async function simulateBond(model: Model, bond: Omit<BondPriceOptions, "method">, flags: Flags): Promise<PriceRow> {
  const job = monteCarloJob(model, { ...bond, ...samplingFrom(flags) });
  const result = job.plan ? job.finish(await tallyOnThreads(job.plan, flags.threads)) : job.result;
  diagnosticsOf(result).forEach(sayOnce);
  const { warnings, diagnostics, standardError, ...estimates } = result;
  return { ...estimates, A: null, B: null, errorEstimate: standardError, standardError };
}

async function* priceMaturities(model: Model, flags: Flags): AsyncGenerator<PriceRow[]> {
  const { at = 0, method, maturities = STANDARD_TERMS.map((term) => at + term) } = flags;
  const state = stateFrom(flags, model);
  const rows: PriceRow[] = [];
  for (const maturity of maturities) {
    const bond = { maturity, ...state };
    rows.push(
      method === "monte-carlo"
        ? await simulateBond(model, bond, flags)
        : bondPrice(model, { ...bond, method, onDiagnostic: sayOnce }),
    );
  }
  yield rows;
}

async function* priceFile(model: Model, source: AsyncIterable<Uint8Array>, flags: Flags): AsyncGenerator<PriceRow[]> {
  const { mapBondFile, priceBondFile } = await import("../../io/bonds.js");
  const { method } = flags;
  const options = {
    ...readOptionsFrom(flags),
    map: flags.map,
    ...((flags.rate ?? flags.state) === undefined ? { at: flags.at } : stateFrom(flags, model)),
  };
  if (method !== "monte-carlo") return yield* priceBondFile(model, source, { ...options, method });
  // The series checks each row first, so that a bad one is reported by its line.
  const checked = mapBondFile(source, options, (bond, id) => {
    bondPrice(model, bond);
    return { id, bond };
  });
  for await (const bonds of checked) {
    const rows: (PriceRow & { id: string })[] = [];
    for (const { id, bond } of bonds) {
      const row = { id, ...(await simulateBond(model, bond, flags)) };
      // The table needs each bond's own start for the error of its rates. It is no column.
      rows.push(Object.defineProperty(row, "at", { value: bond.at }));
    }
    yield rows;
  }
}

/** Prints the rows, and returns their longest maturity. */
async function print(batches: AsyncIterable<PriceRow[]>, output: Output): Promise<number> {
  let horizon = 0;
  for await (const rows of batches) {
    for (const { maturity } of rows) if (maturity > horizon) horizon = maturity;
    await output.rows(rows);
  }
  return horizon;
}

/** Counts a long file's bonds, so that too many for a sheet are refused before any is priced. */
async function checkFitsSheet(path: string, flags: Flags): Promise<void> {
  const stats = path === "-" ? undefined : await stat(path).catch(() => undefined);
  // A row takes at least two bytes, and a pipe can be read only once.
  if (!stats?.isFile() || stats.size < 2 * MAX_SHEET_ROWS) return;
  const { mapBondFile } = await import("../../io/bonds.js");
  const options = { ...readOptionsFrom(flags), map: flags.map, at: flags.at, onDiagnostic: undefined };
  const count = await withInput(path, async (source) => {
    let seen = 0;
    for await (const bonds of mapBondFile(source, options, () => ({}))) {
      seen += bonds.length;
      if (seen > MAX_SHEET_ROWS) break;
    }
    return seen;
  });
  checkSheetSize(count, 1, false);
}

const FOR_AN_ISSUER =
  "price is the chance of survival, with no discount, and zeroRate and forwardRate are its mean and forward intensities";

async function run(path: string | undefined, given: Omit<Flags, "map"> & MapFlags): Promise<void> {
  if (given.map && given.bonds === undefined)
    throw new EcirError("invalid-argument", "--map describes the file of --bonds, and none is given");
  const flags: Flags = { ...given, map: await mapFrom(given) };
  const { at = 0, rate, state, bonds } = flags;
  if (flags.method !== "monte-carlo" && Object.values(samplingFrom(flags)).some((value) => value !== undefined)) {
    throw new EcirError("invalid-argument", "the flags for paths need --method monte-carlo");
  }
  const model = await loadModelOrIssuer(path, flags, FOR_AN_ISSUER);
  const output = new Output(flags, { at });
  if (flags.method === "monte-carlo") output.checkColumns([...(bonds === undefined ? [] : ["id"]), ...SAMPLED_COLUMNS]);
  if (bonds !== undefined && extensionOf(flags.out ?? "") === "xlsx") await checkFitsSheet(bonds, flags);
  const printFile = (source: AsyncIterable<Uint8Array>): Promise<number> =>
    print(priceFile(model, source, flags), output);
  const horizon = await (bonds === undefined
    ? print(priceMaturities(model, flags), output)
    : withProgress("Pricing", (report) => withInput(bonds, printFile, output.isOnScreen ? undefined : report)));
  await output.plot(({ curveChart }) => {
    if (horizon <= at) throw new EcirError("invalid-argument", `--plot needs a maturity after time ${at}`);
    return curveChart(discountCurve(model, { horizon, at, rate, state }));
  });
  await output.finish([]);
}

export function addPrice(program: Command): void {
  const command = program
    .command("price")
    .description("price zero-coupon bonds")
    .argument("[model]", "a model file or a credit file, or - for standard input")
    .option(
      "--maturities <list>",
      "years or tenors, such as 6M,1,10Y (default: ten terms to 30 years)",
      listOf(parseTime),
    )
    .addOption(
      new Option(
        "--bonds <file>",
        "price each row of a table with maturity, and optionally id, at, rate, face",
      ).conflicts("maturities"),
    )
    .addOption(
      new Option("--method <method>", "how to price; the others are checks on the series (default: series)").choices([
        ...BOND_METHODS,
        "monte-carlo",
      ]),
    )
    .action(run);
  addIssuerFlag(command);
  addStateFlags(command);
  addModelFlags(command);
  addOutputFlags(command, { plot: "draw the zero and forward curves" });
  addSamplingFlags(command, "Paths, for --method monte-carlo:");
  addFileFlags(command, false);
  addMapFlag(command);
  addExamples(
    command,
    'ecir price --r0 3% --kappa 0.3 --theta 4% --sigma "0.1*exp(-0.02*t)" --maturities 6M,1,10',
    "ecir price model.json --bonds bonds.csv --out prices.csv",
  );
}
