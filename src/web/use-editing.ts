import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { type Diagnostic, note } from "../diagnostics/diagnostic.js";
import { atPlace, Phrase } from "../diagnostics/phrase.js";
import { createModel, type Model } from "../model/model.js";
import { type Draft, draftOf, specOf } from "./draft.js";
import { keep, type Opening, takeLink } from "./opening.js";
import { attempt, type Fault } from "./outcome.js";
import { OPENING, type Preset } from "./presets.js";
import type { Worded } from "./wording.js";

/** A word on where the model came from, or why it did not. It goes at the next change. */
export interface Notice {
  readonly error?: Worded;
  readonly diagnostics?: readonly Diagnostic[];
}

export interface Editing {
  readonly draft: Draft;
  /** Undefined while the draft is not a valid model. */
  readonly model: Model | undefined;
  readonly fault: Fault | undefined;
  readonly presets: readonly Preset[];
  /** The example that was chosen last. */
  readonly preset: Preset;
  /** That example, while the draft has not been edited. */
  readonly example: Preset | undefined;
  /** Looking at an example does not lose the user's own draft. */
  readonly own: Draft | undefined;
  readonly notice: Notice | undefined;
  /** Whether a reload would bring the model back. */
  readonly isKept: boolean;
  readonly onDraft: (draft: Draft) => void;
  readonly onPreset: (preset: Preset) => void;
  readonly onNotice: (notice: Notice) => void;
}

/** The model that the page is about. */
export function useEditing(opening: Opening): Editing {
  const { given, presets } = opening;
  const keptExample = presets.find(({ name }) => name === opening.example);
  const [preset, setPreset] = useState(keptExample ?? OPENING);
  const [draft, setDraft] = useState(() => draftOf(keptExample?.spec ?? opening.own ?? presets[0].spec));
  const [notice, onNotice] = useState<Notice | undefined>(
    given && opening.own && !keptExample
      ? {
          diagnostics: [
            note("reading", "this is your model from before the reload; the one given to ecir ui is under “Example”"),
          ],
        }
      : undefined,
  );
  const [isKept, setIsKept] = useState(true);
  const { value: model, fault } = useMemo(() => attempt(() => createModel(specOf(draft))), [draft]);

  const example = presets.find(({ spec }) => spec === draft.original);
  const own = useRef(useMemo(() => ({ draft: opening.own && draftOf(opening.own), model: opening.own }), [])).current;
  if (!example) Object.assign(own, { draft, model: model ?? own.model });
  useLayoutEffect(() => {
    if (model) setIsKept(keep(given, { own: own.model, example: example?.name }));
  }, [model]);

  const onDraft = (next: Draft): void => {
    onNotice(undefined);
    setDraft(next);
  };
  useLayoutEffect(() => {
    const follow = (): void => {
      const link = takeLink();
      if (link?.fault) onNotice({ error: atPlace("the link's model was not opened", new Phrase(link.fault.parts)) });
      if (!link?.value) return;
      setDraft(draftOf(link.value));
      onNotice({
        diagnostics: [
          note("reading", `this is the link's model${given && "; the one given to ecir ui is under “Example”"}`),
        ],
      });
    };
    follow();
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  const onPreset = (chosen: Preset): void => {
    // A copy, so that choosing it again sets its horizon and bond again.
    setPreset({ ...chosen });
    onDraft(draftOf(chosen.spec));
  };
  return { draft, model, fault, presets, preset, example, own: own.draft, notice, isKept, onDraft, onPreset, onNotice };
}
