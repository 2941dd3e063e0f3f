/** The columns of a listing of cash flows, in order. An option's line has only some of them, and may come first. */
export function cashFlowColumns(date: string | undefined): string[] {
  return ["id", ...(date ? ["date"] : []), "time", "kind", "amount", "discountFactor", "presentValue"];
}

/** These follow for a trade that depends on a default. */
export const DEFAULT_COLUMNS = ["survival", "onDefault"];
