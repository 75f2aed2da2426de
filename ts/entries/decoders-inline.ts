/** Carries the decoders. A later `require` of their file would fail in a test that mocks `fs`. */

import { provideLegacyDecoder } from "../lines/encodings.js";
import { loadDecoder } from "./decoders.js";

provideLegacyDecoder(loadDecoder);
