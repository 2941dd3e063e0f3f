// The streams and normal draws of numerics/random.ts, four lanes at a time.

import { exp, log } from "../../../numerics/simd/assembly/elementary";
import { add, both, first, mul } from "../../../numerics/simd/assembly/pairs";
import { listMarked, mark, marked, markOf } from "./marks";
import { EDGES, HEIGHTS, NEXT, ROW, SIGNS, STREAMS, WORDS } from "./memory";

const TAIL_START: f64 = 3.654152885361009;
const WORD_UNIT: f64 = 1.0 / 4294967296.0;
const ACROSS_UNIT: f64 = 1.0 / 8388608.0;

/** The address of a lane's first word of state. The others follow at steps of 16 bytes. */
function stateOf(factor: i32, lane: i32): usize {
  return STREAMS + 2 * ROW * factor + 16 * (lane & ~3) + 4 * (lane & 3);
}

/** Philox4x32-10, as in numerics/philox.ts. */
function philox(key: u64, counter: u64, stream: u32, state: usize): void {
  let k0 = u32(key);
  let k1 = u32(key >> 32);
  let c0 = u32(counter);
  let c1 = u32(counter >> 32);
  let c2 = stream;
  let c3: u32 = 0;
  for (let round = 0; round < 10; round++) {
    const product0 = u64(c0) * 0xd2511f53;
    const product2 = u64(c2) * 0xcd9e8d57;
    c0 = u32(product2 >> 32) ^ c1 ^ k0;
    c1 = u32(product2);
    c2 = u32(product0 >> 32) ^ c3 ^ k1;
    c3 = u32(product0);
    k0 += 0x9e3779b9;
    k1 += 0xbb67ae85;
  }
  store<u32>(state, c0);
  store<u32>(state, c1, 16);
  store<u32>(state, c2, 32);
  store<u32>(state, c3, 48);
}

export function seedLanes(factor: i32, lanes: i32, seed: f64, firstIndex: f64, antithetic: bool): void {
  for (let lane = 0; lane < lanes; lane++) {
    const index = u64(firstIndex) + lane;
    const isMirror = antithetic && (index & 1) === 1;
    philox(u64(seed), index - u64(isMirror), factor, stateOf(factor, lane));
    store<f64>(SIGNS + 8 * (lane & 1), isMirror ? -1 : 1);
  }
}

/** xoshiro128++ on one lane. */
function nextWord(state: usize): i32 {
  const s0 = load<i32>(state);
  const s1 = load<i32>(state, 16);
  const s2 = load<i32>(state, 32) ^ s0;
  const old3 = load<i32>(state, 48);
  const s3 = old3 ^ s1;
  store<i32>(state, s0 ^ s3);
  store<i32>(state, s1 ^ s2, 16);
  store<i32>(state, s2 ^ (s1 << 9), 32);
  store<i32>(state, rotl(s3, 11), 48);
  return rotl(s0 + old3, 7) + s0;
}

function rotated(words: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(words, bits), i32x4.shr_u(words, 32 - bits));
}

/** The same on four. */
function nextWords(state: usize): v128 {
  const s0 = v128.load(state);
  const s1 = v128.load(state, 16);
  const s2 = v128.xor(v128.load(state, 32), s0);
  const old3 = v128.load(state, 48);
  const s3 = v128.xor(old3, s1);
  v128.store(state, v128.xor(s0, s3));
  v128.store(state, v128.xor(s1, s2), 16);
  v128.store(state, v128.xor(s2, i32x4.shl(s1, 9)), 32);
  v128.store(state, rotated(s3, 11), 48);
  return i32x4.add(rotated(i32x4.add(s0, old3), 7), s0);
}

function uniform(state: usize): f64 {
  return 0.5 + (f64(nextWord(state)) + 0.5) * WORD_UNIT;
}

/** The uniforms that a pair's words stand for. */
export function uniformsAt(at: usize): v128 {
  const words = f64x2.convert_low_i32x4_s(v128.load64_zero(at >> 1, WORDS));
  return add(both(0.5), mul(mul(v128.load(SIGNS), add(words, both(0.5))), both(WORD_UNIT)));
}

function tail(state: usize): f64 {
  while (true) {
    const excess = -first(log(both(uniform(state)))) / TAIL_START;
    if (-2 * first(log(both(uniform(state)))) > excess * excess) return TAIL_START + excess;
  }
}

/** The whole ziggurat on one lane, unmirrored. */
function ziggurat(firstWord: i32, state: usize): f64 {
  let word = firstWord;
  while (true) {
    const layer: usize = 8 * (word & 255);
    const x = (f64(word >> 8) + 0.5) * ACROSS_UNIT * load<f64>(layer, EDGES);
    if (abs(x) < load<f64>(layer + 8, EDGES)) return x;
    if (layer === 0) return copysign(tail(state), x);
    const bottom = load<f64>(layer, HEIGHTS);
    const height = bottom + uniform(state) * (load<f64>(layer + 8, HEIGHTS) - bottom);
    if (height < first(exp(both((-x * x) / 2)))) return x;
    word = nextWord(state);
  }
}

/** Stores a pair's draws as if they fell in their layers' cores. Returns a bit for each that did. */
function drawInCores(at: usize, positions: v128, word0: i32, word1: i32, units: v128): i32 {
  // One load brings a layer's edge and the next, which is its core's.
  const edges0 = v128.load(8 * (word0 & 255), EDGES);
  const edges1 = v128.load(8 * (word1 & 255), EDGES);
  const across = mul(add(f64x2.convert_low_i32x4_s(positions), both(0.5)), units);
  const x = mul(across, v128.shuffle<f64>(edges0, edges1, 0, 2));
  v128.store(at, x, NEXT);
  return i64x2.bitmask(f64x2.lt(f64x2.abs(x), v128.shuffle<f64>(edges0, edges1, 1, 3)));
}

/** Fills NEXT with a normal for each lane, and WORDS with the words that they started from. */
export function drawNormals(factor: i32, end: usize): void {
  const states = stateOf(factor, 0);
  const units = mul(v128.load(SIGNS), both(ACROSS_UNIT));
  let at: usize = 0;
  do {
    const words = nextWords(states + 2 * at);
    v128.store(at >> 1, words, WORDS);
    const low = i32x4.shr_s(words, 8);
    const high = v128.shuffle<i64>(low, low, 1, 1);
    const inCores =
      drawInCores(at, low, i32x4.extract_lane(words, 0), i32x4.extract_lane(words, 1), units) |
      (drawInCores(at + 16, high, i32x4.extract_lane(words, 2), i32x4.extract_lane(words, 3), units) << 2);
    mark(at >> 5, inCores);
    at += 32;
  } while (at < end);
  const count = listMarked(end >> 5, 0b1111);
  for (let entry: usize = 0; entry < count; entry++) {
    const group = marked(entry);
    for (let outside = markOf(group) ^ 0b1111; outside !== 0; outside &= outside - 1) {
      const lane = 4 * i32(group) + ctz(outside);
      const x = ziggurat(load<i32>(4 * lane, WORDS), stateOf(factor, lane));
      store<f64>(8 * lane, load<f64>(8 * (lane & 1), SIGNS) * x, NEXT);
    }
  }
}
