import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { long } from "../long.js";
import { CLI, example, workspace } from "./run.js";

vi.setConfig({ testTimeout: 60_000 });

const SMOOTH = example("smooth.json");
const MODEL = { r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 };
const PRICE = { command: "price", options: { ...MODEL, maturities: [1] } };
/** Temporary files go to the workspace, where a test can see them. */
const inside = (folder) => ({ cwd: folder, env: { ...process.env, TMPDIR: folder } });

/** Sends the requests to one server, and gives each one's last reply with its diagnostics. */
function serve({ folder }, ...requests) {
  const input = requests.map((one, id) => (typeof one === "string" ? one : JSON.stringify({ id, ...one }))).join("\n");
  const options = { ...inside(folder), input, encoding: "utf8", maxBuffer: 1e8 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, "serve"], options);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  const answers = [];
  let said = [];
  for (const reply of stdout.trimEnd().split("\n").map(JSON.parse)) {
    if (reply.diagnostic) said.push(reply.diagnostic);
    if (!reply.result && !reply.error) continue;
    answers.push({ ...reply, said });
    said = [];
  }
  expect(answers).toHaveLength(requests.length);
  return answers;
}

function records({ result, error }) {
  expect(error).toBeUndefined();
  return result.rows.map((row) => withoutNulls(Object.fromEntries(row.map((cell, n) => [result.columns[n], cell]))));
}
const withoutNulls = (row) => Object.fromEntries(Object.entries(row).filter(([, cell]) => cell !== null));
const cellsOf = (path) =>
  readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));

