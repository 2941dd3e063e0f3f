import type { Command } from "commander";
import { addExamples } from "../flags.js";

export function addServe(program: Command): void {
  const command = program
    .command("serve")
    .description("answer JSON lines on standard input and output, for Python, R and other programs")
    .action(async () => (await import("../serve/server.js")).serve());
  addExamples(command, "ecir serve < requests.jsonl > replies.jsonl");
}
