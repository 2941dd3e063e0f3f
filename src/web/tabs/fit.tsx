import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { hasFactors } from "../../model/forms.js";
import type { Model } from "../../model/model.js";
import type { PlainFit } from "../jobs/fit.js";
import { attempt, faultFor } from "../outcome.js";
import { useForm } from "../parts/fields.js";
import { Messages } from "../parts/messages.js";
import { isSameModel, Offer } from "../parts/offer.js";
import { areSame, useLiveJob } from "../use-job.js";
import { FitResults } from "./fit/results.js";
import { NO_SETTINGS, requestOf, SETTING_LABELS, SettingFields, TYPED_SETTINGS } from "./fit/settings.js";
import { useCurve, useVolatilities } from "./fit/sources.js";

interface FitProps {
  readonly model: Model | undefined;
  readonly isActive: boolean;
  readonly onModel: (spec: PlainFit["spec"]) => void;
}

/** The last result that became the page's model, and what it was fitted from. */
interface Taken {
  readonly spec: PlainFit["spec"];
  readonly base: Model | undefined;
  readonly isAfresh: boolean;
  readonly inputs: readonly unknown[];
}

export function FitTab({ model, isActive, onModel }: FitProps): VNode {
  const { curve, convention, view: curveView } = useCurve(isActive);
  const { isGiven: hasVolatilities, volatilities, view: volatilityView } = useVolatilities(isActive, convention);
  const settings = useForm(NO_SETTINGS);
  const inputs = [curve, hasVolatilities, volatilities, settings.values];
  const [lastTaken, setTaken] = useState<Taken>();
  const taken = isSameModel(model, lastTaken?.spec) ? lastTaken : undefined;

  // Volatilities determine a one-factor model in full, so by default that fit starts from scratch. It starts from the
  // page's model only if that has factors which an earlier fit from scratch did not make.
  const keepsFactors = model !== undefined && hasFactors(model) && !taken?.isAfresh;
  const isAfresh = settings.values.start ? settings.values.start === "afresh" : hasVolatilities && !keepsFactors;
  // Taking a result is no reason to fit again, with itself as the base.
  const start = taken && areSame(inputs, taken.inputs) ? taken.base : model;
  const base = isAfresh ? undefined : start;
  const situation = { isAfresh, base, hasVolatilities };

  const asked = useMemo(() => {
    if (!curve || (hasVolatilities && !volatilities) || !(isAfresh || base)) return undefined;
    return attempt(() => ({ curve, volatilities, ...requestOf(settings.values, situation) }));
  }, [...inputs, isAfresh, base]);
  const request = asked?.value;
  const job = useLiveJob("fit", undefined, isActive ? request : undefined, [asked]);
  const result = job.outcome?.value;
  const fault = asked?.fault ?? (job.isCurrent ? job.outcome?.fault : undefined);
  const isBesideField = faultFor(fault, ...(isAfresh ? TYPED_SETTINGS : ["longRunRate"])) !== undefined;
  const offered = job.isCurrent && result?.isFitted ? result.spec : undefined;

  const take = (): void => {
    if (!offered) return;
    setTaken({ spec: offered, base, isAfresh, inputs });
    onModel(offered);
  };
  return (
    <>
      <p class="muted">
        Fit a yield curve: a download from the US Treasury, a central bank or EIOPA, or your own table. Add swaption or
        cap volatilities, as a grid or in rows, to fit σ(t) and κ too. A smile may be a cube, or a file for each offset
        from the money.
      </p>
      {curveView}
      {volatilityView}
      <SettingFields form={settings} situation={situation} fault={isBesideField ? fault : undefined} />
      <Messages error={isBesideField ? undefined : fault} labels={SETTING_LABELS} />
      <Offer
        state={offered ? (isSameModel(model, offered) ? "taken" : "ready") : "none"}
        job={job}
        request={request}
        onTake={take}
        onRestart={() => request && job.start(undefined, request)}
      />
      {result && <FitResults result={result} isStale={!job.isCurrent} />}
    </>
  );
}