describe("ecir serve", () => {
  it("gives the command line's rows, also from a kept model, and carries no option over", () => {
    const space = workspace();
    const text = readFileSync(SMOOTH, "utf8");
    const kept = { command: "price", arguments: [{ model: "a" }] };
    const [first, shifted, again, replaced, unknown] = serve(
      space,
      { command: "price", arguments: [{ model: "a", text }] },
      { ...kept, options: { shift: "1%", maturities: ["6M", 2], columns: ["price"] } },
      kept,
      { command: "price", arguments: [{ model: "a", text: JSON.stringify(MODEL) }] },
      { command: "price", arguments: [{ model: "b" }] },
    );
    expect(records(first)).toEqual(space.rows("price", SMOOTH));
    expect(records(shifted)).toEqual(
      space.rows("price", SMOOTH, "--shift", "1%", "--maturities", "6M,2", "--columns", "price"),
    );
    expect(again.result).toEqual(first.result);
    expect(replaced.result).not.toEqual(first.result);
    expect(unknown.error.code).toBe("unknown-model");
  });

  it("reads a table as it is, and takes no text for a flag", () => {
    const ids = ["007", "--help", 'a,"b"\nc', "#é;", "=1+1"];
    const bonds = { table: { columns: ["id", "maturity", "rate"], rows: ids.map((id) => [id, 1.234, null]) } };
    const [lone, table, comma, direct, dashed, value] = serve(
      workspace({ "--help": MODEL }),
      { command: "price", options: { ...MODEL, bonds: { table: { columns: ["maturity"], rows: [[1.234]] } } } },
      { command: "price", options: { ...MODEL, bonds } },
      { command: "price", options: { ...MODEL, bonds, decimal: "comma" } },
      { command: "price", options: { ...MODEL, maturities: 1.234 } },
      { command: "price", arguments: ["--help"], options: { maturities: 1.234 } },
      { command: "price", options: { ...MODEL, at: "--help" } },
    );
    const [{ price }] = records(direct);
    expect(records(table)).toMatchObject(ids.map((id) => ({ id, maturity: 1.234, price })));
    expect(records(lone)).toMatchObject([{ maturity: 1.234, price }]);
    expect(comma.result).toEqual(table.result);
    expect(dashed.result).toEqual(direct.result);
    expect(value.error).toMatchObject({ code: "usage", field: "at" });
  });

  it("returns a fitted model and its chart, and says each warning in each request", () => {
    const space = workspace();
    const doubtful = { model: "d", text: JSON.stringify({ ...MODEL, r0: 3, theta: 4 }) };
    const [fit, lax, strict, clean] = serve(
      space,
      { command: "fit", arguments: [example("treasury.csv")], options: { out: "model.json" }, wants: ["svg"] },
      { command: "price", arguments: [doubtful] },
      { command: "price", arguments: [doubtful], options: { strict: true } },
      { ...PRICE, options: { ...PRICE.options, strict: true, out: "price.csv" } },
    );
    expect(fit.result.model.text).toBe(readFileSync(space.path("model.json"), "utf8"));
    expect(fit.result.svg).toContain("<svg");
    expect(lax.said.map(({ severity }) => severity)).toContain("warning");
    expect(strict.said).toEqual(lax.said);
    expect(strict.error.code).toBe("strict");
    expect(clean.result.rows).toEqual([]);
    expect(cellsOf(space.path("price.csv"))).toHaveLength(1);
  });

  it("keeps only the models that were used last", () => {
    const use = (key, text) => ({ command: "price", arguments: [{ model: key, text }], options: { maturities: 1 } });
    const taught = Array.from({ length: 64 }, (_, n) => use(`m${n}`, JSON.stringify(MODEL)));
    const answers = serve(workspace(), ...taught, use("m0"), use("new", JSON.stringify(MODEL)), use("m0"), use("m1"));
    expect(answers.slice(-2).map(({ error }) => error?.code)).toEqual([undefined, "unknown-model"]);
  });

  it("outlives bad requests, and leaves no file of theirs", () => {
    const space = workspace({ "bonds.csv": "maturity\n1\n" });
    const price = (options) => ({ command: "price", options: { ...MODEL, ...options } });
    const bad = [
      ["{", "invalid-request"],
      ["[]", "invalid-request"],
      [{ ...PRICE, option: {} }, "invalid-request"],
      [{ command: "ui" }, "usage"],
      [{ command: "serve" }, "usage"],
      [{ ...PRICE, wants: ["paths"] }, "usage"],
      [{ ...PRICE, cwd: "missing" }, "invalid-file"],
      [{ command: "price", arguments: ["-"] }, "invalid-file"],
      [{ command: "simulate", options: MODEL }, "usage"],
      [price({ help: true }), "usage"],
      [price({ maturities: [] }), "usage"],
      [price({ out: "-" }), "invalid-file"],
      [price({ bonds: { table: { columns: ["maturity"], rows: [[1, 2]] } } }), "invalid-request"],
      [price({ bonds: { table: { columns: ["id", "maturity"], rows: [["# 1", 2]] } } }), "invalid-request"],
      // These two fail after their rows are written.
      [price({ maturities: 0, out: "half.csv", plot: "half.svg" }), "invalid-argument"],
      [price({ bonds: "bonds.csv", out: "bonds.csv" }), "invalid-file"],
    ];
    const answers = serve(space, ...bad.map(([request]) => request), PRICE);
    expect(answers.map(({ error }) => error?.code)).toEqual([...bad.map(([, code]) => code), undefined]);
    expect(readdirSync(space.folder)).toEqual(["bonds.csv"]);
  });

  long("outlives a line that is too long", () => {
    const [refused, next] = serve(workspace(), "x".repeat((128 << 20) + 1), PRICE);
    expect(refused.error.message).toMatch(/128 MB/);
    expect(records(next)).toHaveLength(1);
  });

  it("gives as an array the paths that it writes to a file", () => {
    const space = workspace();
    const run = { ...MODEL, horizon: 2, steps: 4, paths: 1100, firstPath: 6 };
    const asking = (command, options, ...files) => ({ command, arguments: files, options, wants: ["paths"] });
    const trades = {
      text: "id,type,maturity,counterparty\na,zero,1.5,North\nb,zero,3,South\n",
    };
    const answers = serve(
      space,
      asking("simulate", { ...run, tenors: [5], threads: 2, out: "0.csv" }),
      asking("simulate", { ...run, pick: 5, out: "1.csv" }),
      asking("exposure", { ...run, out: "2.csv" }, trades),
    );
    for (const [n, { result, error }] of answers.entries()) {
      expect(error).toBeUndefined();
      const { file, shape, names, paths, times, counterparties } = result.paths;
      const values = new Float64Array(new Uint8Array(readFileSync(file)).buffer);
      expect(values).toHaveLength(shape.reduce((size, length) => size * length));
      const labels = paths.flatMap((path) =>
        (counterparties ?? [[]]).flatMap((party) => times.map((time) => [path, time, party].flat())),
      );
      const lines = labels.map((label, row) => [...label, ...names.map((_, i) => values[i * labels.length + row])]);
      expect(lines.map(String)).toEqual(cellsOf(space.path(`${n}.csv`)).map(String));
    }
  });

  it("describes each flag by its own definition", () => {
    const [{ result }] = serve(workspace(), { command: "describe" });
    const options = Object.fromEntries(
      result.commands.flatMap(({ name, options }) => options.map((one) => [`${name}.${one.name}`, one])),
    );
    expect(options).toMatchObject({
      "value.keyRates": { type: "time", list: true },
      "value.credit": { type: "file", list: false },
      "fit.volatilities": { type: "file", list: true },
      "fit.noShift": { type: "boolean" },
      "price.sigma": { type: "coefficient" },
      "price.method": { type: "text", choices: expect.arrayContaining(["monte-carlo"]) },
      "simulate.horizon": { type: "time", required: true },
      "simulate.paths": { type: "integer" },
      "simulate.yieldFloor": { type: "number", list: true },
      "simulate.report": { type: "output" },
    });
  });

  it("reports progress, and removes its unfinished files when it is stopped", async () => {
    const { folder } = workspace();
    const server = spawn(process.execPath, [CLI, "serve"], inside(folder));
    onTestFinished(() => void server.kill("SIGKILL"));
    const options = { ...MODEL, horizon: 30, every: 360, paths: 2e6, threads: 1, out: "set.csv" };
    server.stdin.write(`${JSON.stringify({ command: "simulate", options, wants: ["paths"] })}\n`);
    for await (const line of createInterface(server.stdout)) if (!JSON.parse(line).diagnostic) break;
    expect(readdirSync(folder)).toHaveLength(2);
    server.kill();
    await once(server, "exit");
    expect(readdirSync(folder)).toEqual([]);
  });
});
