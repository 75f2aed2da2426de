/** The program for runtimes that have a console. It must end by itself. */

import { tryOnServer } from "./server.js";

void tryOnServer().then((answers) => console.log(JSON.stringify(answers)));
