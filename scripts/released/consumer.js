// A user's project, with the packed tarball installed. It needs no network.
import { execFileSync, execSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import ts from "typescript";

function pack(folder) {
  execSync("npm pack --silent --ignore-scripts", { env: { ...process.env, npm_config_pack_destination: folder } });
  return readdirSync(folder)[0];
}

/** Only the declared dependencies are linked, so an import of anything else fails as it would for a user. */
export function install(folder, programs, tarball = pack(folder)) {
  mkdirSync(join(folder, "node_modules/ecir"), { recursive: true });
  execFileSync("tar", ["-xzf", tarball, "-C", "node_modules/ecir", "--strip-components=1"], { cwd: folder });
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  for (const name of [...Object.keys(dependencies), "@types/node"]) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve("node_modules", name), link, "junction");
  }
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  cpSync(programs, folder, { recursive: true });
}

/** As `tsc --strict`, with no skipLibCheck. By default neither the DOM's types nor Node's are known. */
export function compile(folder, files, options = {}) {
  const program = ts.createProgram(
    files.map((file) => join(folder, file)),
    {
      strict: true,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2022,
      lib: ["lib.es2022.d.ts"],
      types: [],
      typeRoots: [join(folder, "node_modules/@types")],
      skipDefaultLibCheck: true,
      ...options,
    },
  );
  const host = { getCurrentDirectory: () => folder, getCanonicalFileName: (name) => name, getNewLine: () => "" };
  return { program, faults: ts.getPreEmitDiagnostics(program).map((fault) => ts.formatDiagnostic(fault, host)) };
}
