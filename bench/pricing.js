import { readFileSync } from "node:fs";
import { createModel, valueTrade } from "../dist/index.js";
import { compare, duration, fastest, limit, peer, report, sum, uniforms } from "./measure.js";

const u = uniforms(30_000);
const options = Array.from({ length: 10_000 }, (_, i) => {
  const expiry = 0.5 + 4.5 * u[3 * i];
  return { type: "bond-option", right: "call", expiry, maturity: expiry + 4, strike: 0.82 + 0.08 * u[3 * i + 1] };
});
const valueAll = (model, trades) =>
  fastest(trades.length, () => sum(trades.map((trade) => valueTrade(model, trade).value)));

const constant = valueAll(createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 }), options);
compare(
  "a bond option, constant coefficients",
  constant.nanoseconds,
  "QuantLib",
  peer("options"),
  0.5,
  constant.result,
);

const smooth = createModel(JSON.parse(readFileSync("examples/smooth.json", "utf8")));
limit("one with varying dimension, each a new expiry", valueAll(smooth, options.slice(0, 1000)).nanoseconds, 200e3);

const bermudan = {
  type: "swaption",
  exercise: "bermudan",
  right: "payer",
  expiry: 0.5,
  maturity: 10,
  strike: 0.04,
  frequency: 2,
};
limit("a 10-year Bermudan with 19 dates", valueAll(smooth, [bermudan]).nanoseconds, 50e6);

const fitted = JSON.parse(readFileSync("test/released/models/fitted.json", "utf8"));
const keyRates = [0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30];
const callable = { type: "bond", maturity: 10, coupon: 0.045, frequency: 2, firstCall: 2, callPrice: 1 };
const swaptions = Array.from({ length: 200 }, (_, i) => {
  const expiry = 0.5 + 9.5 * u[i];
  return { type: "swaption", right: "payer", expiry, maturity: expiry + 10, strike: 0.045, frequency: 1 };
});

/** On a new model each time, so that nothing is kept from the repeat before. */
const timeOf = (trades, options) =>
  fastest(trades.length, () => {
    const model = createModel(fitted);
    for (const trade of trades) valueTrade(model, trade, options);
  }).nanoseconds;

const arrears = { type: "cap", start: 0, maturity: 10, strike: 0.04, frequency: 4, fixing: "arrears" };
limit("a 10-year quarterly cap in arrears", valueAll(createModel(fitted), Array(10).fill(arrears)).nanoseconds, 10e6);

function valuations(work, extra, value, most) {
  report(
    work,
    `${(extra / value).toFixed(1)} valuations of ${duration(value)}`,
    `at most ${most}`,
    extra / value <= most,
  );
}

for (const [name, trades] of [
  ["a swaption", swaptions],
  ["a callable", Array(4).fill(callable)],
]) {
  const [value, risk, keys] = [{}, { risk: true }, { risk: true, keyRates }].map((options) => timeOf(trades, options));
  valuations(`${name} with its risk`, risk, value, 4);
  valuations("  and eleven key rates on top", Math.max(0, keys - risk), value, 2);
}
valuations("a callable with its spread", timeOf([{ ...callable, marketPrice: 0.97 }]), timeOf([callable]), 3.5);
report("a 10-year bond callable on any day", duration(timeOf([{ ...callable, exercise: "american" }])), "");

const twoFactors = createModel(JSON.parse(readFileSync("examples/factors.json", "utf8")));
limit("a two-factor swaption into 10 years", valueAll(twoFactors, swaptions).nanoseconds, 0.5e6);
limit("a two-factor 10-year Bermudan with 19 dates", valueAll(twoFactors, [bermudan]).nanoseconds, 1e9);
