/** The exports of a module given in base 64, or undefined where the engine will not run it. */
export function instantiate<Exports>(binary: string): Exports | undefined {
  try {
    const bytes = Uint8Array.from(atob(binary), (character) => character.charCodeAt(0));
    return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as Exports;
  } catch {
    // No WebAssembly, no SIMD, no address space, or a policy or a limit on the main thread that forbids compiling.
    return undefined;
  }
}
