import { createModel, simulate } from "../dist/index.js";
import { compare, duration, fastest, peer, report, runNode } from "./measure.js";

const steps = { horizon: 30, steps: 360, paths: 50_000 };
const time = (spec, scheme) => fastest(1.8e7, () => simulate(createModel(spec), { ...steps, scheme })).nanoseconds;
const constant = { r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 };
compare("a qe step, with its draw and the summary", time(constant, "qe"), "QuantLib", peer("steps"), 2);
report("the same, far outside the Feller condition", duration(time({ ...constant, sigma: 0.5 }, "qe")), "");
report("an exact step", duration(time(constant, "exact")), "");

const million = [
  "dist/cli.js",
  "simulate",
  "examples/smooth.json",
  "--horizon",
  "30",
  "--steps",
  "360",
  "--paths",
  "1e6",
];
const [one, two] = ["1", "2"].map((threads) => runNode([...million, "--threads", threads], 3));
const gain = one.nanoseconds / two.nanoseconds;
const megabytes = Math.max(one.megabytes, two.megabytes);
const times = `${duration(two.nanoseconds)}; one thread ${duration(one.nanoseconds)}; ${gain.toFixed(2)}× faster`;
report("a million paths of 360 steps, on two threads", times, "1.7×", gain >= 1.7);
report("their peak memory", `${megabytes.toFixed(0)} MB`, "under 300 MB", megabytes < 300);
