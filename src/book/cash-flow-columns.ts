/** The columns of a listing of cash flows, in order. An option's line has only some of them, and may come first. */
export function cashFlowColumns(date: string | undefined): string[] {
  return ["id", ...(date ? ["date"] : []), "time", "kind", "amount", "discountFactor", "presentValue"];
}
