import { readdirSync, readFileSync } from "node:fs";
import ts from "typescript";
import { expect, it } from "vitest";
import { asFlag, forCommand } from "../src/cli/messages.js";
import { DIAGNOSTIC_CODES, placed, warning } from "../src/diagnostics/diagnostic.js";
import { EcirError, errorData, errorFrom, located, show } from "../src/diagnostics/errors.js";
import { command, fieldName, option, phrase, withoutPlace } from "../src/diagnostics/phrase.js";
import { attempt, faultFor } from "../src/web/outcome.js";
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
    visit(ts.createSourceFile(name, readFileSync(`src/${name}`, "utf8"), ts.ScriptTarget.Latest, true));
  }
  return nodes;
}
const nodes = nodesOutsideCommand();

const callsOf = (...names) =>
  nodes
    .filter(ts.isCallExpression)
    .filter(({ expression }) => names.includes(ts.isIdentifier(expression) && expression.text));

it("names no flag in any string outside the command", () => {
  const texts = nodes.flatMap((node) =>
    ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node) || ts.isJsxText(node) ? [node.text] : [],
  );
  expect(texts.length).toBeGreaterThan(1000);
  expect(texts.filter((text) => /(?<![\w-]|var\()--[a-z]/.test(text))).toEqual([]);
});

it("has a flag for every option that a message names", () => {
  const flags = readFileSync("test/released/commands.txt", "utf8").match(/--[a-z0-9-]+/g);
  const mentions = callsOf("option").map((call) => call.arguments.map((one) => ts.isStringLiteral(one) && one.text));
  const names = mentions.map(([name]) => name).filter(Boolean);
  expect(names).toContain("quoteType");
  for (const [name, ...values] of mentions.filter(([name]) => name))
    expect(flags).toContain(asFlag({ name, values }).split(" ")[0]);
});

it("never flattens a mention in a plain template or with +", () => {
  const isFlattened = ({ parent }) => {
    if (ts.isParenthesizedExpression(parent) || ts.isConditionalExpression(parent)) return isFlattened(parent);
    if (ts.isTemplateSpan(parent)) return !ts.isTaggedTemplateExpression(parent.parent.parent);
    return ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.PlusToken;
  };
  const built = [
    ...callsOf("option", "command", "fieldName", "joined", "wordsIn"),
    ...nodes.filter((node) => ts.isTaggedTemplateExpression(node) && node.tag.getText() === "phrase"),
  ];
  expect(built.length).toBeGreaterThan(100);
  expect(built.filter(isFlattened).map((node) => `${node.getSourceFile().fileName}: ${node.getText()}`)).toEqual([]);
});

it("words an option for a program, the command and the page", () => {
  const message = phrase`give ${option("quoteType", "par", "zero", "discount")}, and ${option("dateOrder")}`;
  expect(String(message)).toBe('give `quoteType: "par" | "zero" | "discount"`, and `dateOrder`');
  expect(forCommand(message)).toBe("give --quotes par, zero or discount, and --date-order");
  expect(forPage(message)).toBe("give “Quote type” par, zero or discount, and “Date order”");
  expect(forPage(phrase`${option("unit", "percent")} or ${option("unit", "decimal")}`)).toBe(
    "“Unit” percent or decimal",
  );
  expect(forPage(option("date"), { labels: { date: "Date" } })).toBe("“Date”");
});

it.each([
  [command("fit"), "ecir fit", "the Fit tab"],
  [fieldName("factors[0].realWorld.kappa"), "factors[0].realWorld.kappa", "factor 1's real-world kappa"],
  [fieldName("realWorldTheta2"), "realWorldTheta2", "factor 2's real-world theta"],
  [fieldName("bondPrice"), "bondPrice", "“Bond price”"],
])("words %s for the command and the page", (mention, inCommand, onPage) => {
  expect(forCommand(mention)).toBe(inCommand);
  expect(forPage(mention, { columns: { bondPrice: { label: "Bond price" } } })).toBe(onPage);
});

it("leaves prose alone, even where it looks like a mention", () => {
  const cell = `${show('a "`sheet`" --unit')} in \`unit\`.csv; ecir fit reads factors[0].kappa`;
  const message = warning("reading", phrase`${cell}; give ${option("sheet")}`);
  expect(forCommand(message)).toBe(`${cell}; give --sheet`);
  expect(forPage(warning("reading", cell))).toBe(cell);
});

it("can leave out a message's place", () => {
  const { message, parts } = placed(warning("date", phrase`give ${option("date")}`), 'trade "A", line 1');
  expect(message).toBe('trade "A", line 1: give `date`');
  expect(forCommand({ parts: withoutPlace(parts) })).toBe("give --date");
});

it("names a field at fault on the page, but not beside its own control", () => {
  const { fault } = attempt(() => {
    throw new EcirError("invalid-model", "factors[1].sigma: expected a number", { field: "factors[1].sigma" });
  });
  expect(forPage(fault)).toBe("factor 2's sigma: expected a number");
  expect(faultFor(fault, "factors[1].sigma")).toBe("expected a number");
});

it("keeps an error's code, field and options when it is located and sent to another thread", () => {
  const error = new EcirError("invalid-file", phrase`rate: give ${option("unit", "bp")}`, { field: "rate" });
  expect(errorFrom(structuredClone(errorData(located(error, "line 2 (rate)") as EcirError)))).toMatchObject({
    code: "invalid-file",
    message: 'line 2 (rate): give `unit: "bp"`',
    field: "rate",
    options: [{ name: "unit", values: ["bp"] }],
  });
});

it("explains every code in the manual", () => {
  const [, ofDiagnostics, ofErrors] = readFileSync("docs/messages.md", "utf8")
    .split("## Codes of")
    .map((section) => section.match(/(?<=^\| `)[a-z-]+/gm));
  expect(ofDiagnostics).toEqual(DIAGNOSTIC_CODES);
  const [union] = readFileSync("src/diagnostics/errors.ts", "utf8").match(/type ErrorCode =[^;]+/);
  expect(ofErrors).toEqual(union.match(/(?<=\| ")[a-z-]+/g));
});
