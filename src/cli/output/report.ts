import { setImmediate as nextTurn } from "node:timers/promises";
import { badArgument } from "../../diagnostics/checks.js";
import { type Diagnostic, diagnosticsOf, note } from "../../diagnostics/diagnostic.js";
import type { Model } from "../../model/model.js";
import { checkInBlocks } from "../../simulation/checks/check.js";
import type { PathOptions } from "../../simulation/scenarios.js";
import { say } from "../messages.js";
import { withProgress } from "../progress.js";
import { openDestination } from "./destination.js";
import { extensionOf } from "./output.js";

/** Opens the file and sets up the tests at once, so that a fault shows before the work. The step returns warnings. */
export function openReport(path: string, model: Model, options: PathOptions): () => Promise<readonly Diagnostic[]> {
  if (!["html", "htm"].includes(extensionOf(path))) throw badArgument("--report", "the name of an .html file", path);
  const write = openDestination(path);
  const work = checkInBlocks(model, options);
  let step = work.next();
  return async () => {
    const checks = await withProgress("Checking", async (report) => {
      for (; !step.done; step = work.next()) {
        report(step.value);
        // Lets Ctrl-C through.
        await nextTurn();
      }
      return step.value;
    });
    const { scenarioReport } = await import("../../charts/index.js");
    await write(scenarioReport(model, checks));
    const passed = checks.rows.filter(({ verdict }) => verdict === "pass").length;
    if (checks.verdict === "pass")
      say(note("result", `the scenario set passes: ${passed} of ${checks.rows.length} tests, and none fails`));
    return diagnosticsOf(checks);
  };
}
