import { resolve } from "node:path";
import { badArgument } from "../../diagnostics/checks.js";
import { EcirError } from "../../diagnostics/errors.js";
import { formatModel } from "../../io/model-file.js";
import type { Model } from "../../model/model.js";
import { session } from "../session.js";
import { isStandardOutput, openDestination, type Write } from "./destination.js";
import { extensionOf, Output, type OutputFlags } from "./output.js";

export const MODEL_OUT_HELP = "save the model as JSON; - prints it in place of the rows";

/** For a command whose `--out` is a model. It may replace the base model that was read, but no other input. */
export class ModelOutput extends Output {
  private readonly writeModel: Write | undefined;
  private readonly isPrinted: boolean;
  /** Whether the model goes nowhere. */
  readonly isLost: boolean;

  constructor({ out, ...flags }: OutputFlags, base?: string) {
    super(flags);
    if (out !== undefined && ["csv", "tsv", "xlsx", "parquet", "svg"].includes(extensionOf(out))) {
      throw badArgument("--out", "a .json file for the model", out);
    }
    this.writeModel =
      out === undefined ? undefined : openDestination(out, base !== undefined && resolve(base) === resolve(out));
    this.isLost = out === undefined && !session().client;
    this.isPrinted = isStandardOutput(out);
    if (this.isPrinted && flags.columns)
      throw new EcirError(
        "invalid-argument",
        "--out - prints the model in place of the rows, so it takes no --columns",
      );
  }

  finishWith(model: Model, rows: readonly object[]): Promise<void> {
    return this.finishWithText(() => formatModel(model), rows);
  }

  async finishWithText(text: () => string, rows: readonly object[]): Promise<void> {
    session().client?.give("model", text());
    await this.writeModel?.(text());
    await this.finish(this.isPrinted ? undefined : rows);
  }
}
