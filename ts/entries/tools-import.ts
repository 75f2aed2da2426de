/** Imports the tools' compiled Wasm, for workerd. The build puts this in place of tools-inline.ts. */

import module from "../../dist/linrex-tools.wasm";
import { provideTools } from "../binding/tools.js";

provideTools(() => module);
