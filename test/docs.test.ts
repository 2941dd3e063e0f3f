// Runs every example in the README, the docs and the doc comments, against the built package.
// Those that show their output are in guide.test.ts.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { createModel } from "../src/index.js";
import { workspace } from "./cli/run.js";
import { long, sampled } from "./long.js";
import { blocksOf, filesIn, PAGES, project } from "./manual.js";

/** The anchors that GitHub gives to a page's headings. */
const anchorsOf = (page) =>
  (readFileSync(page, "utf8").match(/(?<=^#+ ).*/gm) ?? []).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} -]/gu, "")
      .replaceAll(" ", "-"),
  );

describe("the docs", () => {
  // `ecir ui` does not end, and has tests of its own.
  const commandsOf = (page) => blocksOf(page, "sh").flatMap((code) => code.match(/(?<=^(npx )?ecir )(?!ui).*/gm) ?? []);

  it("have their examples found, with either line end", () => {
    const { path } = workspace({ "crlf.md": readFileSync("docs/model.md", "utf8").replace(/\r?\n/g, "\r\n") });
    expect(commandsOf("docs/model.md")).not.toEqual([]);
    expect(commandsOf(path("crlf.md"))).toEqual(commandsOf("docs/model.md"));
  });

  sampled(PAGES.filter((page) => commandsOf(page).length > 0))("have commands that run: %s", (page) => {
    const { run } = project();
    for (const command of commandsOf(page)) {
      const words = command
        .replace(/ +#.*/, "")
        .match(/"[^"]*"|\S+/g)
        .map((word) => word.replaceAll('"', ""));
      const { status, stderr } = run(words);
      expect(status, `${command}\n${stderr}`).toBe(0);
    }
  });

  long("have code that type-checks and runs", () => {
    const { folder, path } = project();
    const examples = [...PAGES, ...filesIn("src", ".ts")].flatMap((file) => blocksOf(file, "ts"));
    expect(examples.length).toBeGreaterThan(30);
    for (const [n, code] of examples.entries()) writeFileSync(path(`example${n}.mts`), code);
    const paths = { ecir: [resolve("src/index.ts")], "ecir/*": [resolve("src/*/index.ts")] };
    const shared = {
      target: "ES2023",
      module: "NodeNext",
      strict: true,
      skipLibCheck: true,
      types: ["node"],
      typeRoots: [resolve("node_modules/@types")],
    };
    const node = (...args) => {
      const { status, stdout, stderr } = spawnSync(process.execPath, args, {
        cwd: folder,
        encoding: "utf8",
        maxBuffer: 1e8,
      });
      expect(status, stderr + stdout.slice(-3000)).toBe(0);
    };
    // Checked against the source, since a quick build has no declarations; then compiled alone, and run on the build.
    for (const options of [
      { paths, noEmit: true },
      { noCheck: true, noResolve: true },
    ]) {
      writeFileSync(
        path("tsconfig.json"),
        JSON.stringify({ compilerOptions: { ...shared, ...options }, include: ["*.mts"] }),
      );
      node(resolve("node_modules/typescript/bin/tsc"));
    }
    writeFileSync(path("all.mjs"), examples.map((_, n) => `await import("./example${n}.mjs");`).join("\n"));
    node("all.mjs");
  });

  it.each(PAGES)("have valid models and links: %s", (page) => {
    for (const code of blocksOf(page, "json")) expect(createModel(JSON.parse(code)).warnings).toEqual([]);
    for (const [link, file, anchor] of readFileSync(page, "utf8").matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      expect(existsSync(target), link).toBe(true);
      if (anchor) expect(anchorsOf(target), link).toContain(anchor);
    }
  });

  it("are each listed once in the README", () => {
    const listed = readFileSync("README.md", "utf8").match(/(?<=^\| \[.*\]\()[^)]+/gm);
    expect(listed.map((page) => join(page)).sort()).toEqual(filesIn("docs", ".md").sort());
  });
});
