import type { VNode } from "preact";
import { type DiscountCurve, discountCurve } from "../../bond/curve.js";
import { type BondPrice, bondPrice, STANDARD_TERMS } from "../../bond/price.js";
import { coefficientChart } from "../../charts/coefficients.js";
import { curveChart } from "../../charts/curve.js";
import { checkTime } from "../../checks.js";
import type { Model } from "../../model/model.js";
import { readField } from "../draft.js";
import { Field } from "../parts/fields.js";
import { Chart, Results } from "../parts/results.js";

export interface Curves {
  readonly model: Model;
  readonly curve: DiscountCurve;
  readonly rows: readonly BondPrice[];
}

export function curvesOf(model: Model, horizonText: string): Curves {
  const horizon = readField("horizon", horizonText, "time");
  checkTime("horizon", horizon, 0.01, 1000);
  const maturities = [...STANDARD_TERMS.filter((term) => term < horizon), horizon];
  return {
    model,
    curve: discountCurve(model, { horizon }),
    rows: maturities.map((maturity) => bondPrice(model, { maturity })),
  };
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
