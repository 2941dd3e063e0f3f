import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { type CurveFit, describeShift } from "../../../calibration/curve/fit.js";
import type { VolatilityFit, VolatilityRow } from "../../../calibration/volatility/fit.js";
import { quoteRows } from "../../../calibration/volatility/quote-rows.js";
import { comparisonChart, fitChart } from "../../../charts/fit.js";
import { createModel } from "../../../model/model.js";
import type { Coefficient } from "../../../model/spec.js";
import type { Columns } from "../../columns.js";
import type { PlainFit } from "../../jobs/fit.js";
import { Messages } from "../../parts/messages.js";
import { Results } from "../../parts/results.js";
import { Table } from "../../parts/table.js";
import { SETTING_LABELS } from "./settings.js";

const DISCOUNT_COLUMNS: Columns = {
  quote: { label: "Quoted discount factor", decimals: 6 },
  fitted: { label: "Model", decimals: 6 },
  missBp: { label: "Miss of the zero rate", unit: "bp", decimals: 2 },
};

function volatilityColumns(isNormal: boolean): Columns {
  const scale = { kind: isNormal ? "bp" : "percent", decimals: 2 } as const;
  return {
    strike: { label: "Strike", kind: "percent", decimals: 3 },
    quote: { label: "Quoted volatility", ...scale },
    fitted: { label: "Model", ...scale },
  };
}

/** The misses come early, for a narrow screen. A grid of swaptions reads by tenor, as it was quoted. */
function shownVolatilities(rows: readonly VolatilityRow[]): object[] {
  const areSwaptions = rows.every(({ type }) => type === "swaption");
  return rows.map(({ type, expiry, maturity, strike, ...rest }) =>
    areSwaptions ? { expiry, tenor: maturity - expiry, ...rest, strike } : { type, expiry, maturity, strike, ...rest },
  );
}

function described(name: string, coefficients: readonly (Coefficient | undefined)[]): string {
  if (coefficients.some((one) => one === undefined || typeof one === "object")) return `${name}(t)`;
  return `${name} = ${coefficients.map((one) => (typeof one === "number" ? Number(one.toPrecision(4)) : one)).join(", ")}`;
}

/** The overall miss, and where κ, σ and the shift come from. */
function summaryOf(fit: CurveFit | VolatilityFit, isFitted: boolean): [headline: string, notes: string[]] {
  const { model, rows } = fit;
  const worst = Math.max(...rows.map(({ missBp }) => Math.abs(missBp))).toFixed(2);
  const curveMiss = `The worst miss of the curve's ${rows.length} quotes is ${worst} bp.`;
  if (!isFitted) return [`Nothing is fitted: this is the page's model as it stands. ${curveMiss}`, []];
  const factors = model.factors ?? [model];
  const [kappa, sigma] = [
    described(
      "κ",
      factors.map((factor) => factor.kappa),
    ),
    described(
      "σ",
      factors.map((factor) => factor.sigma),
    ),
  ];
  if (!("volatilityRows" in fit)) {
    const origin = `${kappa} and ${sigma} are not fitted: a curve does not determine them, but volatilities or a history do`;
    return [curveMiss, [origin, describeShift(fit)]];
  }
  const { fitted, shiftTarget = 0, volatilityRows, rmseBp } = fit;
  const target = `the shift is aimed at ${Number((100 * shiftTarget).toPrecision(3))}%`;
  return [
    `The root mean square miss of the ${volatilityRows.length} volatilities is ${rmseBp.toFixed(2)} bp. ${curveMiss}`,
    [
      `σ(t) is fitted, and ${kappa} is ${fitted.includes("kappa") ? "fitted too" : "not"}`,
      ...(fitted.includes("shiftTarget")
        ? [`${target}: the shallowest that comes within half a basis point of the best miss`]
        : []),
      describeShift(fit),
    ],
  ];
}

export function FitResults({ result, isStale }: { result: PlainFit; isStale: boolean }): VNode {
  const { curve, volatilities, isFitted } = result;
  const { fit, rows, volatilityRows } = useMemo(() => {
    const fit: CurveFit | VolatilityFit = { ...result, model: createModel(result.spec) };
    const quoted = "volatilityRows" in result ? result.volatilityRows : undefined;
    return {
      fit,
      rows: quoted ? quoteRows(curve, fit.rows, quoted) : fit.rows,
      volatilityRows: quoted && shownVolatilities(quoted),
    };
  }, [result]);
  const [headline, notes] = summaryOf(fit, isFitted);
  return (
    <>
      <div class={isStale ? "stack stale" : "stack"}>
        <p>
          <b>{headline}</b>
        </p>
        <Messages warnings={fit.warnings} notes={notes} labels={SETTING_LABELS} />
      </div>
      <Results
        name="fit"
        rows={rows}
        draw={(options) => (isFitted ? fitChart : comparisonChart)(curve, fit, options)}
        isStale={isStale}
      >
        {volatilityRows && (
          <Table
            name="volatilities"
            rows={volatilityRows}
            columns={volatilityColumns(volatilities?.volatilityType === "normal")}
          />
        )}
        <Table name="fit" rows={fit.rows} columns={curve.quoteType === "discount" ? DISCOUNT_COLUMNS : undefined} />
      </Results>
    </>
  );
}
