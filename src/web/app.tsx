import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { warning } from "../diagnostics/diagnostic.js";
import { draftOf } from "./draft.js";
import { Editor } from "./editor.js";
import type { Opening } from "./opening.js";
import { Messages } from "./parts/results.js";
import { CreditTab } from "./tabs/credit.js";
import { CurvesTab, useCurves } from "./tabs/curves.js";
import { EstimateTab } from "./tabs/estimate.js";
import { FitTab } from "./tabs/fit.js";
import { SeriesTab } from "./tabs/series.js";
import { SimulateTab } from "./tabs/simulate.js";
import { type FittedCredit, ValueTab } from "./tabs/value.js";
import { useEditing } from "./use-editing.js";

const TABS = ["Curves", "Fit", "Estimate", "Series", "Simulate", "Credit", "Value"] as const;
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

export function App({ opening }: { opening: Opening }): VNode {
  const editing = useEditing(opening);
  const { model, fault: modelFault, preset, onDraft, onPreset } = editing;
  const [active, setActive] = useState<Tab>("Curves");
  const curves = useCurves(model, preset);
  const [credit, setCredit] = useState<FittedCredit>();
  const valueWith = (file: File, isExample: boolean): void => {
    setCredit({ file, isExample });
    setActive("Value");
    document.getElementById("tab-Value")?.focus();
  };
  const panels: Record<Tab, VNode> = {
    Curves: <CurvesTab {...curves} />,
    Fit: <FitTab model={model} isActive={active === "Fit"} onModel={(fitted) => onDraft(draftOf(fitted))} />,
    Estimate: <EstimateTab model={model} isActive={active === "Estimate"} onModel={(spec) => onDraft(draftOf(spec))} />,
    Series: <SeriesTab model={model} isActive={active === "Series"} preset={preset} onPreset={onPreset} />,
    Simulate: <SimulateTab model={model} isActive={active === "Simulate"} />,
    Credit: <CreditTab model={model} isActive={active === "Credit"} onCredit={valueWith} />,
    Value: <ValueTab model={model} fitted={credit} isActive={active === "Value"} />,
  };
  const fault = modelFault ?? curves.modelFault;
  return (
    <>
      <header>
        <h1>ecir</h1>
        <p>The extended Cox-Ingersoll-Ross model</p>
        <a href={`#tab-${active}`}>Skip to the results</a>
      </header>
      <main>
        <Editor {...editing} fault={fault} />
        <section class="card" aria-label="Results">
          <TabList active={active} onSelect={setActive} />
          {TABS.map((tab) => (
            <div key={tab} id={`panel-${tab}`} role="tabpanel" aria-labelledby={`tab-${tab}`} hidden={tab !== active}>
              <div class="padded stack">
                <Messages
                  diagnostics={
                    tab !== "Estimate" && (tab === "Curves" ? fault : modelFault)
                      ? [warning("result", "the model has an error, so there are no results for it yet")]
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
