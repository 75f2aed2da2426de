/** What the decoders' library imports from `node:buffer`, for the scripts that may import nothing. */

import { builtIn } from "./built-in.js";

export const { isAscii } = builtIn("node:buffer");
