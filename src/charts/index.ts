export { curveChart } from "./curve.js";
export type { ChartOptions } from "./figure.js";
