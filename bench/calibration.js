import { readFileSync } from "node:fs";
import { fitCurve, fitVolatility } from "../dist/index.js";
import { readCurve } from "../dist/io.js";
import { fastest, limit } from "./measure.js";

const treasury = await readCurve(readFileSync("examples/treasury.csv"));
limit("a fit to 12 par yields", fastest(1, () => fitCurve(treasury)).nanoseconds, 20e6);

const quotes = Array.from({ length: 150 }, (_, i) => ({ maturity: i + 1, quote: 0.035 - 0.04 * Math.exp(-i / 40) }));
limit("a fit to 150 zero rates", fastest(1, () => fitCurve({ quoteType: "zero", quotes })).nanoseconds, 20e6);

const swaptions = Array.from({ length: 10 }, (_, i) => ({
  expiry: i + 1,
  maturity: i + 6,
  volatility: 0.009 - 0.0002 * i,
}));
const volatilities = { volatilityType: "normal", quotes: swaptions };
limit("a fit to 10 swaptions", fastest(1, () => fitVolatility(treasury, volatilities)).nanoseconds, 2e9);
