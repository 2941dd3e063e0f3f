import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { long } from "../long.js";
import { describeWithData, marketFile } from "../market-data.js";
import { FLAGS, workspace } from "./run.js";

const PASSES = /^note: the scenario set passes: \d+ of \d+ tests, and none fails\n$/;

long("writes the same report on any threads, and changes no other output", () => {
  const { run, path } = workspace();
  const args = ["simulate", ...FLAGS, "--horizon", 2, "--paths", 2000, "--tenors", "1,10"];
  const plain = run([...args, "--out", "plain.csv"]);
  const checked = run([...args, "--out", "set.csv", "--report", "a.html", "--threads", 1]);
  run([...args, "--report", "b.html", "--threads", 2]);
  const read = (name) => readFileSync(path(name), "utf8");
  expect([checked.status, checked.stdout, checked.stderr]).toEqual([0, plain.stdout, expect.stringMatching(PASSES)]);
  expect(read("set.csv") === read("plain.csv")).toBe(true);
  expect(read("a.html")).toContain("The set passes");
  expect(read("b.html")).toBe(read("a.html"));
});

it("refuses a bad name, and writes nothing", () => {
  const { refuses, folder } = workspace();
  const args = ["simulate", ...FLAGS, "--horizon", 1, "--out", "set.csv", "--report"];
  refuses([...args, "report.pdf"], /--report.*\.html/);
  refuses([...args, "absent/report.html"], /absent/);
  expect(readdirSync(folder)).toEqual([]);
});

function expectSpoiled({ run, path }) {
  const args = ["simulate", "model.json", "--horizon", 10];
  const { stderr } = run([...args, "--steps", 10, "--report", "yearly.html"]);
  expect(stderr).toMatch(/warning: the scenario set fails/);
  expect(stderr.match(/too long/g)).toHaveLength(1);
  expect(readFileSync(path("yearly.html"), "utf8")).toContain("The set FAILS");
  expect(run([...args, "--steps", 10]).stderr).toMatch(/warning: the qe steps of 1Y are too long.*--steps to 120/);
  // A model that was fitted to a curve alone also gets a note on its defaults.
  const said = run([...args, "--every", 12, "--report", "monthly.html"]).stderr;
  expect(said.replace(/^note: the model's kappa.*default.*\n/, "")).toMatch(PASSES);
}

long("fails yearly steps near 0, and warns of them without a report", () => {
  expectSpoiled(workspace({ "model.json": { r0: 0.001, kappa: 0.3, theta: 0.0015, sigma: 0.08 } }));
});

describeWithData("the Treasury curve of 2020-08-04", () => {
  it("fails with yearly steps, and passes with monthly ones", () => {
    const space = workspace({ "archive.csv": marketFile("ust_par_1990-2023_archive.csv").toString() });
    space.run(["fit", "archive.csv", "--date", "2020-08-04", "--out", "model.json"]);
    expectSpoiled(space);
  });
});
