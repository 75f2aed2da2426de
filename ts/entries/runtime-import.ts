/** Imports the runtime's compiled Wasm, for workerd. The build puts this in place of runtime-inline.ts. */

import module from "../../dist/linrex-runtime.wasm";
import { provideModule } from "../binding/module.js";

provideModule(() => module);
