// Builds dist/. With --quick it leaves out the type declarations.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";
import { buildSimd } from "./build-simd.js";
import { licences } from "./licences.js";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const isExternal = (id) => Object.keys(dependencies).some((name) => id === name || id.startsWith(`${name}/`));

const modulesOf = ({ output }) => output.flatMap((file) => file.moduleIds ?? []);

// ml-matrix exports a CommonJS bundle; only from its source can the unused parts be dropped.
const resolve = {
  mainFields: ["browser", "module", "main"],
  alias: {
    "ml-matrix": createRequire(import.meta.url)
      .resolve("ml-matrix")
      .replace(/matrix\.js$/, "src/index.js"),
  },
};

/** A chunk of the source files that match, with whatever they import that no earlier chunk holds. */
const chunk = (name, pattern) => ({ name, test: (id) => pattern.test(relative("src", id).replaceAll(sep, "/")) });

// Node takes a few milliseconds to load a file however small it is, so folders that are used together make one file.
// The searches stay apart, since they bring a matrix library that only fits need.
const groups = [
  chunk("core", /^(diagnostics|dates|model|bond)\/|^numerics\/(?!least-squares|quasi-likelihood|maximise)/),
  chunk("pricing", /^(trades|pricing)\//),
  chunk("simulation", /^simulation\/(?!checks)/),
];

await buildSimd();
rmSync("dist", { recursive: true, force: true });

// The small libraries that every command loads are bundled: from node_modules they take over 100 ms to start.
// The bundler must keep top-level `const`, which the JIT folds into the numerical loops.
const library = await build({
  input: {
    index: "src/index.ts",
    io: "src/io/index.ts",
    charts: "src/charts/index.ts",
    cli: "src/cli/main.ts",
    "book-worker": "src/cli/threads/book-worker.ts",
    "exposure-worker": "src/cli/threads/exposure-worker.ts",
    "simulation-worker": "src/cli/threads/simulation-worker.ts",
  },
  platform: "neutral",
  resolve,
  external: (id) => id.startsWith("node:") || isExternal(id),
  output: { dir: "dist", chunkFileNames: "[name]-[hash].js", codeSplitting: { groups } },
});
chmodSync("dist/cli.js", 0o755);
writeFileSync("dist/third-party-licences.txt", licences(modulesOf(library)));

// The page holds everything it needs, and draws its charts in the browser's own document.
const browserDocument = fileURLToPath(new URL("../src/web/browser-document.ts", import.meta.url));
const page = await build({
  input: { main: "src/web/main.tsx", worker: "src/web/worker.ts" },
  platform: "browser",
  resolve: { ...resolve, alias: { ...resolve.alias, "./document.js": browserDocument } },
  moduleTypes: { ".csv": "text" },
  output: { dir: "dist/web", chunkFileNames: "[name]-[hash].js", minify: { compress: false, mangle: true } },
});
for (const name of ["index.html", "style.css"]) copyFileSync(`src/web/${name}`, `dist/web/${name}`);
writeFileSync("dist/web/third-party-licences.txt", licences(modulesOf(page)));

if (!process.argv.includes("--quick")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--project", "tsconfig.types.json"], { stdio: "inherit" });
}
