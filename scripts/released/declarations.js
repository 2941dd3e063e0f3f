// Holds the present declarations to a release's.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { compile } from "./consumer.js";

const ENTRIES = ["ecir", "ecir/io", "ecir/charts"];

function writeEntries(folder) {
  writeFileSync(join(folder, "entries.ts"), ENTRIES.map((entry, n) => `import * as e${n} from "${entry}";\n`).join(""));
  return "entries.ts";
}

/** The entry points must compile with ECMAScript's types alone, and bring in no other package's. */
export function leakedTypes(folder) {
  const { program, faults } = compile(folder, [writeEntries(folder)]);
  const isForeign = (file) =>
    program.isSourceFileDefaultLibrary(file)
      ? /lib\.(dom|webworker)/.test(file.fileName)
      : !/\/node_modules\/ecir\/|\/entries\.ts$/.test(file.fileName);
  const foreign = program.getSourceFiles().find(isForeign);
  return foreign ? [`the public types load ${foreign.fileName}`, ...faults] : faults;
}

/** A release's declarations, less the breaks that its broken.json admits. */
function releasedText(folder, version) {
  const broken = join(folder, version, "broken.json");
  let text = readFileSync(join(folder, version, "api.txt"), "utf8");
  for (const [was, is] of existsSync(broken) ? JSON.parse(readFileSync(broken, "utf8")) : []) {
    if (!text.includes(was)) throw new Error(`${version}/broken.json: the release has no ${was}`);
    text = text.replace(was, is);
  }
  return text;
}

/**
 * A function must do in place of the released one, so its inputs may widen and its result may not. A value of a
 * released type must still be of that type, so a new field is optional. No field may go, not even an optional one.
 */
export function changedDeclarations(folder, version) {
  const text = releasedText(folder, version);
  writeFileSync(join(folder, version, "api.d.ts"), text);
  const files = [writeEntries(folder), `${version}/api.d.ts`];
  const { program, faults } = compile(folder, files, { lib: ["lib.es2022.d.ts", "lib.dom.d.ts"] });
  const checker = program.getTypeChecker();
  const [entries, released] = files.map((file) => program.getSourceFile(join(folder, file)));
  const exportOf = (node, name) => checker.tryGetMemberInModuleExports(name, checker.getSymbolAtLocation(node));
  const fits = (source, target) => checker.isTypeAssignableTo(source, target);
  const keysOf = (type) => checker.getPropertiesOfType(checker.getNonNullableType(type)).map(({ name }) => name);
  const lost = (was, is) => keysOf(was).flatMap((key) => (keysOf(is).includes(key) ? [] : `has lost ${key}`));
  const parametersOf = (type) =>
    type
      .getCallSignatures()
      .at(-1)
      ?.parameters.map((one) => checker.getTypeOfSymbol(one)) ?? [];

  function* changesOf(old, present) {
    if (old.flags & ts.SymbolFlags.Value) {
      const [was, is] = [old, present].map((symbol) => checker.getTypeOfSymbol(symbol));
      if (!fits(is, was)) yield "takes less, or returns something wider";
      const parameters = parametersOf(is);
      for (const [n, parameter] of parametersOf(was).entries()) {
        if (!parameters[n]) yield `has lost parameter ${n + 1}`;
        else if (!checker.getNonNullableType(parameters[n]).isUnion()) yield* lost(parameter, parameters[n]);
      }
      return;
    }
    const [was, is] = [old, present].map((symbol) => checker.getDeclaredTypeOfSymbol(symbol));
    if (!fits(was, is)) yield "refuses a value of the released type: a field is narrower, or new and not optional";
    if (!was.isUnion()) yield* lost(was, is);
  }

  for (const [, entry, name] of text.matchAll(/^\/\/ (\S+)\nexport (?:declare )?\w+ (\w+)/gm)) {
    const found = exportOf(entries.statements[ENTRIES.indexOf(entry)].moduleSpecifier, name);
    const present = found && found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
    const changes = present ? changesOf(exportOf(released, name), present) : ["is no longer exported"];
    for (const change of changes) faults.push(`${name} of ${entry} ${change}`);
  }
  return faults;
}
