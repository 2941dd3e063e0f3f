import { lstatSync, readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { badFile } from "../../io/source.js";

/** Linux's own limit. */
const MAX_LINKS = 40;
const DESCRIPTOR = new RegExp(`^/(?:dev|proc/${process.pid}(?:/task/\\d+)?)/fd/(\\d+)$`);

/** Where a path leads: to a file, which need not exist yet, or to one of this process's descriptors. */
export function followLinks(path: string): string | number {
  let current = path;
  for (let links = 0; links < MAX_LINKS; links++) {
    if (current === "" || current.endsWith("/") || current.endsWith(sep))
      throw badFile(`cannot write "${path}": it is not the name of a file`);
    const folder = realpathSync.native(dirname(current));
    const name = join(folder, basename(current));
    const descriptor = DESCRIPTOR.exec(name);
    if (descriptor) return Number(descriptor[1]);
    if (!lstatSync(name, { throwIfNoEntry: false })?.isSymbolicLink()) return name;
    const next = readlinkSync(name);
    // Not join, which would cancel ".." against a folder that is itself a link.
    current = isAbsolute(next) ? next : folder + sep + next;
  }
  throw badFile(`cannot write ${path}: its links form a loop`);
}
