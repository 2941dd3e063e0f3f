/** The module compiled from assembly/, in base 64. scripts/build-simd.js writes binary.js. */
export const BINARY: string;
