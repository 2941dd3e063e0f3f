import { setImmediate as nextTurn } from "node:timers/promises";
import { type ScenarioEvidence, scenarioCheckSteps } from "../../calibration/check-scenarios.js";
import { badArgument } from "../../diagnostics/checks.js";
import { type Diagnostic, diagnosticsOf, note } from "../../diagnostics/diagnostic.js";
import type { Model } from "../../model/model.js";
import type { PathOptions } from "../../simulation/scenarios.js";
import { say } from "../messages.js";
import { withProgress } from "../progress.js";
import { session } from "../session.js";
import { openDestination } from "./destination.js";
import { extensionOf } from "./output.js";

/** Opens the file, if there is one, and sets up the tests at once, so that a fault shows before the work. The step returns warnings. */
export function openReport(
  path: string | undefined,
  model: Model,
  options: PathOptions & ScenarioEvidence,
): () => Promise<readonly Diagnostic[]> {
  if (path !== undefined && !["html", "htm"].includes(extensionOf(path)))
    throw badArgument("--report", "the name of an .html file", path);
  const write = path === undefined ? undefined : openDestination(path);
  const work = scenarioCheckSteps(model, options);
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
    const { client } = session();
    if (write || client?.wants("html")) {
      const html = (await import("../../charts/index.js")).scenarioReport(model, checks);
      if (client?.wants("html")) client.give("html", html);
      await write?.(html);
    }
    const passed = checks.rows.filter(({ verdict }) => verdict === "pass").length;
    if (checks.verdict === "pass")
      say(
        note(
          "result",
          `the scenario set passes: ${passed} of ${checks.rows.length} tests, and none fails${checks.realism ? ", so its paths follow the model" : ""}`,
        ),
      );
    if (checks.realism?.verdict === "pass") {
      const grounds = [options.history && "is not far from its history", options.criteria && "meets every criterion"];
      say(note("result", `the scenario set is believable: it ${grounds.filter(Boolean).join(", and ")}`));
    }
    checks.realism?.diagnostics?.filter(({ severity }) => severity === "note").forEach(say);
    return diagnosticsOf(checks);
  };
}
