import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { createModel } from "../model/model.js";
import type { ModelSpec } from "../model/spec.js";
import { draftOf, specOf } from "./draft.js";
import { Editor } from "./editor.js";
import { attempt, faultFor } from "./outcome.js";
import { Messages } from "./parts/results.js";
import { OPENING, type Preset } from "./presets.js";
import { CurvesTab, useCurves } from "./tabs/curves.js";
import { FitTab } from "./tabs/fit.js";
import { SeriesTab } from "./tabs/series.js";
import { SimulateTab } from "./tabs/simulate.js";
import { ValueTab } from "./tabs/value.js";

const TABS = ["Curves", "Fit", "Series", "Simulate", "Value"] as const;
type Tab = (typeof TABS)[number];

/** Arrow keys move between tabs, as in the WAI-ARIA pattern. */
function TabList({ active, onSelect }: { active: Tab; onSelect: (tab: Tab) => void }): VNode {
  const move = (event: KeyboardEvent): void => {
    const at = TABS.indexOf(active);
    const next = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    const tab = TABS[(next + TABS.length) % TABS.length];
    event.preventDefault();
    onSelect(tab);
    document.getElementById(`tab-${tab}`)?.focus();
  };
  return (
    <div role="tablist" aria-label="Views" onKeyDown={move}>
      {TABS.map((tab) => (
        <button
          key={tab}
          id={`tab-${tab}`}
          type="button"
          role="tab"
          aria-selected={tab === active}
          aria-controls={`panel-${tab}`}
          tabIndex={tab === active ? 0 : -1}
          onClick={() => onSelect(tab)}
        >
          {tab}
        </button>
      ))}
    </div>
  );
}

export function App({ opening }: { opening: ModelSpec }): VNode {
  const [draft, setDraft] = useState(() => draftOf(opening));
  const [preset, setPreset] = useState(OPENING);
  const [horizon, setHorizon] = useState(String(OPENING.horizon));
  const [active, setActive] = useState<Tab>("Curves");
  const { value: model, fault: modelFault } = useMemo(() => attempt(() => createModel(specOf(draft))), [draft]);
  const { curves, last, isStale } = useCurves(model, horizon);
  const horizonFault = faultFor(curves?.fault, "horizon");

  const onPreset = (chosen: Preset): void => {
    setPreset(chosen);
    setDraft(draftOf(chosen.spec));
    setHorizon(String(chosen.horizon));
  };
  const panels: Record<Tab, VNode> = {
    Curves: (
      <CurvesTab curves={last} isStale={isStale} horizon={horizon} horizonFault={horizonFault} onHorizon={setHorizon} />
    ),
    Fit: <FitTab model={model} isActive={active === "Fit"} onModel={(fitted) => setDraft(draftOf(fitted))} />,
    Series: <SeriesTab model={model} isActive={active === "Series"} preset={preset} onPreset={onPreset} />,
    Simulate: <SimulateTab model={model} />,
    Value: <ValueTab model={model} isActive={active === "Value"} />,
  };
  const fault = modelFault ?? (horizonFault ? undefined : curves?.fault);
  return (
    <>
      <header>
        <h1>ecir</h1>
        <p>The extended Cox-Ingersoll-Ross model</p>
        <a href={`#tab-${active}`}>Skip to the results</a>
      </header>
      <main>
        <Editor draft={draft} model={model} fault={fault} onDraft={setDraft} onPreset={onPreset} />
        <section class="card" aria-label="Results">
          <TabList active={active} onSelect={setActive} />
          {TABS.map((tab) => (
            <div key={tab} id={`panel-${tab}`} role="tabpanel" aria-labelledby={`tab-${tab}`} hidden={tab !== active}>
              <div class="padded stack">
                <Messages
                  warnings={
                    (tab === "Curves" ? fault : modelFault)
                      ? ["the model has an error, so there are no results for it yet"]
                      : []
                  }
                />
                {panels[tab]}
              </div>
            </div>
          ))}
        </section>
      </main>
    </>
  );
}
