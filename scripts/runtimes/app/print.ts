/** The program for runtimes that have a console. It must end by itself. */

import { tryAll } from "./all.js";

void tryAll().then((answers) => console.log(JSON.stringify(answers)));
