/** Imports the compiled Wasm, for workerd. The build puts this in place of wasm-inline.ts. */

// This source and its bundles all lie two folders below the package's root.
import module from "../../dist/linrex.wasm";
import { provideModule } from "../binding/module.js";

provideModule(() => module);
