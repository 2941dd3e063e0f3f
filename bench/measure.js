import { execFile, execFileSync, spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { promisify } from "node:util";

/** The same sequence as uniforms() in peers/peers.cpp. */
export function uniforms(count) {
  let state = 1;
  return Float64Array.from({ length: count }, () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  });
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** The nanoseconds per item of the fastest repeat in a second or so, as the peers measure themselves. */
export function fastest(items, work) {
  let best = Infinity;
  let result;
  for (let repeats = 0, end = performance.now() + 1500; repeats < 3 || performance.now() < end; repeats++) {
    const start = performance.now();
    result = work();
    best = Math.min(best, performance.now() - start);
  }
  return { nanoseconds: (1e6 * best) / items, result };
}

const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error("rss",process.resourceUsage().maxRSS,"cpu",process.cpuUsage().user+process.cpuUsage().system))';

/** The wall time, processor time and peak memory of the fastest of some runs of Node. */
export function runNode(args, repeats = 1) {
  const runs = Array.from({ length: repeats }, () => {
    const start = performance.now();
    const { status, stderr } = spawnSync(process.execPath, ["--import", REPORT_MEMORY, ...args], { encoding: "utf8" });
    if (status !== 0) throw new Error(stderr);
    const megabytes = Math.max(...[...stderr.matchAll(/rss (\d+)/g)].map(([, size]) => size / 1024));
    const processor = 1e3 * Math.max(...[...stderr.matchAll(/cpu (\d+)/g)].map(([, time]) => Number(time)));
    return { nanoseconds: 1e6 * (performance.now() - start), processor, megabytes };
  });
  return runs.sort((a, b) => a.nanoseconds - b.nanoseconds)[0];
}

/** The wall time of several runs of Node that start together. */
export async function runTogether(commands) {
  const start = performance.now();
  await Promise.all(
    commands.map((args) => promisify(execFile)(process.execPath, ["--import", REPORT_MEMORY, ...args])),
  );
  return 1e6 * (performance.now() - start);
}

const isBuilt = new Map();

/** The numbers that a program in peers/ prints; undefined where it cannot be built. */
export function runPeer(program, args) {
  const path = `bench/build/${program}`;
  if (!isBuilt.has(program)) {
    mkdirSync("bench/build", { recursive: true });
    isBuilt.set(
      program,
      spawnSync("g++", ["-O2", `bench/peers/${program}.cpp`, "-o", path, "-lQuantLib"]).status === 0,
    );
    if (!isBuilt.get(program))
      console.error("Running without peers. They need g++, libquantlib0-dev and libboost-dev.");
  }
  return isBuilt.get(program) ? execFileSync(path, args, { encoding: "utf8" }).split(" ").map(Number) : undefined;
}

/** A peer's nanoseconds per item and its checksum. */
export function peer(name) {
  const printed = runPeer("peers", [name]);
  return printed && { nanoseconds: printed[0], checksum: printed[1] };
}

export function duration(nanoseconds) {
  const power = Math.min(3, Math.max(0, Math.floor(Math.log10(nanoseconds) / 3)));
  return `${Number((nanoseconds / 1000 ** power).toPrecision(3))} ${["ns", "µs", "ms", "s"][power]}`;
}

export function report(work, measured, target, isMet) {
  const verdict = isMet === undefined ? "" : isMet ? "met" : "MISSED";
  console.log(`${work.padEnd(46)} ${measured.padEnd(46)} ${target.padEnd(16)} ${verdict}`.trimEnd());
}

/** Reports our time beside a peer's. With `checksum`, first makes sure that both did the same work. */
export function compare(work, nanoseconds, peerName, other, factor, checksum) {
  if (!other) return report(work, duration(nanoseconds), `${factor}× ${peerName}`);
  if (checksum !== undefined && !(Math.abs(checksum / other.checksum - 1) < 1e-8)) {
    throw new Error(`${work}: our checksum is ${checksum}, and ${peerName}'s is ${other.checksum}`);
  }
  const ratio = other.nanoseconds / nanoseconds;
  const measured = `${duration(nanoseconds)}; ${peerName} ${duration(other.nanoseconds)}; ${ratio.toFixed(1)}× faster`;
  return report(work, measured, `${factor}×`, ratio >= factor);
}

export function limit(work, nanoseconds, most) {
  report(work, duration(nanoseconds), `under ${duration(most)}`, nanoseconds < most);
}
