import { expect, it } from "vitest";
import { workspace } from "./run.js";

/** Each term of a help page with its text, less the default and the choices. */
function entriesOf(help) {
  const lines = help
    .split("\nExamples:")[0]
    .replace(/\n {3,}/g, " ")
    .match(/^ {2}\S.*/gm);
  return lines.map((line) => {
    const [term, ...text] = line.trim().split(/ {2,}/);
    return {
      term,
      words:
        text
          .join(" ")
          .replace(/\((default|choices):.*/, "")
          .match(/\S+/g) ?? [],
    };
  });
}

it("explains every command, flag and argument", () => {
  const { run } = workspace();
  const top = entriesOf(run(["--help"]).stdout);
  const commands = top.map(({ term }) => term).filter((term) => /^[a-z]+$/.test(term) && term !== "help");
  expect(commands).toEqual(expect.arrayContaining(["price", "simulate", "exposure", "ui", "serve"]));
  for (const command of commands) {
    const { stdout } = run([command, "--help"]);
    const entries = [...top, ...entriesOf(stdout)];
    expect(
      entries.filter(({ words }) => words.length < 3),
      command,
    ).toEqual([]);
    // An argument with no help is left out of the list.
    for (const [, name] of stdout.split("\n")[0].matchAll(/[<[](?!options)(\w+)/g))
      expect(
        entries.map(({ term }) => term),
        command,
      ).toContain(name);
    expect(stdout).toContain(`\nExamples:\n  ecir ${command}`);
  }
}, 60_000);
