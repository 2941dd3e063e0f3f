import type { VNode } from "preact";
import { type Diagnostic, diagnosticsOf, warning } from "../diagnostics/diagnostic.js";
import { MAX_FACTORS } from "../model/schema.js";
import { correlationField, filledCorrelation, withoutFactor } from "./correlation-draft.js";
import { type Draft, type FactorDraft, isPlain, newFactor, withFactors } from "./draft.js";
import { CoefficientField, FactorFields, fieldsOfFactor } from "./factor-fields.js";
import { ModelButtons } from "./model-buttons.js";
import { faultFor } from "./outcome.js";
import { Field, plainChoices } from "./parts/fields.js";
import { Messages } from "./parts/messages.js";
import type { Editing } from "./use-editing.js";
import { CONTROLS } from "./wording.js";

function doubtsAbout({ draft, model, isKept }: Editing): Diagnostic[] {
  const isRedated = draft.fittedShift && draft.curveDate !== "" && draft.date !== draft.curveDate;
  return [
    ...(model ? diagnosticsOf(model) : []),
    ...(isRedated ? [warning("date", `the fitted curve is that of ${draft.curveDate}`)] : []),
    ...(isKept ? [] : [warning("result", "the browser cannot keep this model, so save it before you reload")]),
  ];
}

export function Editor(editing: Editing): VNode {
  const { draft, model, fault, presets, example, own, notice, onDraft, onPreset } = editing;
  const { factors } = draft;
  const pick = (name: string): void => {
    const preset = presets.find((one) => one.name === name);
    if (preset) onPreset(preset);
    else if (own) onDraft(own);
  };
  const edit = (changes: Partial<Draft>): void => onDraft({ ...draft, ...changes, original: undefined });
  const reshape = (changed: readonly FactorDraft[]): void => edit(withFactors(draft, changed));
  const prefixOf = (j: number): string => (isPlain(factors) ? "" : `factors[${j}].`);
  const correlation = filledCorrelation(draft.correlation, factors.length);
  const remove = (j: number): void =>
    edit({ ...withFactors(draft, factors.toSpliced(j, 1)), correlation: withoutFactor(correlation, j) });
  const hasCorrelation = factors.some(({ realWorld }) => realWorld) || correlation.flat().some(Boolean);
  const shownBeside = [
    ...correlation.flatMap((row, i) => row.map((_, j) => correlationField(i, j))),
    ...factors.flatMap((factor, j) => fieldsOfFactor(prefixOf(j), factor)),
    ...(draft.fittedShift ? ["date"] : ["date", "shift"]),
  ];
  const isSeveral = factors.length > 1;
  return (
    <section class="card padded stack editor side" aria-label="Model">
      <div>
        <h2>Model</h2>
        <p class="equation">
          dx = κ(θ − x) dt + σ√x dW, <span>r = {isSeveral ? "Σx" : "x"} + φ</span>
        </p>
      </div>
      <Field
        label="Example"
        value={example?.name ?? ""}
        choices={plainChoices(
          presets.map(({ name }) => name),
          own && "Your own model",
        )}
        onChange={pick}
      />
      <ModelButtons {...editing} />
      <Messages {...notice} />
      {factors.map((factor, j) => (
        <section key={j} class={isSeveral ? "stack factor" : "stack editor"} aria-label={`Factor ${j + 1}`}>
          {isSeveral && (
            <div class="caption">
              <h3>Factor {j + 1}</h3>
              <button type="button" aria-label={`Remove factor ${j + 1}`} onClick={() => remove(j)}>
                Remove
              </button>
            </div>
          )}
          <FactorFields
            factor={factor}
            prefix={prefixOf(j)}
            fault={fault}
            onChange={(changed) => reshape(factors.with(j, changed))}
          />
          {hasCorrelation &&
            correlation[j].map((text, earlier) => (
              <Field
                key={earlier}
                label={`Real-world correlation with factor ${earlier + 1}`}
                placeholder="0"
                value={text}
                fault={faultFor(fault, correlationField(j, earlier))}
                onChange={(typed) => edit({ correlation: correlation.with(j, correlation[j].with(earlier, typed)) })}
              />
            ))}
        </section>
      ))}
      <div class="row">
        <button
          type="button"
          disabled={factors.length >= MAX_FACTORS}
          onClick={() => reshape([...factors, newFactor(factors.length)])}
        >
          Add a factor
        </button>
        {model?.factors && <p class="muted">Short rate r₀ = {Number((100 * model.r0).toFixed(6))}%</p>}
      </div>
      {draft.fittedShift ? (
        <div class="caption">
          <p class="muted">The shift φ is fitted: it holds the curve as you edit κ, θ and σ.</p>
          <button type="button" onClick={() => edit({ fittedShift: undefined })}>
            Remove
          </button>
        </div>
      ) : (
        <CoefficientField
          label="Shift φ"
          blank="none"
          draft={draft.shift}
          fault={faultFor(fault, "shift")}
          onChange={(shift) => edit({ shift })}
        />
      )}
      <Field
        label={CONTROLS.date}
        kind="date"
        value={draft.date}
        fault={faultFor(fault, "date")}
        onChange={(date) => edit({ date })}
      />
      <Field label="Description" value={draft.description} onChange={(description) => edit({ description })} />
      <p class="muted">
        Rates are decimals, or end in %. Formulas are in t (years), with + - * / ^ exp log sqrt sin cos tanh abs min max
        pi.
      </p>
      <div class="stack doubts">
        {" "}
        <Messages
          error={shownBeside.includes(fault?.field ?? "") ? undefined : fault}
          diagnostics={doubtsAbout(editing)}
        />
      </div>
    </section>
  );
}
