// Issuers from their par spreads, beside QuantLib's bootstrap, which fits no dynamics. Times are processor times.
import { spawnSync } from "node:child_process";
import { bondPrice, createModel, fitCredit } from "../dist/index.js";
import { formatCredit, readCredit } from "../dist/io.js";
import { duration, limit, report, uniforms } from "./measure.js";

const [DATE, RATE, RECOVERY] = ["2025-09-26", 0.04, 0.4];
const TENORS = ["6M", "1Y", "3Y", "5Y", "7Y", "10Y"];
/** Each tenor's spread over the 5-year one, on the steepest curve. */
const SHAPE = [0.3, 0.4, 0.7, 1, 1.2, 1.3];
/** The two libraries place the steps of the intensity a few days apart. */
const SAME_SURVIVAL = 1e-4;

/** 5-year spreads from 20 to 600 bp, on curves from flat to steep. */
function spreadsOf(count) {
  const u = uniforms(2 * count);
  return Array.from({ length: count }, (_, n) => SHAPE.map((share) => 0.002 * 30 ** u[2 * n] * share ** u[2 * n + 1]));
}

async function timed(work) {
  const start = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(start);
  return { result, nanoseconds: 1e3 * (user + system) };
}

/** On a new model, which has nothing saved from the last. */
function timeFit(count) {
  const quotes = spreadsOf(count).flatMap((spreads, n) =>
    spreads.map((parSpread, k) => ({ issuer: `N${n}`, maturity: TENORS[k], parSpread, recovery: RECOVERY })),
  );
  return timed(() => fitCredit(createModel({ date: DATE, r0: RATE, kappa: 0, drift: 0, sigma: 0 }), { quotes }));
}

function quantLib(count) {
  const input = JSON.stringify({
    date: DATE,
    rate: RATE,
    recovery: RECOVERY,
    tenors: TENORS,
    spreads: spreadsOf(count),
  });
  const { status, stdout } = spawnSync("/usr/bin/python3", ["bench/peers/credit.py"], { input });
  if (status === 0) return JSON.parse(stdout);
  console.error("Running without the peer. It needs quantlib-python.");
}

limit("125 issuers, at the first call", (await timeFit(125)).nanoseconds, 1e9);
const many = await timeFit(2000);
const few = await timeFit(125);
limit("125 issuers", few.nanoseconds, 1e9);
limit("2,000 issuers, against twice 16 × 125", many.nanoseconds, 32 * few.nanoseconds);
const text = formatCredit(many.result.credit);
report("opening their file", duration((await timed(() => readCredit(text))).nanoseconds), "");

const peer = quantLib(125);
if (peer) {
  const gaps = Object.values(few.result.credit.issuers).map(({ intensity }, n) =>
    Math.abs(bondPrice(intensity, { maturity: 5 }).price - peer.survivals[n]),
  );
  const gap = Math.max(...gaps);
  report(
    "125 issuers, QuantLib's bootstrap",
    `${duration(peer.nanoseconds)}; survival within ${gap.toPrecision(2)}`,
    "",
  );
  if (!(gap < SAME_SURVIVAL)) throw new Error(`the chances of surviving 5 years differ by ${gap}`);
}
