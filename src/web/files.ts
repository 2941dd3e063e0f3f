import { MAX_FILE_BYTES } from "../io/source.js";

/**
 * A copy in memory, since a browser refuses to read a file again once it has changed on disk. One that is too large or
 * unreadable is passed on as it is, for its reader to report.
 */
export async function snapshot(file: File): Promise<File> {
  if (file.size > MAX_FILE_BYTES) return file;
  return file.arrayBuffer().then(
    (bytes) => new File([bytes], file.name),
    () => file,
  );
}

export function save(name: string, content: string | Blob): void {
  const href = URL.createObjectURL(new Blob([content]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  // A browser does not say when it has read the address, and a minute is ample.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
