import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { CurveFit } from "../../../calibration/curve/fit.js";
import type { VolatilityFit, VolatilityRow } from "../../../calibration/volatility/fit.js";
import { quoteRows } from "../../../calibration/volatility/quote-rows.js";
import { comparisonChart, fitChart } from "../../../charts/fit.js";
import { diagnosticsOf } from "../../../diagnostics/diagnostic.js";
import { createModel } from "../../../model/model.js";
import type { Columns } from "../../columns.js";
import type { PlainFit } from "../../jobs/fit.js";
import { Messages } from "../../parts/messages.js";
import { Results } from "../../parts/results.js";
import { Table } from "../../parts/table.js";
import { sentence } from "../../wording.js";
import { SETTING_LABELS } from "./settings.js";

const DISCOUNT_COLUMNS: Columns = {
  quote: { label: "Quoted discount factor", decimals: 6 },
  fitted: { label: "Model", decimals: 6 },
  missBp: { label: "Miss of the zero rate", unit: "bp", decimals: 2 },
};

const OFFSET_COLUMNS: Columns = {
  offset: { label: "Offset", kind: "bp", decimals: 0 },
  count: { label: "Quotes" },
  meanBp: { label: "Mean miss", unit: "bp", decimals: 2 },
};

function volatilityColumns(isNormal: boolean): Columns {
  const scale = { kind: isNormal ? "bp" : "percent", decimals: 2 } as const;
  return {
    offset: OFFSET_COLUMNS.offset,
    strike: { label: "Strike", kind: "percent", decimals: 3 },
    quote: { label: "Quoted volatility", ...scale },
    fitted: { label: "Model", ...scale },
  };
}

/** The misses come early, for a narrow screen. A grid of swaptions reads by tenor, as it was quoted. */
function shownVolatilities(rows: readonly VolatilityRow[]): object[] {
  const areSwaptions = rows.every(({ type }) => type === "swaption");
  const hasOffsets = rows.some(({ offset }) => offset);
  return rows.map(({ type, expiry, maturity, strike, offset, ...rest }) => {
    const figures = { ...(hasOffsets && { offset }), ...rest };
    return areSwaptions
      ? { expiry, tenor: maturity - expiry, ...figures, strike }
      : { type, expiry, maturity, strike, ...figures };
  });
}

function headlineOf(fit: CurveFit | VolatilityFit, isFitted: boolean): string {
  const worst = Math.max(...fit.rows.map(({ missBp }) => Math.abs(missBp))).toFixed(2);
  const curveMiss = `The worst miss of the curve's ${fit.rows.length} quotes is ${worst} bp.`;
  if (!isFitted) return `Nothing is fitted: this is the page's model as it stands. ${curveMiss}`;
  if (!("volatilityRows" in fit)) return curveMiss;
  const { volatilityRows, rmseBp } = fit;
  return `The root mean square miss of the ${volatilityRows.length} volatilities is ${rmseBp.toFixed(2)} bp. ${curveMiss}`;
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
  const misses = "missByOffset" in result ? result.missByOffset : undefined;
  const headline = headlineOf(fit, isFitted);
  // Notes describe a fit, so a comparison has none. One that only repeats the headline is left out too.
  const diagnostics = diagnosticsOf(fit).filter(
    ({ severity, message }) => severity === "warning" || (isFitted && !headline.includes(sentence(message))),
  );
  return (
    <>
      <div class={isStale ? "stack stale" : "stack"}>
        <p>
          <b>{headline}</b>
        </p>
        <Messages diagnostics={diagnostics} labels={SETTING_LABELS} />
      </div>
      <Results
        name="fit"
        rows={rows}
        draw={(options) => (isFitted ? fitChart : comparisonChart)(curve, fit, options)}
        isStale={isStale}
      >
        {misses && <Table name="offsets" rows={misses} columns={OFFSET_COLUMNS} />}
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
