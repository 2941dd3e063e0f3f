import { readdirSync, readFileSync } from "node:fs";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { bondPrice } from "../src/index.js";
import { formatModel, readModel, valueTradeFile } from "../src/io/index.js";
import { example, FLAGS, workspace } from "./cli/run.js";
import { long } from "./long.js";
import { expectNear, expectRelative } from "./support.js";

const ENTRIES = { ecir: "src/index.ts", "ecir/io": "src/io/index.ts", "ecir/charts": "src/charts/index.ts" };
const released = (name) => readFileSync(`test/released/${name}`, "utf8");
const RESULTS = JSON.parse(released("results.json"));

/** Each export, with its declaration less comments and bodies. */
function publicApi() {
  const program = ts.createProgram(Object.values(ENTRIES), { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  return Object.entries(ENTRIES).flatMap(([entry, file]) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))).map((alias) => {
      const [node] = checker.getAliasedSymbol(alias).declarations;
      const { outputText } = ts.transpileDeclaration(node.getText(), {
        compilerOptions: { removeComments: true, stripInternal: true },
      });
      return {
        entry,
        name: alias.name,
        isFunction: ts.isFunctionDeclaration(node),
        source: node.getFullText(),
        declaration: outputText,
      };
    }),
  );
}

describe("the library", () => {
  const api = publicApi().sort((a, b) => (`${a.entry} ${a.name}` < `${b.entry} ${b.name}` ? -1 : 1));

  it("exports what api.txt lists", async () => {
    await expect(api.map(({ entry, declaration }) => `// ${entry}\n${declaration}`).join("")).toMatchFileSnapshot(
      "released/api.txt",
    );
  });

  it("has an example on every function", () => {
    expect(api.filter(({ isFunction, source }) => isFunction && !source.includes("@example"))).toEqual([]);
  });

  it("loads no file reader, chart code or part of Node from its root", () => {
    const files = new Set(["index.js"]);
    for (const file of files) {
      const code = readFileSync(`dist/${file}`, "utf8");
      expect(code, file).not.toMatch(/#region src\/(io|charts|cli)\//);
      for (const [, target] of code.matchAll(/^import .*"(.+)";$/gm)) files.add(target);
    }
    expect([...files].slice(1).filter((target) => !target.startsWith("./"))).toEqual([]);
  });
});

describe("the command", () => {
  long("has the flags and columns that commands.txt lists", async () => {
    const { run, rows } = workspace();
    run(["simulate", ...FLAGS, "--horizon", 50, "--paths", 1, "--out", "history.csv"]);
    const [curve, volatilities] = [example("treasury.csv"), example("volatilities.csv")];
    const calls = {
      price: [FLAGS, [...FLAGS, "--bonds", example("bonds.csv")], [...FLAGS, "--method", "monte-carlo", "--paths", 9]],
      curve: [[curve]],
      fit: [[curve], [curve, "--volatilities", volatilities]],
      estimate: [["history.csv"]],
      credit: [[example("smooth.json"), example("cds-quotes.csv")]],
      value: [[...FLAGS, example("trades.csv"), "--risk"]],
      yield: [[example("quotes.csv"), "--date", "2025-07-03"]],
      simulate: [[...FLAGS, "--horizon", 1]],
      exposure: [[...FLAGS, example("trades.csv"), "--horizon", 1, "--paths", 100]],
      series: [[...FLAGS, "--maturity", 1]],
      paper: [["--paths", 9]],
      ui: [],
      serve: [],
    };
    const lines = Object.entries(calls).flatMap(([command, uses]) => [
      `${command} ${run([command, "--help"])
        .stdout.match(/(?<=^ {2})--[a-z0-9-]+/gm)
        .sort()
        .join(" ")}`,
      ...uses.map((args) => `  ${[...new Set(rows(command, ...args).flatMap(Object.keys))].join(",")}`),
    ]);
    await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot("released/commands.txt");
  });
});

describe("saved files", () => {
  it.each(readdirSync("test/released/models"))("open whole: %s", async (name) => {
    const text = released(`models/${name}`);
    const model = await readModel(text);
    expect(JSON.parse(formatModel(model))).toMatchObject(JSON.parse(text));
    expectRelative(bondPrice(model, { maturity: 12.5 }).price, RESULTS.prices[name], 1e-12);
  });

  it.each(Object.entries(RESULTS.values))("keep their values: %s", async (name, expected) => {
    const { rows } = await valueTradeFile(await readModel(released("models/fitted.json")), released(name));
    expect(rows).toHaveLength(expected.length);
    for (const [n, [value, error]] of expected.entries())
      expectNear(rows[n].value, value, error + Math.min(rows[n].errorEstimate, 1e-6 * Math.abs(value)));
  });
});
