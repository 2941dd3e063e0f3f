import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { CLI } from "../cli/run.js";

/** Runs `ecir ui` for one test, and returns its address. */
export async function startUi(...args) {
  const child = spawn(process.execPath, [CLI, "ui", ...args], { stdio: ["ignore", "pipe", "ignore"] });
  onTestFinished(() => child.kill());
  return String(await once(child.stdout, "data")).trim();
}
