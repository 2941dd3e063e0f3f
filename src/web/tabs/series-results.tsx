import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { type ChartPanel, figure, type Point } from "../../charts/figure.js";
import type { ChartOptions } from "../../charts/options.js";
import { convergenceChart, errorPanel } from "../../charts/series.js";
import { type Diagnostic, diagnosticsOf, note } from "../../diagnostics/diagnostic.js";
import type { DysonSeries } from "../../paper/series.js";
import type { Columns } from "../columns.js";
import type { FactorSeries } from "../jobs/series.js";
import { Field } from "../parts/fields.js";
import { Messages, Results } from "../parts/results.js";
import { Table } from "../parts/table.js";

const DIGITS = 12;
const COLUMNS: Columns = {
  A0Term: { label: "Term of A₀", digits: 6 },
  A1Term: { label: "Term of A₁", digits: 6 },
  price: { label: "Price by the paper's series", digits: DIGITS },
  resummedPrice: { label: "Resummed price", digits: DIGITS },
  priceError: { label: "Error of the paper's", kind: "error" },
  resummedError: { label: "Error of the resummed", kind: "error" },
  x: { label: "x at t", kind: "percent", decimals: 4 },
  exactPrice: { label: "Exact price", digits: DIGITS },
  radius: { label: "Radius of convergence", digits: 4 },
};

interface VerdictProps {
  readonly price: number;
  readonly radius: number;
  readonly subject: string;
  readonly diagnostics: readonly Diagnostic[];
}

function Verdict({ price, radius, subject, diagnostics }: VerdictProps): VNode {
  const exact = `the exact price of ${subject} is ${Number(price.toPrecision(DIGITS))}`;
  const found = note("result", radius > 1 ? `${exact}, and the paper's series converges to it` : exact);
  return <Messages diagnostics={[...diagnostics, found]} columns={COLUMNS} />;
}

export function OneSeries({
  series,
  isStale,
  subject = "this bond",
  diagnostics = diagnosticsOf(series),
}: {
  series: DysonSeries;
  isStale: boolean;
  subject?: string;
  diagnostics?: readonly Diagnostic[];
}): VNode {
  return (
    <>
      {!isStale && (
        <Verdict price={series.exactPrice} radius={series.radius} subject={subject} diagnostics={diagnostics} />
      )}
      <Results
        name="series"
        rows={series.rows}
        columns={COLUMNS}
        draw={(options) => convergenceChart(series, options)}
        isStale={isStale}
      />
    </>
  );
}

function productChart({ rows, exactPrice, factors }: FactorSeries, options: ChartOptions): string {
  const errors = errorPanel(rows, exactPrice);
  const terms: ChartPanel = {
    ...errors,
    title: "The paper's terms of A₀",
    yLabel: "Size of the term",
    series: factors.map((factor, j) => ({
      name: `Factor ${j + 1}`,
      points: factor.rows.filter(({ A0Term }) => A0Term !== 0).map((row): Point => [row.order, Math.abs(row.A0Term)]),
      style: "line-dots",
      colour: j,
    })),
  };
  return figure([terms, errors], options);
}

export function SeveralSeries({ series, isStale }: { series: FactorSeries; isStale: boolean }): VNode {
  const { factors, state, shiftDiscount, exactPrice, rows, diagnostics } = series;
  const [shown, setShown] = useState("");
  const names = factors.map((_, j) => `Factor ${j + 1}`);
  const chosen = factors[names.indexOf(shown)];
  const parts = useMemo(
    () => [
      ...factors.map(({ exactPrice, radius }, j) => ({ part: names[j], x: state[j], exactPrice, radius })),
      { part: "Shift", exactPrice: shiftDiscount },
    ],
    [series],
  );
  return (
    <>
      <p class="muted">
        The factors are independent, so the bond is the product of these parts. Each factor has a series of its own,
        which converges if its radius is above 1.
      </p>
      <div class={isStale ? "stale" : ""}>
        <Table name="the bond's parts" rows={parts} columns={COLUMNS} />
      </div>
      <div class="fields">
        <Field
          label="Series of"
          value={chosen ? shown : ""}
          choices={["", ...names].map((name) => [name, name || "Whole bond"])}
          onChange={setShown}
        />
      </div>
      {chosen ? (
        <OneSeries
          series={chosen}
          isStale={isStale}
          subject={`${shown.toLowerCase()}'s bond`}
          diagnostics={diagnostics}
        />
      ) : (
        <>
          {!isStale && (
            <Verdict
              price={exactPrice}
              radius={Math.min(...factors.map(({ radius }) => radius))}
              subject="this bond"
              diagnostics={diagnostics}
            />
          )}
          <Results
            name="series"
            rows={rows}
            columns={COLUMNS}
            draw={(options) => productChart(series, options)}
            isStale={isStale}
          />
        </>
      )}
    </>
  );
}
