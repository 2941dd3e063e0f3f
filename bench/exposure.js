// A book along paths, beside its value today and a loop in QuantLib. Times are processor times, on one thread.
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { createModel, exposure } from "../dist/index.js";
import { duration, report, runNode, uniforms } from "./measure.js";

const MODEL = { r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 };
const [SWAPS, BERMUDANS, PATHS, DATES, HORIZON] = [1000, 100, 10_000, 120, 10];
/** QuantLib's cost is in proportion to swaps × paths × dates, so a sample stands for the whole. */
const SAMPLE = { swaps: 10, paths: 100, dates: 10 };

function swapsOf(count) {
  const u = uniforms(3 * count);
  return Array.from({ length: count }, (_, n) => ({
    type: "swap",
    right: u[3 * n] < 0.5 ? "payer" : "receiver",
    start: 0,
    maturity: 2 + Math.floor(19 * u[3 * n + 1]),
    strike: 0.025 + 0.02 * u[3 * n + 2],
    frequency: 1,
  }));
}

function bermudansOf(count) {
  const terms = { type: "swaption", exercise: "bermudan", expiry: 1, frequency: 1 };
  return swapsOf(count).map(({ right, strike }, n) => ({ ...terms, right, strike, maturity: 5 + (n % 6) }));
}

/** Both whole commands, on one book. */
function timeCommands(name, trades, repeats) {
  const file = `bench/build/${name}.json`;
  writeFileSync(file, JSON.stringify(trades));
  const flags = Object.entries(MODEL).flatMap(([key, value]) => [`--${key}`, String(value)]);
  const paths = ["--paths", PATHS, "--horizon", HORIZON, "--steps", DATES].map(String);
  const run = (...args) => runNode(["dist/cli.js", ...args, file, ...flags, "--threads", "1"], repeats);
  const [today, along] = [run("value"), run("exposure", ...paths)];
  const ratio = along.processor / today.processor;
  const text = `${duration(along.processor)}, ${Math.round(along.megabytes)} MB; value ${duration(today.processor)}; ${ratio.toFixed(1)}×`;
  return { ratio, text };
}

function compareWithQuantLib() {
  const swaps = swapsOf(SAMPLE.swaps);
  const input = JSON.stringify({ ...MODEL, ...SAMPLE, swaps });
  const { status, stdout } = spawnSync("/usr/bin/python3", ["bench/peers/exposure.py"], { input });
  if (status !== 0) return console.error("Running without the peer. It needs quantlib-python.");
  const { nanoseconds, value } = JSON.parse(stdout);
  const ours = exposure(createModel(MODEL), swaps, { horizon: 1, paths: 100 }).rows[0].meanValue;
  if (!(Math.abs(ours - value) < 1e-9)) throw new Error(`the sample is worth ${ours}, and to QuantLib ${value}`);
  const each = nanoseconds / (SAMPLE.swaps * SAMPLE.paths * SAMPLE.dates);
  report("QuantLib, for a swap on a path at a date", duration(each), "");
  report("  scaled to the 1,000 swaps", `${((each * SWAPS * PATHS * DATES) / 3.6e12).toPrecision(2)} hours`, "");
}

mkdirSync("bench/build", { recursive: true });
const swaps = timeCommands("swaps", swapsOf(SWAPS), 3);
report("1,000 swaps, 10,000 paths, 120 dates", swaps.text, "under 10× value", swaps.ratio <= 10);
compareWithQuantLib();
report("100 Bermudans, likewise", timeCommands("bermudans", bermudansOf(BERMUDANS), 1).text, "");
