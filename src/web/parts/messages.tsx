import type { VNode } from "preact";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { forPage, sentence, type Vocabulary, type Worded } from "../wording.js";

interface MessagesProps extends Vocabulary {
  readonly error?: Worded;
  readonly diagnostics?: readonly Diagnostic[];
}

/** The error, then each warning once, then each note once. */
export function Messages({ error, diagnostics = [], ...vocabulary }: MessagesProps): VNode {
  const worded = (message: Worded): string => sentence(forPage(message, vocabulary));
  const texts = (severity: Diagnostic["severity"]): string[] => [
    ...new Set(diagnostics.filter((one) => one.severity === severity).map(worded)),
  ];
  return (
    <>
      {error && (
        <p class="message error" role="alert">
          {worded(error)}
        </p>
      )}
      {texts("warning").map((warning) => (
        <p key={warning} class="message warning" role="status">
          {warning}
        </p>
      ))}
      {texts("note").map((note) => (
        <p key={note} class="muted">
          {note}
        </p>
      ))}
    </>
  );
}
