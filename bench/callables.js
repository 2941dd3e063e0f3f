// Callables as a broker lists them, with spread and risk, on a model fitted to volatilities. Times are processor times.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createModel, valueTrade } from "../dist/index.js";
import { duration, report, runNode, uniforms } from "./measure.js";

const CURVE = "bench/curve.csv";
const DATE = "2025-09-26";
/** The last is the tree that the others are judged by. */
const STEPS = [50, 100, 200, 400, 800, ...(process.argv.includes("--long") ? [1600] : [])];
const PEER_STEPS = 400;
/** The last is the tightest there is, and the others are judged by it. */
const TOLERANCES = [1e-3, 1e-4, 1e-5, undefined, 1e-8];
/** The same bond as in peers/callable.py, which has no notice. */
const BOND = {
  type: "bond",
  convention: "us-corporate",
  maturity: "2042-09-15",
  coupon: 0.055,
  firstCall: "2027-09-15",
  marketPrice: 0.985,
};

const folder = mkdtempSync(join(tmpdir(), "ecir-bench-"));
const modelPath = join(folder, "model.json");

/** Bonds of 6 to 30 years, callable at par after 1 to 5 years on 30 days' notice. */
function writeList(count, exercise) {
  const u = uniforms(6 * count);
  const lines = Array.from({ length: count }, (_, n) => {
    const [life, month, day, lockout, coupon, price] = u.subarray(6 * n);
    const pad = (share, most) => String(1 + Math.floor(most * share)).padStart(2, "0");
    const dateIn = (year) => `${year}-${pad(month, 12)}-${pad(day, 28)}`;
    const [maturity, firstCall] = [dateIn(2032 + Math.floor(24 * life)), dateIn(2027 + Math.floor(4 * lockout))];
    return `C${n},${maturity},${(4.5 + 2 * coupon).toFixed(3)},${(94 + 7 * price).toFixed(3)},${firstCall},${exercise},30D`;
  });
  const path = join(folder, "list.csv");
  writeFileSync(path, `CUSIP,Maturity Date,Coupon (%),Clean Price,First Call,Exercise,Notice\n${lines.join("\n")}`);
  return path;
}

function timeList(work, count, exercise, peer, target, flags = []) {
  const terms = ["--date", DATE, "--convention", "us-corporate", "--risk", "--threads", "1", ...flags];
  const each = runNode(["dist/cli.js", "value", modelPath, writeList(count, exercise), ...terms]).processor / count;
  const ratio = peer && each / peer.nanoseconds;
  const measured = `${duration(each)} each${peer ? `; ${ratio.toFixed(2)} of QuantLib's time` : ""}`;
  report(`${count} ${work}`, measured, target ? `under ${target}` : "", peer && target ? ratio < target : undefined);
}

function quantLibTrees() {
  const { status, stdout } = spawnSync("/usr/bin/python3", ["bench/peers/callable.py", CURVE, ...STEPS.map(String)]);
  if (status === 0) return JSON.parse(stdout);
  console.error("Running without the peer. It needs quantlib-python.");
  return [];
}

/** The fastest of five, each on a new model, which has nothing saved from the last. */
function valuedAt(tolerance) {
  const runs = Array.from({ length: 5 }, () => {
    const model = createModel(JSON.parse(readFileSync(modelPath, "utf8")));
    const start = process.cpuUsage();
    const valuation = valueTrade(model, BOND, { date: DATE, risk: true, tolerance });
    const { user, system } = process.cpuUsage(start);
    return { ...valuation, tolerance, nanoseconds: 1e3 * (user + system) };
  });
  return runs.sort((a, b) => a.nanoseconds - b.nanoseconds)[0];
}

/** The spread at the tightest tolerance, and the duration from values there. Risk itself is the same at any tolerance. */
function truthOf({ oas }) {
  const model = createModel(JSON.parse(readFileSync(modelPath, "utf8")));
  const valueAt = (move) =>
    valueTrade(model, { ...BOND, marketPrice: undefined, spread: oas + move }, { date: DATE, tolerance: 1e-8 }).value;
  const [narrow, wide] = [2e-4, 4e-4].map((move) => (valueAt(-move) - valueAt(move)) / (2 * move));
  return { oas, duration: (4 * narrow - wide) / 3 / valueAt(0) };
}

/** The two libraries have different models, so neither can judge the other. */
function reportErrors(runs, finest, nameOf) {
  for (const run of runs) {
    const [spread, share] = [1e4 * Math.abs(run.oas - finest.oas), 100 * Math.abs(run.duration / finest.duration - 1)];
    const errors =
      run === finest
        ? `spread ${(1e4 * run.oas).toFixed(2)} bp, duration ${run.duration.toFixed(3)}`
        : `off by ${spread.toPrecision(2)} bp and ${share.toPrecision(2)}%`;
    report(nameOf(run), `${duration(run.nanoseconds)}; ${errors}`, "");
  }
}

try {
  runNode(["dist/cli.js", "fit", CURVE, "--volatilities", "bench/swaptions.csv", "--out", modelPath]);
  const trees = quantLibTrees();
  const peer = trees.find(({ steps }) => steps === PEER_STEPS);
  const loose = ["--tolerance", "1e-4"];
  timeList("callables on coupon dates", 300, "bermudan", peer, 0.15);
  timeList("of them, at a tolerance of 1e-4", 300, "bermudan", peer, undefined, loose);
  timeList("of them, where starting up counts", 20, "bermudan", peer);
  timeList("callables on any day", 60, "american", peer, 1);
  timeList("of them, at a tolerance of 1e-4", 60, "american", peer, undefined, loose);
  const runs = TOLERANCES.map(valuedAt);
  reportErrors(
    runs,
    truthOf(runs.at(-1)),
    ({ tolerance }) => `17 years, tolerance ${tolerance?.toExponential() ?? "by default"}`,
  );
  reportErrors(trees, trees.at(-1), ({ steps }) => `17 years, QuantLib with ${steps} steps`);
} finally {
  rmSync(folder, { recursive: true });
}
