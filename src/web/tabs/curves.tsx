import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { figure } from "../../charts/figure.js";
import type { Model } from "../../model/model.js";
import type { Curves } from "../jobs/curves.js";
import { type Fault, faultFor } from "../outcome.js";
import { Field } from "../parts/fields.js";
import { Chart, Results, Working } from "../parts/results.js";
import type { Preset } from "../presets.js";
import { useLiveJob } from "../use-job.js";

interface CurvesProps {
  /** The curves of the last valid model. */
  readonly curves: Curves | undefined;
  readonly isStale: boolean;
  readonly isWorking: boolean;
  readonly modelFault: Fault | undefined;
  readonly horizon: string;
  readonly horizonFault: string | undefined;
  readonly onHorizon: (text: string) => void;
}

/** Runs on every tab, because a coefficient that fails at some time is found only when the curve is built. */
export function useCurves(model: Model | undefined, preset: Preset): CurvesProps {
  const [horizon, onHorizon] = useState(String(preset.horizon));
  useLayoutEffect(() => onHorizon(String(preset.horizon)), [preset]);
  const job = useLiveJob("curves", model, model && { horizon }, [model, horizon]);
  const last = useRef<Curves | undefined>(undefined);
  last.current = job.outcome?.value ?? last.current;
  const outcome = job.isCurrent ? job.outcome : undefined;
  const horizonFault = faultFor(outcome?.fault, "horizon");
  return {
    curves: last.current,
    isStale: !outcome?.value,
    isWorking: model !== undefined && !outcome,
    modelFault: horizonFault ? undefined : outcome?.fault,
    horizon,
    horizonFault,
    onHorizon,
  };
}

export function CurvesTab({ curves, isStale, isWorking, horizon, horizonFault, onHorizon }: CurvesProps): VNode {
  return (
    <>
      <div class="fields">
        <Field label="Horizon (years)" value={horizon} fault={horizonFault} onChange={onHorizon} />
        {isWorking && <Working />}
      </div>
      {curves && (
        <>
          <div class={isStale ? "stale" : ""}>
            <Chart subject={curves} draw={(options) => figure(curves.coefficients, options)} />
          </div>
          <Results
            name="prices"
            rows={curves.rows}
            draw={(options) => figure([curves.rates], options)}
            isStale={isStale}
          />
        </>
      )}
    </>
  );
}
