import type { VNode } from "preact";
import { FileButton } from "./fields.js";

interface SideFileProps {
  readonly label: string;
  readonly about: string;
  readonly file: File | undefined;
  readonly onFile: (file: File | undefined) => void;
}

/** An optional file that goes with a tab's main one. */
export function SideFile({ label, about, file, onFile }: SideFileProps): VNode {
  return (
    <div class="row whole">
      <FileButton label={label} onFile={onFile} />
      <p class={file ? "" : "muted"}>{file?.name ?? about}</p>
      {file && (
        <button type="button" onClick={() => onFile(undefined)}>
          Remove {label.toLowerCase()}
        </button>
      )}
    </div>
  );
}
