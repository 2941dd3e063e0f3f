// The output and the pictures that the docs show are the command's own. To regenerate them, build, and then run
//
//     ECIR_UPDATE_DOCS=1 npx vitest run test/guide.test.ts

import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { CLI } from "./cli/run.js";
import { long } from "./long.js";
import { blocksOf, PAGES, project } from "./manual.js";

const UPDATE = process.env.ECIR_UPDATE_DOCS === "1";
const STALE = "is stale: see the top of test/guide.test.ts";
const NUMBER = /-?\d+(?:\.\d+)?(?:e[+-]?\d+)?/g;
/** Smaller differences are rounding error, which varies with the platform. */
const NOISE = 1e-14;

/** The worth of a number's last digit. Whole numbers are counts and dates, and have no slack. */
function lastDigit(number) {
  const [, decimals = "", exponent = "0"] = /(?:\.(\d+))?(?:e(.+))?$/.exec(number);
  return decimals || exponent !== "0" ? 10 ** (Number(exponent) - decimals.length) : 0;
}

/** `fresh`, with each number that is within one last digit of its counterpart in `shown` written as it is there. */
function toDigitsShown(fresh, shown) {
  const numbers = shown.match(NUMBER) ?? [];
  return fresh.replace(NUMBER, (number) => {
    const old = numbers.shift() ?? number;
    const digits = [old, number].map(lastDigit).filter((digit) => digit > 0);
    const slack = digits.length > 0 ? 1.5 * Math.min(...digits) : 0;
    return Math.abs(number - old) <= Math.max(slack, NOISE) ? old : number;
  });
}

function expectCurrent(file, fresh) {
  if (UPDATE) writeFileSync(file, fresh);
  const shown = readFileSync(file, "utf8");
  const lines = (text) => text.replace(/ +/g, " ").split(/\r?\n|(?<=>)(?=<)/);
  expect(lines(toDigitsShown(fresh, shown)), `${file} ${STALE}`).toEqual(lines(shown));
}

/** What a line of shell prints, notes and warnings included. */
function outputOf(command, cwd) {
  const script = `ecir() { "$NODE" "$CLI" "$@"; }; exec 2>&1; set -o pipefail; ${command}`;
  const env = { PATH: process.env.PATH, NODE: process.execPath, CLI };
  const { status, stdout } = spawnSync("bash", ["-c", script], { cwd, env, encoding: "utf8" });
  expect(status, `${command}\n${stdout}`).toBe(0);
  return stdout;
}

/** convergence.svg is left out: it draws rounding error itself, on a log scale. */
const picturesOf = (page) =>
  (readFileSync(page, "utf8").match(/(?<=!\[.*\]\()[^)]+\.svg/g) ?? []).filter((file) => file !== "convergence.svg");

describe("a shown number", () => {
  it.each([
    ["0.1234", "0.1235"],
    ["1.8e-9", "1.9e-9"],
    ["0", "1.1e-16"],
    ["12", "12.01"],
  ])("%s stands for %s", (shown, fresh) => expect(toDigitsShown(`x ${fresh}`, `x ${shown}`)).toBe(`x ${shown}`));

  it.each([
    ["0.1234", "0.1236"],
    ["1.8e-9", "1.8e-8"],
    ["0.5", "0.56"],
    ["0.004", "-0.004"],
    ["15", "16"],
  ])("%s does not stand for %s", (shown, fresh) => expect(toDigitsShown(fresh, shown)).toBe(fresh));
});

describe.skipIf(process.platform === "win32")("the docs' output and pictures", () => {
  const pages = PAGES.filter((page) => blocksOf(page, "console").length + picturesOf(page).length > 0);

  it("are found", () =>
    expect(pages).toEqual(expect.arrayContaining(["README.md", "docs/guide.md", "docs/fitting.md"])));

  long.each(pages)("are current: %s", (page) => {
    const { folder, path } = project();
    const transcript = (block) =>
      (block.match(/^\$ .*/gm) ?? []).map((line) => `${line}\n${outputOf(line.slice(2), folder)}`);
    const text = readFileSync(page, "utf8");
    expectCurrent(
      page,
      text.replace(/(?<=^```console\n).*?(?=^```)/gms, (block) => transcript(block).join("")),
    );

    const plainCommands = blocksOf(page, "sh").flatMap((code) => code.split("\n"));
    for (const picture of picturesOf(page)) {
      const name = basename(picture);
      const command = plainCommands.find((line) => line.includes(`--plot ${name}`));
      if (command) outputOf(command, folder);
      expectCurrent(join(dirname(page), picture), readFileSync(path(name), "utf8"));
    }
  });
});
