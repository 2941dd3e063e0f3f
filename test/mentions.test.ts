import { readdirSync, readFileSync } from "node:fs";
import ts from "typescript";
import { expect, it } from "vitest";
import { asFlag } from "../src/cli/messages.js";
import { EcirError, errorData, located, show } from "../src/diagnostics/errors.js";
import { option, wordOptions } from "../src/diagnostics/mentions.js";
import { forPage } from "../src/web/wording.js";

/** Every node of every source file outside the command. */
function nodesOutsideCommand(): ts.Node[] {
  const nodes: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    nodes.push(node);
    node.forEachChild(visit);
  };
  for (const name of readdirSync("src", { recursive: true, encoding: "utf8" })) {
    if (!/\.tsx?$/.test(name) || /^cli[\\/]/.test(name)) continue;
    visit(ts.createSourceFile(name, readFileSync(`src/${name}`, "utf8"), ts.ScriptTarget.Latest));
  }
  return nodes;
}
const nodes = nodesOutsideCommand();

it("names no flag in any string outside the command", () => {
  const texts = nodes.flatMap((node) =>
    ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node) || ts.isJsxText(node) ? [node.text] : [],
  );
  expect(texts.length).toBeGreaterThan(1000);
  expect(texts.filter((text) => /(?<![\w-]|var\()--[a-z]/.test(text))).toEqual([]);
});

it("has a flag for every option that a message names", () => {
  const flags = readFileSync("test/released/commands.txt", "utf8").match(/--[a-z0-9-]+/g);
  const names = nodes
    .filter(ts.isCallExpression)
    .filter(({ expression }) => ts.isIdentifier(expression) && expression.text === "option")
    .flatMap(({ arguments: [name] }) => (ts.isStringLiteral(name) ? [name.text] : []));
  expect(names).toContain("quoteType");
  for (const name of names) expect(flags).toContain(asFlag({ name, values: [] }));
});

it("words an option for a program, the command and the page", () => {
  const message = `give ${option("quoteType", "par", "zero", "discount")}, and ${option("dateOrder")}`;
  expect(message).toBe('give `quoteType: "par" | "zero" | "discount"`, and `dateOrder`');
  expect(wordOptions(message, asFlag)).toBe("give --quotes par, zero or discount, and --date-order");
  expect(forPage(message)).toBe("give “Quote type” par, zero or discount, and “Date order”");
  expect(forPage(`${option("unit", "percent")} or ${option("unit", "decimal")}`)).toBe("“Unit” percent or decimal");
  expect(forPage(option("date"), { date: "Date" })).toBe("“Date”");
});

it("leaves the user's own text alone", () => {
  const cell = show('a "`sheet`" --unit');
  expect(wordOptions(`${cell}; give ${option("sheet")}`, asFlag)).toBe(`${cell}; give --sheet`);
  expect(forPage(cell)).toBe(cell);
});

it("keeps an error's code, field and options when it is located and sent to another thread", () => {
  const error = new EcirError("invalid-file", `give ${option("unit", "bp")}`, { field: "rate" });
  const data = structuredClone(errorData(located(error, "line 2") as EcirError));
  expect(new EcirError(data.code, data.message, data)).toMatchObject({
    code: "invalid-file",
    field: "rate",
    options: [{ name: "unit", values: ["bp"] }],
  });
});
