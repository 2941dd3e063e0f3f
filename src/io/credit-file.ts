import { checkOptions } from "../diagnostics/checks.js";
import { type Credit, type CreditSpec, checkCredit, createCredit } from "../model/credit.js";
import { formatJson, parseJson, readText } from "./json.js";
import type { FileContent, ReadOptions } from "./source.js";

/**
 * Reads and checks a credit file, in any encoding. Comments and trailing commas are allowed.
 *
 * @example
 * ```ts
 * import { readCredit } from "ecir/io";
 *
 * const intensity = '{ "r0": 0.02, "kappa": 0.4, "theta": 0.03, "sigma": 0.12 }';
 * const credit = await readCredit(`{ "issuers": { "ACME": { "recovery": 0.4, "intensity": ${intensity} } } }`);
 * console.log(credit.issuers.ACME.recovery);
 * ```
 */
export async function readCredit(
  source: FileContent,
  options: Pick<ReadOptions, "encoding" | "onNote" | "onDiagnostic"> = {},
): Promise<Credit> {
  checkOptions(options, ["encoding", "onNote", "onDiagnostic"]);
  return createCredit(parseJson(await readText(source, options)).value as CreditSpec);
}

/**
 * The text of a credit file, which reads back as the same issuers to the last bit.
 *
 * @example
 * ```ts
 * import { createCredit } from "ecir";
 * import { formatCredit } from "ecir/io";
 *
 * const intensity = { r0: 0.02, kappa: 0.4, theta: 0.03, sigma: 0.12 };
 * console.log(formatCredit(createCredit({ issuers: { ACME: { recovery: 0.4, intensity } } })));
 * ```
 */
export function formatCredit(credit: Credit): string {
  checkCredit(credit);
  return formatJson(credit);
}
