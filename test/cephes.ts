// The special functions that tests compare with. They are WebAssembly, and fail if called before it has compiled.
import cephes from "cephes";

await cephes.compiled;

export default cephes;
