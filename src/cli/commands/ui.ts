import type { Command } from "commander";
import { checkWhole } from "../../diagnostics/checks.js";
import { note } from "../../diagnostics/diagnostic.js";
import { formatModel } from "../../io/model-file.js";
import { addExamples, parseWhole } from "../flags.js";
import { say } from "../messages.js";
import { addModelFlags, hasModelFlags, loadModel, type ModelFlags } from "../model-flags.js";

async function run(path: string | undefined, flags: ModelFlags & { readonly port?: number }): Promise<void> {
  const { servePage } = await import("../page-server.js");
  const { port = 0 } = flags;
  checkWhole("--port", port, 0, 65_535);
  const model = path !== undefined || hasModelFlags(flags) ? await loadModel(path, flags) : undefined;
  console.log(await servePage(model && formatModel(model), port));
  say(note("result", "open that address in a browser on this machine; Ctrl-C stops the server"));
}

export function addUi(program: Command): void {
  const command = program
    .command("ui")
    .description("serve a page to explore the model in, on this machine only")
    .argument("[model]", "a model file to open it with")
    .option("--port <n>", "the port to serve the page on (default: any that is free)", parseWhole)
    .action(run);
  addModelFlags(command);
  addExamples(command, "ecir ui", "ecir ui model.json --port 8080");
}
