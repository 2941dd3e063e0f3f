import { cross, propagatorInside, solutionAtMaturity } from "../bond/grid.js";
import { buildPanels } from "../bond/panels.js";
import { propagate } from "../bond/propagator.js";
import { checkNonNegative, checkOptions, checkTime } from "../diagnostics/checks.js";
import { show } from "../diagnostics/errors.js";
import { compile, type TimeFunction } from "../model/coefficient.js";
import { nonNegative } from "../model/non-negative.js";
import { badModel, parseCoefficient } from "../model/schema.js";
import type { Coefficient } from "../model/spec.js";
import { lastAtMost } from "../numerics/sorted.js";

/** B′ = p(t)·B + q(t)·B² − w(t) on [from, to], with B(to) = terminal. */
export interface RiccatiEquation {
  /** Of either sign. */
  readonly p: Coefficient;
  /** Never negative. */
  readonly q: Coefficient;
  /** Never negative. */
  readonly w: Coefficient;
  /** 0 by default. */
  readonly from?: number;
  readonly to: number;
  /** 0 or more; 0 by default. */
  readonly terminal?: number;
}

/** B on the whole span. A time outside it throws. */
export interface RiccatiSolution {
  /** B at this time. */
  value(time: number): number;
  /** Absolute, on `value(time)`. */
  errorEstimate(time: number): number;
}

function compileNonNegative(name: string, coefficient: Coefficient): TimeFunction {
  const refusal = (value: number, t: number): Error =>
    badModel(name, `must not be negative, but is ${show(value)} at t = ${show(t)}`, t);
  return nonNegative(compile(name, parseCoefficient(name, coefficient)), refusal);
}

/**
 * Solves a Riccati equation with time-dependent coefficients backward in time, by the resummed Dyson series.
 *
 * @throws {@link EcirError} `invalid-model` if a coefficient is invalid on the span, and `unresolved` if B overflows.
 * @example
 * ```ts
 * import { solveRiccati } from "ecir";
 *
 * const B = solveRiccati({ p: "sin(t)", q: 1, w: "1 + t", to: 5, terminal: 2 });
 * console.log(B.value(1.5), B.errorEstimate(1.5));
 * ```
 */
export function solveRiccati(equation: RiccatiEquation): RiccatiSolution {
  checkOptions(equation, ["p", "q", "w", "from", "to", "terminal"]);
  const { from = 0, to, terminal = 0 } = equation;
  checkTime("from", from);
  checkTime("to", to, from);
  checkNonNegative("terminal", terminal);
  const p = compile("p", parseCoefficient("p", equation.p));
  const [q, w] = [compileNonNegative("q", equation.q), compileNonNegative("w", equation.w)];
  // With a = q, panels also shrink where B itself is steep, as it is below a large terminal value.
  const panels = buildPanels({ p, q, w, a: q }, from, to, { terminal });
  const starts = panels.map((panel) => panel.from);
  const state = { ...solutionAtMaturity(), B: terminal };
  const ends = panels.toReversed().map((panel) => {
    const end = { ...state };
    cross(panel, state);
    return end;
  });

  const solve = (time: number): [value: number, error: number] => {
    checkTime("time", time, from, to);
    if (time === to) return [terminal, 0];
    const n = lastAtMost(starts, time);
    const [panel, { B, errorB }] = [panels[n], ends[panels.length - 1 - n]];
    const inside = propagatorInside(panel, time);
    const value = Math.max(0, propagate(inside, B));
    const inverse = 1 / (1 + inside.damping * B);
    const own =
      panel.relativeError * (value + Math.max(1, panel.gain) * B * inverse * (1 + panel.damping * B * inverse));
    return [value, inside.gain * inverse * inverse * errorB + own + panel.innerError + Number.MIN_VALUE];
  };
  return Object.freeze({ value: (time: number) => solve(time)[0], errorEstimate: (time: number) => solve(time)[1] });
}
