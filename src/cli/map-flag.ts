import { existsSync } from "node:fs";
import type { Command } from "commander";
import { show } from "../diagnostics/errors.js";
import type { ColumnMap } from "../io/source.js";
import { isHeld, withInput } from "./input.js";
import { say } from "./messages.js";

export interface MapFlags {
  readonly map?: readonly string[];
  readonly encoding?: string;
}

/** It joins the group of `addFileFlags`, so it is added after that. */
export function addMapFlag(command: Command): void {
  command.option(
    "--map <header=field>",
    'what a column holds, such as "Zins=coupon(%)", or "Yield=" to ignore it; or a file of such lines. May be repeated',
    (text: string, earlier: string[] = []) => [...earlier, text],
  );
}

/** A later flag overrules an earlier one for the same header, so that one run can amend a file. */
export async function mapFrom({ map, encoding }: MapFlags): Promise<ColumnMap | undefined> {
  if (map === undefined) return undefined;
  const [{ readMapFile, splitPair }, { badMap }] = await Promise.all([
    import("../io/table/map-file.js"),
    import("../io/table/column-map.js"),
  ]);
  const pairs = new Map<string, string>();
  for (const text of map) {
    const pair = splitPair(text);
    if (!pair && text !== "-" && !isHeld(text) && !existsSync(text))
      throw badMap(`${show(text)} is neither HEADER=FIELD nor a file`);
    const own = pair ? [pair] : await withInput(text, (source) => readMapFile(source, { encoding, onDiagnostic: say }));
    for (const [header, field] of own) pairs.set(header, field);
  }
  return Object.fromEntries(pairs);
}
