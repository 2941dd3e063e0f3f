// What a fit starts from, and what it may move.

import type { VNode } from "preact";
import { DEFAULT_KAPPA, DEFAULT_SIGMA } from "../../../calibration/curve/base.js";
import type { FitOptions } from "../../../calibration/curve/fit.js";
import { hasFactors } from "../../../model/forms.js";
import type { Model } from "../../../model/model.js";
import type { FitRequest } from "../../jobs/fit.js";
import { readOptional } from "../../optional.js";
import { type Fault, faultFor } from "../../outcome.js";
import { Field, type Form, plainChoices } from "../../parts/fields.js";
import { CONTROLS } from "../../wording.js";

export const NO_SETTINGS = {
  start: "",
  mode: "full",
  factors: "1",
  kappa: "",
  fitKappa: "",
  sigma: "",
  target: "",
  longRunRate: "",
};
type Settings = typeof NO_SETTINGS;

const MODES = { full: "θ and shift", "no-shift": "θ alone", "shift-only": "shift alone", none: "compare only" };
type Mode = keyof typeof MODES;

export const SETTING_LABELS = {
  factors: "Factors",
  fitKappa: "Given or fitted κ",
  mode: "What to fit",
  "mode=shift-only": MODES["shift-only"],
  "base.kappa": "Given κ",
  "base.r0": "Start from",
  volatilities: "Choose a volatility file",
};
/** The fields that show their own errors. */
export const TYPED_SETTINGS = ["kappa", "sigma", "shiftTarget", "longRunRate"];

const STARTS = [
  ["model", "your model"],
  ["afresh", "scratch"],
] as const;
const KAPPAS = [
  ["", "the model's"],
  ["fitted", "fitted"],
] as const;

export interface Situation {
  readonly isAfresh: boolean;
  /** The page's model, unless the fit starts afresh. */
  readonly base: Model | undefined;
  readonly hasVolatilities: boolean;
}

/** The modes that apply, and the chosen one if it is among them. A base with factors is kept whole. */
function modesOf({ mode }: Settings, { isAfresh, base, hasVolatilities }: Situation): [Mode[], Mode] {
  const fits: Mode[] = base && hasFactors(base) ? ["shift-only"] : ["full", "no-shift", "shift-only"];
  const modes: Mode[] = isAfresh || hasVolatilities ? fits : [...fits, "none"];
  return [modes, modes.find((one) => one === mode) ?? modes[0]];
}

/** Only the fields that are shown count. Throws with a field's name. */
export function requestOf(settings: Settings, situation: Situation): Pick<FitRequest, "options" | "compared"> {
  const { base, hasVolatilities } = situation;
  const [, mode] = modesOf(settings, situation);
  if (mode === "none") return { options: {}, compared: base && { ...base } };
  const shared = {
    mode,
    shiftTarget: mode === "full" ? readOptional("shiftTarget", settings.target) : undefined,
    longRunRate: readOptional("longRunRate", settings.longRunRate),
  };
  if (base) {
    const isKappaFreed = hasVolatilities && settings.fitKappa !== "";
    return { options: { ...shared, base: { ...base }, ...(isKappaFreed && { fitKappa: true }) } };
  }
  const kappa = readOptional("kappa", settings.kappa);
  const sigma = hasVolatilities ? undefined : readOptional("sigma", settings.sigma);
  const typed: FitOptions["base"] = { ...(kappa !== undefined && { kappa }), ...(sigma !== undefined && { sigma }) };
  return { options: { ...shared, base: typed, ...(hasVolatilities && { factors: Number(settings.factors) }) } };
}

interface SettingsProps {
  readonly form: Form<Settings>;
  readonly situation: Situation;
  readonly fault: Fault | undefined;
}

export function SettingFields({ form, situation, fault }: SettingsProps): VNode {
  const { isAfresh, hasVolatilities } = situation;
  const [modes, mode] = modesOf(form.values, situation);
  const typed = (name: keyof Settings, label: string, placeholder: string, field: string = name): VNode => (
    <Field label={label} placeholder={placeholder} fault={faultFor(fault, field)} {...form.bind(name)} />
  );
  return (
    <div class="fields">
      <Field
        label={SETTING_LABELS["base.r0"]}
        choices={STARTS}
        {...form.bind("start")}
        value={isAfresh ? "afresh" : "model"}
      />
      <Field
        label={SETTING_LABELS.mode}
        choices={modes.map((one) => [one, MODES[one]])}
        {...form.bind("mode")}
        value={mode}
      />
      {isAfresh && hasVolatilities && (
        <Field label={SETTING_LABELS.factors} choices={plainChoices(["1", "2", "3"])} {...form.bind("factors")} />
      )}
      {isAfresh && typed("kappa", SETTING_LABELS["base.kappa"], hasVolatilities ? "fitted" : String(DEFAULT_KAPPA))}
      {isAfresh && !hasVolatilities && typed("sigma", "Given σ", String(DEFAULT_SIGMA))}
      {!isAfresh && hasVolatilities && (
        <Field label={SETTING_LABELS.fitKappa} choices={KAPPAS} {...form.bind("fitKappa")} />
      )}
      {mode === "full" &&
        typed("target", CONTROLS.shiftTarget, isAfresh && hasVolatilities ? "fitted" : "such as -2%", "shiftTarget")}
      {mode !== "none" && typed("longRunRate", CONTROLS.longRunRate, "real-world, such as 3.5%")}
    </div>
  );
}
