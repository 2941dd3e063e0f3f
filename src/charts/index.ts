/** @module ecir/charts */

export { creditChart } from "./credit.js";
export { curveChart } from "./curve.js";
export { exposureChart } from "./exposure.js";
export { factorChart } from "./factors.js";
export { fanChart } from "./fan.js";
export { bootstrapChart, fitChart } from "./fit.js";
export type { ChartOptions } from "./options.js";
export { scenarioReport } from "./report/page.js";
export { convergenceChart, experimentChart } from "./series.js";
