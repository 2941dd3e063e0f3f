import { session } from "./session.js";

/** Work that ends sooner than this shows no bar, which would only flicker. */
const DELAY_MS = 300;

/** Runs `work` with a progress bar, if standard error is a terminal. `work` reports the share done, from 0 to 1. */
export async function withProgress<T>(
  label: string,
  work: (report: (share: number) => void) => Promise<T>,
): Promise<T> {
  const { client } = session();
  if (client) return work((share) => client.progress(label, share));
  if (!process.stderr.isTTY) return work(() => {});
  const { SingleBar, Presets } = (await import("cli-progress")).default;
  const format = `${label} {bar} {percentage}%, {eta_formatted} left`;
  const bar = new SingleBar(
    { format, clearOnComplete: true, barsize: 30, linewrap: true, etaBuffer: 200 },
    Presets.shades_classic,
  );
  const showAt = performance.now() + DELAY_MS;
  try {
    return await work((share) => {
      if (bar.isActive) bar.update(1000 * share);
      else if (performance.now() > showAt) bar.start(1000, 1000 * share);
    });
  } finally {
    bar.stop();
  }
}
