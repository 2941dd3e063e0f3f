export { type CurveOptions, type DiscountCurve, discountCurve } from "./bond/curve.js";
export { type BondOptions, type BondPrice, bondPrice, type State } from "./bond/price.js";
export { EcirError, type ErrorCode } from "./errors.js";
export { createModel, type Model } from "./model/model.js";
export type { Coefficient, CoefficientTable, FittedShift, ModelSpec, OrnsteinUhlenbeckForm } from "./model/spec.js";
