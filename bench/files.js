// Whole commands that write files, from Node's start to the file on disk.
import { appendFileSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { duration, peer, report, runNode, runTogether, sum, uniforms } from "./measure.js";

const MODEL_FILE = "examples/smooth.json";
const TENORS = ["--tenors", "3M,6M,1,2,3,5,7,10,20,30"];
const THREE_FACTORS = {
  factors: [
    { x0: 0.02, kappa: 0.05, theta: 0.03, sigma: 0.04 },
    { x0: 0.01, kappa: 0.4, theta: 0.015, sigma: 0.08 },
    { x0: 0.01, kappa: 1.5, theta: 0.01, sigma: 0.15 },
  ],
  shift: -0.01,
};
const isLong = process.argv.includes("--long");
const folder = mkdtempSync(join(tmpdir(), "ecir-bench-"));

/** The fastest of some runs, each into an empty folder, with the size of what it wrote. */
function write(args, name, repeats) {
  const runs = Array.from({ length: repeats }, () => {
    const outputs = mkdtempSync(join(folder, "out-"));
    const run = runNode(["dist/cli.js", ...args, "--out", join(outputs, name)]);
    const bytes = sum(readdirSync(outputs).map((file) => statSync(join(outputs, file)).size));
    rmSync(outputs, { recursive: true });
    return { ...run, bytes };
  });
  return runs.sort((a, b) => a.nanoseconds - b.nanoseconds)[0];
}

/** The fastest of some runs of two processes at once, each writing its own file. */
async function writeApart(args, name, repeats) {
  let best = Infinity;
  for (let n = 0; n < repeats; n++) {
    const outputs = mkdtempSync(join(folder, "out-"));
    const commands = ["a", "b"].map((side) => ["dist/cli.js", ...args, "--out", join(outputs, side + name)]);
    best = Math.min(best, await runTogether(commands));
    rmSync(outputs, { recursive: true });
  }
  return best;
}

async function scenarios() {
  const paths = 10_000;
  const numbers = paths * 361 * 14;
  const job = (count) => [
    "simulate",
    MODEL_FILE,
    "--horizon",
    "30",
    "--steps",
    "360",
    "--paths",
    `${count}`,
    ...TENORS,
  ];
  const toChars = peer("digits")?.nanoseconds;
  const cases = [
    { label: "scenario CSV", name: "set.csv", flags: [], most: 3 },
    { label: "CSV with --decimals 6", name: "set.csv", flags: ["--decimals", "6"], most: 1.2 },
    { label: "wide CSV", name: "set.csv", flags: ["--layout", "wide"] },
    { label: "Parquet", name: "set.parquet", flags: [] },
  ];
  for (const { label, name, flags, most } of cases) {
    const [one, two] = ["1", "2"].map(
      (threads) => write([...job(paths), ...flags, "--threads", threads], name, 3).nanoseconds,
    );
    if (most) {
      const ratio = toChars && one / numbers / toChars;
      const beside = toChars ? `; to_chars ${duration(toChars)}; ${ratio.toFixed(2)}× its time` : "";
      const measured = duration(one / numbers) + beside;
      report(`${label}, a number, one thread`, measured, `at most ${most}×`, ratio && ratio <= most);
    }
    const times = `${duration(two)}; one thread ${duration(one)}; ${(one / two).toFixed(2)}× faster`;
    report(`${label}, on two threads`, times, "");
    const apart = await writeApart([...job(paths / 2), ...flags, "--threads", "1"], name, 3);
    const share = `${duration(apart)}; threads have ${((100 * apart) / two).toFixed(0)}% of that gain`;
    report("  as two processes, with half the paths each", share, "90%", apart / two >= 0.9);
  }
}

function reportJob(work, { nanoseconds, megabytes, bytes }, mostMegabytes) {
  const measured = `${duration(nanoseconds)}; ${megabytes.toFixed(0)} MB; a file of ${(bytes / 1e9).toFixed(2)} GB`;
  report(work, measured, `under ${mostMegabytes} MB`, megabytes < mostMegabytes);
}

function century() {
  const model = join(folder, "factors.json");
  writeFileSync(model, JSON.stringify(THREE_FACTORS));
  const job = ["simulate", model, "--horizon", "100", "--steps", "1200", "--paths", "10000", ...TENORS];
  for (const format of ["csv", "parquet"])
    reportJob(`10,000 paths, 3 factors, 100 years, .${format}`, write(job, `set.${format}`, 1), 300);
}

function bonds() {
  const u = uniforms(3e6);
  const line = (_, i) => {
    const at = 10 * u[3 * i];
    return `b${i},${[at, at + (30 - at) * u[3 * i + 1], 0.1 * u[3 * i + 2]].map((value) => value.toFixed(6))}\n`;
  };
  const million = Array.from({ length: 1e6 }, line).join("");
  const input = join(folder, "bonds.csv");
  for (const millions of isLong ? [1, 10] : [1]) {
    writeFileSync(input, "id,at,maturity,rate\n");
    for (let i = 0; i < millions; i++) appendFileSync(input, million);
    const run = write(["price", MODEL_FILE, "--bonds", input], "prices.csv", millions === 1 ? 3 : 1);
    reportJob(`${millions} million bonds, CSV to CSV`, run, 200);
    if (millions === 1) report("their time", duration(run.nanoseconds), "under 2.65 s", run.nanoseconds < 2.65e9);
  }
}

try {
  await scenarios();
  if (isLong) century();
  bonds();
} finally {
  rmSync(folder, { recursive: true });
}
