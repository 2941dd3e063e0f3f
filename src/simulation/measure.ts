import { type Diagnostic, note } from "../diagnostics/diagnostic.js";
import { EcirError, show } from "../diagnostics/errors.js";
import { fieldName, option, phrase } from "../diagnostics/phrase.js";
import { compile, product } from "../model/coefficient.js";
import { type Dynamics, type Factor, factorsOf, type Model } from "../model/model.js";
import { nonNegative } from "../model/non-negative.js";
import type { Process } from "../model/process.js";
import { badModel } from "../model/schema.js";
import { longRunDrifts } from "./long-run.js";
import { type MeasureOptions, REAL_WORLD_OPTIONS } from "./options.js";

const REAL_WORLD = option("measure", "real-world");
const PARAMETERS = phrase`${option("realWorldKappa")} and ${option("realWorldTheta")}`;

export const DISCOUNT_NOTE = note(
  "result",
  phrase`real-world measure: yields are priced by the pricing parameters. The discount is exp(−∫r) along the path and prices nothing; its mean is checked against ${fieldName("expectedDiscount")}, not ${fieldName("bondPrice")}`,
);

/** The factor's real-world process, with the options over what the model has. Without θ, the drift κθ stays. */
function overlaid({ dynamics, realWorld }: Factor, { realWorldKappa, realWorldTheta }: MeasureOptions): Process {
  const base = realWorld ?? dynamics;
  const kappa = realWorldKappa === undefined ? base.kappa : compile("realWorldKappa", realWorldKappa);
  if (realWorldTheta === undefined) return { ...base, kappa };
  const drift = product("realWorldTheta", kappa, compile("realWorldTheta", realWorldTheta));
  const refusal = (value: number, t: number): Error =>
    badModel("realWorldTheta", `the drift κθ must not be negative, but is ${show(value)} at t = ${show(t)}`, t);
  return { ...base, kappa, drift: nonNegative(drift, refusal) };
}

function overlayNotes({ dynamics }: Factor, { realWorldTheta }: MeasureOptions): Diagnostic[] {
  if (realWorldTheta === undefined)
    return [note("assumed", phrase`no ${option("realWorldTheta")} is given, so the drift κθ stays as it is`)];
  const hasShift = dynamics.x0 !== undefined || dynamics.shift.at(0) !== 0;
  return hasShift
    ? [
        note(
          "assumed",
          phrase`${option("realWorldTheta")} is the level of x; the short rate adds the model's shift to it`,
        ),
      ]
    : [];
}

/** A factor with no real-world parameters moves as under the pricing measure. */
export function realWorldMotions(factors: readonly Factor[]): Dynamics[] {
  return factors.map(({ dynamics, realWorld }) => ({ ...dynamics, ...realWorld }));
}

/** For the factors with no real-world parameters. `isSteered` is whether a long-run rate sets their drifts. */
export function borrowedNotes(factors: readonly Factor[], isSteered: boolean): Diagnostic[] {
  const outcome = isSteered ? "it reverts as fast as" : "it moves as";
  return factors.flatMap(({ realWorld }, j) =>
    realWorld
      ? []
      : note(
          "assumed",
          phrase`factor ${j + 1} has no ${fieldName("realWorld")}, so ${outcome} under the pricing measure`,
        ),
  );
}

interface Motions {
  readonly motions: Dynamics[];
  readonly notes: Diagnostic[];
}

/** By the model's real-world parameters, or by the options that stand for them. */
function givenMotions(factors: readonly Factor[], options: MeasureOptions): Motions {
  const isSteered = options.longRunRate !== undefined;
  const field = (["realWorldKappa", "realWorldTheta"] as const).find((name) => options[name] !== undefined);
  const inModel = 'give a factor of the model "realWorld": { "kappa": …, "theta": … }';
  if (field) {
    const [factor, ...others] = factors;
    if (others.length > 0) {
      const problem = phrase`${option(field)} is for one factor, and the model has ${factors.length}; ${inModel}`;
      throw new EcirError("invalid-argument", problem, { field });
    }
    const motions = [{ ...factor.dynamics, ...overlaid(factor, options) }];
    return { motions, notes: isSteered ? [] : overlayNotes(factor, options) };
  }
  if (!isSteered && factors.every(({ realWorld }) => !realWorld)) {
    const advice = phrase`${factors.length === 1 ? phrase`give ${PARAMETERS}` : inModel}, or estimate the model from a history of curves`;
    throw new EcirError("invalid-argument", phrase`the model has no real-world parameters; ${advice}`, {
      field: "measure",
    });
  }
  return { motions: realWorldMotions(factors), notes: borrowedNotes(factors, isSteered) };
}

/** How each factor moves under the chosen measure, and what the user should know of that. */
export function motionOf(model: Model, options: MeasureOptions): Motions {
  const factors = factorsOf(model);
  if (options.measure !== "real-world") {
    const field = REAL_WORLD_OPTIONS.find((name) => options[name] !== undefined);
    if (field) throw new EcirError("invalid-argument", phrase`${option(field)} needs ${REAL_WORLD}`, { field });
    return { motions: factors.map(({ dynamics }) => dynamics), notes: [] };
  }
  const { motions, notes } = givenMotions(factors, options);
  if (options.longRunRate === undefined) return { motions, notes: [DISCOUNT_NOTE, ...notes] };
  if (options.realWorldTheta !== undefined) {
    const problem = phrase`${option("longRunRate")} and ${option("realWorldTheta")} both set the level; give one`;
    throw new EcirError("invalid-argument", problem, { field: "longRunRate" });
  }
  const { drifts, diagnostics } = longRunDrifts(factors, motions, options.longRunRate);
  return {
    motions: motions.map((motion, j) => ({ ...motion, drift: compile("longRunRate", drifts[j]) })),
    notes: [DISCOUNT_NOTE, ...notes, ...diagnostics],
  };
}
