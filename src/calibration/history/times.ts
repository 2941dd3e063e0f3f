import { badArgument } from "../../diagnostics/checks.js";

/** A history has one time for each of its observations, in order. */
export function checkTimes(times: ArrayLike<number>, observations: string, count: number): void {
  if (times?.length !== count) throw badArgument("times", `as many as ${observations} (${count})`, times?.length);
  for (let i = 0; i < count; i++) {
    if (!Number.isFinite(times[i]) || times[i] <= times[i - 1])
      throw badArgument("times", "increasing numbers", times[i]);
  }
}
