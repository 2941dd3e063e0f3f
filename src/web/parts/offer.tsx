import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Running } from "./results.js";

/** The page keeps a spec that it is given as it is. Spreading compares a model as its spec, and not as its file. */
export const isSameModel = (a: object | undefined, b: object | undefined): boolean =>
  a !== undefined && JSON.stringify({ ...a }) === JSON.stringify({ ...b });

interface OfferProps {
  /** `ready` if there is a result for the inputs as they are, and `taken` once it is the page's model. */
  readonly state: "none" | "ready" | "taken";
  readonly job: { readonly progress: number | undefined; cancel(): void };
  /** What the job is working on. */
  readonly request: unknown;
  readonly onTake: () => void;
  readonly onRestart: () => void;
}

const STATUS = {
  none: "",
  ready: "Until then, the page's model stays as it is.",
  taken: "This is now the page's model.",
};

/** The button that makes a result the page's model, and the progress towards that result. */
export function Offer({ state, job, request, onTake, onRestart }: OfferProps): VNode {
  const [cancelled, setCancelled] = useState<unknown>();
  const cancel = (): void => {
    setCancelled(request);
    job.cancel();
  };
  const restart = (): void => {
    setCancelled(undefined);
    onRestart();
  };
  const isStopped = request !== undefined && cancelled === request && job.progress === undefined && state === "none";
  return (
    <div class="row">
      <button type="button" class="primary" disabled={state !== "ready"} onClick={onTake}>
        Use this model
      </button>
      {isStopped && (
        <button type="button" onClick={restart}>
          Run again
        </button>
      )}
      <Running progress={job.progress} cancel={cancel} />
      <p role="status" class={state === "taken" ? undefined : "muted"}>
        {STATUS[state]}
      </p>
    </div>
  );
}
