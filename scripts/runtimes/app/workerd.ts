/** What `workerd test` calls. */

import { tryLibrary } from "./library.js";

export default { test: () => console.log(JSON.stringify(tryLibrary())) };
