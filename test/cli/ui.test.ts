import { once } from "node:events";
import { request } from "node:http";
import { describe, expect, it } from "vitest";
import { SMOOTH } from "../support.js";
import { startUi } from "../web/server.js";
import { example, workspace } from "./run.js";

async function statusOf(address, options) {
  const [response] = await once(request(address, options).end(), "response");
  response.resume();
  return response.statusCode;
}

describe("ecir ui", () => {
  it("serves the page and the model on loopback, and nothing else", async () => {
    const address = await startUi(example("smooth.json"));
    expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect(await (await fetch(`${address}model.json`)).json()).toMatchObject({ sigma: SMOOTH.sigma });
    for (const path of ["/../cli.js", "/%2e%2e/cli.js", "/package.json", "//", "/constructor"]) {
      expect(await statusOf(address, { path }), path).toBe(404);
    }
    expect(await statusOf(address, { method: "POST" })).toBe(405);
    expect(await statusOf(address, { headers: { host: "example.test" } })).toBe(403);
  });

  it("refuses a port that is in use, and a bad model", async () => {
    const { refuses } = workspace({ "bad.json": "{}" });
    refuses(["ui", "--port", new URL(await startUi()).port], /in use/);
    refuses(["ui", "bad.json"], /r0/);
  });
});
