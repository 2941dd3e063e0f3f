import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { note } from "../diagnostics/diagnostic.js";
import { atPlace, Phrase } from "../diagnostics/phrase.js";
import { formatModel, readModel } from "../io/model-file.js";
import type { Model } from "../model/model.js";
import { draftOf } from "./draft.js";
import { save } from "./files.js";
import { fragmentOf } from "./link.js";
import { attempt, attemptAsync } from "./outcome.js";
import { FileButton } from "./parts/fields.js";
import { Messages } from "./parts/messages.js";
import type { Editing } from "./use-editing.js";

const LOCAL = ["127.0.0.1", "localhost"];

/** Opens a model, and passes it on as a file or a link. */
export function ModelButtons({ model, onDraft, onNotice }: Editing): VNode {
  const [link, setLink] = useState<{ model: Model; address: string; isCopied: boolean }>();
  const open = async (file: File): Promise<void> => {
    const { value, fault } = await attemptAsync(() => readModel(file));
    if (fault) onNotice({ error: atPlace(file.name, new Phrase(fault.parts)) });
    else onDraft(draftOf(value));
  };
  const copy = async (shared: Model): Promise<void> => {
    const { value: address, fault } = attempt(() => new URL(fragmentOf(shared), location.href).href);
    if (fault) return onNotice({ error: fault });
    // There is no clipboard on plain http, and a browser may refuse it.
    const isCopied = await navigator.clipboard?.writeText(address).then(
      () => true,
      () => false,
    );
    setLink({ model: shared, address, isCopied });
  };
  const reach = LOCAL.includes(location.hostname) ? "; it opens on this machine, while the server runs" : "";
  return (
    <>
      <div class="row compact">
        <FileButton label="Open model" onFile={open} />
        <button type="button" disabled={!model} onClick={() => model && save("model.json", formatModel(model))}>
          Save model
        </button>
        <button type="button" disabled={!model} onClick={() => model && copy(model)}>
          Copy link
        </button>
      </div>
      {link && link.model === model && (
        <>
          <input
            type="text"
            readOnly
            aria-label="Link"
            value={link.address}
            onFocus={({ currentTarget }) => currentTarget.select()}
          />
          <Messages
            diagnostics={[
              note("result", `${link.isCopied ? "the copied" : "this"} link holds the whole model${reach}`),
            ]}
          />
        </>
      )}
    </>
  );
}
