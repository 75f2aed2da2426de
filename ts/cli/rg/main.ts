/** The process of the command `linrex`. */

import "../../entries/decoders-file.js";
import "../../entries/wasm-file.js";
import { describeOsError } from "../../node/os-error.js";
import { Output } from "../output.js";
import { commandLine, printError } from "../process.js";
import { FAILURE, linrex } from "./linrex.js";
import { NAME } from "./messages.js";

async function main(): Promise<number> {
  try {
    return await linrex(commandLine(), new Output());
  } catch (error) {
    printError(NAME, describeOsError(error));
    return FAILURE;
  }
}

// All output is written by now, so nothing needs to wait for a worker or a child.
void main().then((status) => process.exit(status));
