import { readFileSync } from "node:fs";
import { bondPrice, createModel, discountCurve } from "../dist/index.js";
import { compare, fastest, limit, peer, runNode, sum, uniforms } from "./measure.js";

const MODEL_FILE = "examples/smooth.json";
const spec = JSON.parse(readFileSync(MODEL_FILE, "utf8"));
const model = createModel(spec);
const u = uniforms(3e6);

function bond(i) {
  const at = 10 * u[3 * i];
  return { at, maturity: at + (30 - at) * u[3 * i + 1], rate: 0.1 * u[3 * i + 2] };
}

const months = Float64Array.from({ length: 360 }, (_, i) => (i + 1) / 12);
const freshCurves = () =>
  Array.from({ length: 50 }, () => discountCurve(createModel(spec), { horizon: 30 }).prices(months));
// This runs through a hundred functions, which a slow machine takes over a second to compile.
fastest(50, freshCurves);
const fresh = fastest(50, freshCurves);
const monthly = peer("monthly");
const wholeCurve = monthly && { ...monthly, nanoseconds: 360 * monthly.nanoseconds };
compare("new model, curve and 360 monthly prices", fresh.nanoseconds, "odeint", wholeCurve, 50, sum(fresh.result[0]));

const curve = discountCurve(model, { horizon: 30 });
const maturities = u.slice(0, 1e6).map((x) => 30 * x);
const many = fastest(1e6, () => curve.prices(maturities));
compare("a million maturities from one curve, each", many.nanoseconds, "QuantLib", peer("maturities"), 5);

const own = fastest(1e4, () => {
  let total = 0;
  for (let i = 0; i < 1e4; i++) total += bondPrice(model, bond(i)).price;
  return total;
});
compare("bonds with their own t, T and rate, each", own.nanoseconds, "odeint", peer("bonds"), 4, own.result);

const call = runNode(["dist/cli.js", "price", MODEL_FILE, "--maturities", "1,5,10"], 10);
limit("one `ecir price`, beyond Node's start", call.nanoseconds - runNode(["-e", "0"], 10).nanoseconds, 150e6);
