import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { type DiscountCurve, discountCurve } from "../../bond/curve.js";
import { type BondPrice, bondPrice, STANDARD_TERMS } from "../../bond/price.js";
import { coefficientChart } from "../../charts/coefficients.js";
import { curveChart } from "../../charts/curve.js";
import { checkTime } from "../../checks.js";
import type { Model } from "../../model/model.js";
import { readField } from "../draft.js";
import { attempt, type Outcome } from "../outcome.js";
import { Field } from "../parts/fields.js";
import { Chart, Results } from "../parts/results.js";

interface Curves {
  readonly model: Model;
  readonly curve: DiscountCurve;
  readonly rows: readonly BondPrice[];
}

function curvesOf(model: Model, horizonText: string): Curves {
  const horizon = readField("horizon", horizonText, "time");
  checkTime("horizon", horizon, 0.01, 1000);
  const maturities = [...STANDARD_TERMS.filter((term) => term < horizon), horizon];
  return {
    model,
    curve: discountCurve(model, { horizon }),
    rows: maturities.map((maturity) => bondPrice(model, { maturity })),
  };
}

/** In milliseconds. A model that takes longer is not drawn at each key, but once the typing has paused. */
const SLOW = 80;
const PAUSE = 800;

/** What depends on time is checked when the curve is built, so its faults are the model's too. */
export function useCurves(
  model: Model | undefined,
  horizon: string,
): { curves: Outcome<Curves> | undefined; last: Curves | undefined; isStale: boolean } {
  const memory = useRef<{ model?: Model; horizon?: string; curves?: Outcome<Curves>; last?: Curves; cost: number }>({
    cost: 0,
  }).current;
  const [, redraw] = useState({});
  const isBehind = (): boolean => memory.model !== model || memory.horizon !== horizon;
  const compute = (): void => {
    const start = performance.now();
    const curves = model && attempt(() => curvesOf(model, horizon));
    Object.assign(memory, {
      model,
      horizon,
      curves,
      last: curves?.value ?? memory.last,
      cost: model ? performance.now() - start : memory.cost,
    });
  };
  if (isBehind() && memory.cost < SLOW) compute();
  useEffect(() => {
    const catchUp = (): void => {
      compute();
      redraw({});
    };
    const timer = isBehind() ? setTimeout(catchUp, PAUSE) : undefined;
    return () => clearTimeout(timer);
  }, [model, horizon]);
  const curves = isBehind() ? undefined : memory.curves;
  return { curves, last: memory.last, isStale: !curves?.value };
}

interface CurvesProps {
  /** The last that were valid. */
  readonly curves: Curves | undefined;
  readonly isStale: boolean;
  readonly horizon: string;
  readonly horizonFault: string | undefined;
  readonly onHorizon: (text: string) => void;
}

export function CurvesTab({ curves, isStale, horizon, horizonFault, onHorizon }: CurvesProps): VNode {
  return (
    <>
      <div class="fields">
        <Field label="Horizon (years)" value={horizon} fault={horizonFault} onChange={onHorizon} />
      </div>
      {curves && (
        <>
          <div class={isStale ? "stale" : ""}>
            <Chart subject={curves} draw={(options) => coefficientChart(curves.model, curves.curve.horizon, options)} />
          </div>
          <Results
            name="prices"
            rows={curves.rows}
            draw={(options) => curveChart(curves.curve, options)}
            isStale={isStale}
          />
        </>
      )}
    </>
  );
}
