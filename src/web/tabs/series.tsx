import type { VNode } from "preact";
import { useId, useLayoutEffect, useMemo } from "preact/hooks";
import type { Model } from "../../model/model.js";
import { readField } from "../draft.js";
import { attempt, faultFor } from "../outcome.js";
import { Field, useForm } from "../parts/fields.js";
import { Messages, Working } from "../parts/results.js";
import { type Preset, SERIES_PRESETS } from "../presets.js";
import { useLiveJob } from "../use-job.js";
import { CONTROLS } from "../wording.js";
import { OneSeries, SeveralSeries } from "./series-results.js";

interface SeriesProps {
  readonly model: Model | undefined;
  readonly isActive: boolean;
  /** The example that was chosen last. */
  readonly preset: Preset;
  readonly onPreset: (preset: Preset) => void;
}

/** Enough to show whether a series converges, and quick enough to follow the slider. */
const HIGHEST_ORDER = 40;

export function SeriesTab({ model, isActive, preset, onPreset }: SeriesProps): VNode {
  const { values, bind, update } = useForm({ at: "", maturity: "", rate: "", state: "", order: "10" });
  const { at, maturity, rate, state, order } = values;
  useLayoutEffect(
    () => update({ at: String(preset.bond.at), maturity: String(preset.bond.maturity), rate: "", state: "" }),
    [preset],
  );
  const isSeveral = (model?.factors?.length ?? 1) > 1;
  const options = useMemo(
    () =>
      attempt(() => ({
        at: readField("at", at, "time"),
        maturity: readField("maturity", maturity, "time"),
        rate: !isSeveral && rate.trim() ? readField("rate", rate) : undefined,
        state: isSeveral && state.trim() ? state.split(/[,;]/).map((x) => readField("state", x)) : undefined,
        order: Number(order),
      })),
    [values, isSeveral],
  );
  const job = useLiveJob("series", model, isActive && model ? options.value : undefined, [model, options]);

  const slider = useId();
  const fault = options.fault ?? (job.isCurrent ? job.outcome?.fault : undefined);
  const isStale = !job.isCurrent;
  const series = job.outcome?.value;
  const isAtShift = series && "rate" in series && !isStale && series.rate !== model?.r0;
  const assumedRate = isAtShift ? `φ = ${(100 * series.rate).toFixed(3)}%` : "r₀";
  return (
    <>
      <p class="muted">
        The series of Chen, Jin and Kang for one bond, order by order, beside the resummed form that always converges.
        It is drawn for your model; an example replaces that model.
      </p>
      <div class="row">
        {SERIES_PRESETS.map((one) => (
          <button key={one.name} type="button" onClick={() => onPreset(one)}>
            {one.name}
          </button>
        ))}
      </div>
      <div class="fields">
        <Field label="Time t (years)" fault={faultFor(fault, "at")} {...bind("at")} />
        <Field label="Maturity T (years)" fault={faultFor(fault, "maturity")} {...bind("maturity")} />
        {isSeveral ? (
          <Field
            label={CONTROLS.state}
            placeholder={model?.factors?.map(({ x0 }) => Number(x0.toPrecision(3))).join(", ")}
            fault={faultFor(fault, "state")}
            {...bind("state")}
          />
        ) : (
          <Field label={CONTROLS.rate} placeholder={assumedRate} fault={faultFor(fault, "rate")} {...bind("rate")} />
        )}
        <div class="field">
          <label for={slider}>Order: {order}</label>
          <input
            id={slider}
            type="range"
            min={0}
            max={HIGHEST_ORDER}
            value={order}
            onInput={({ currentTarget }) => update({ order: currentTarget.value })}
          />
        </div>
        {job.progress !== undefined && <Working />}
      </div>
      <Messages error={faultFor(fault, "at", "maturity", "rate", "state") ? undefined : fault} />
      {series &&
        ("factors" in series ? (
          <SeveralSeries series={series} isStale={isStale} />
        ) : (
          <OneSeries series={series} isStale={isStale} />
        ))}
    </>
  );
}
