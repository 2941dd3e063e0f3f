import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { EcirError } from "../diagnostics/errors.js";

const LOOPBACK = "127.0.0.1";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".txt": "text/plain",
};
const HEADERS = {
  "Cache-Control": "no-store",
  "Content-Security-Policy":
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src data:; worker-src 'self' blob:; frame-ancestors 'none'",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

/** Read once, so that no request ever names a path on the disk. */
function pageFiles(modelText: string | undefined): Map<string, string> {
  const folder = new URL("web/", import.meta.url);
  const files = new Map(readdirSync(folder).map((name) => [name, readFileSync(new URL(name, folder), "utf8")]));
  if (modelText === undefined) return files;
  const page = (files.get("index.html") ?? "").replace('name="model" content=""', 'name="model" content="model.json"');
  return files.set("index.html", page).set("model.json", modelText);
}

function pageServer(files: ReadonlyMap<string, string>): Server {
  return createServer(({ method, url = "/", headers }, response) => {
    const reply = (status: number, body: string, type = ".txt"): void => {
      response.writeHead(status, { ...HEADERS, "Content-Type": `${TYPES[type]}; charset=utf-8` }).end(body);
    };
    const name = url.split("?")[0].slice(1) || "index.html";
    const file = files.get(name);
    // Another name for this address is how a foreign page would try to read the model (DNS rebinding).
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(headers.host ?? "")) reply(403, "Use 127.0.0.1 or localhost.\n");
    else if (method !== "GET" && method !== "HEAD") reply(405, "Only GET is served.\n");
    else if (file === undefined) reply(404, "Not found.\n");
    else reply(200, file, extname(name));
  });
}

/** Serves the page and the model, and nothing else, until the process ends. Returns its address. */
export async function servePage(modelText: string | undefined, port: number): Promise<string> {
  const server = pageServer(pageFiles(modelText)).listen(port, LOOPBACK);
  try {
    await once(server, "listening");
  } catch (error) {
    const reason = { EADDRINUSE: "is in use", EACCES: "needs more rights" }[
      (error as NodeJS.ErrnoException).code ?? ""
    ];
    throw reason
      ? new EcirError("invalid-argument", `port ${port} ${reason}; give another, or leave --port out`)
      : error;
  }
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}
