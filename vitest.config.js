import { COMPILED } from "./test/compiled-source.js";

// Test files share a process, and so the loaded and optimised code. A file that changes a global is listed here.
const ISOLATED = ["test/simulation/fallback.test.ts", "test/pricing/fallback.test.ts"];

const project = (name, settings) => ({
  resolve: { alias: [{ find: /^(\.\.\/)+src\//, replacement: `${COMPILED}/` }] },
  test: {
    name,
    server: { deps: { external: [/\/\.compiled\//] } },
    tags: [{ name: "long", description: "Left out of `npm test`, and run by `npm run test:long`." }],
    // Node reads any extra certificates at each start, which doubles the time of a short command. No test uses TLS.
    env: { NODE_EXTRA_CA_CERTS: "" },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    ...settings,
  },
});

export default {
  test: {
    globalSetup: "test/compiled-source.js",
    // The source is compiled once, so a watcher would test stale code.
    watch: false,
    // The main process only waits, so it needs no core of its own.
    maxWorkers: "100%",
    projects: [
      project("shared", { include: ["test/**/*.test.ts"], exclude: ISOLATED, isolate: false }),
      project("isolated", { include: ISOLATED }),
    ],
  },
};
