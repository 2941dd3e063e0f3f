import { existsSync, readFileSync } from "node:fs";
import { describe } from "vitest";

/** Publishers' files, which are not ours to commit. */
const FOLDER = process.env.ECIR_MARKET_DATA ?? "../shared/data";
const isPresent = existsSync(FOLDER);
if (!isPresent) console.warn(`Skipping the tests on publishers' files: ${FOLDER} is absent.`);

export const describeWithData = describe.skipIf(!isPresent);
export const marketFile = (name) => readFileSync(`${FOLDER}/${name}`);
