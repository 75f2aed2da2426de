import { tryAll } from "./all.js";
import { report } from "./report.js";

report(tryAll);
