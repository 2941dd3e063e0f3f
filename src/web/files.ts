import { MAX_FILE_BYTES } from "../io/source.js";

/** A copy in memory, since a browser refuses to read a file again once it has changed on disk. */
export async function snapshot(file: File): Promise<File> {
  return file.size > MAX_FILE_BYTES ? file : new File([await file.arrayBuffer()], file.name);
}

export function save(name: string, content: string | Blob): void {
  const href = URL.createObjectURL(new Blob([content]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
