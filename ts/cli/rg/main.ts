/** The process of the command `linrex`. */

import "../../entries/decoders-file.js";
import "../../entries/wasm-file.js";
import { describeOsError } from "../../node/os-error.js";
import { Output, OutputError } from "../output.js";
import { commandLine, printError } from "../process.js";
import { FAILURE, linrex, SUCCESS } from "./linrex.js";
import { NAME } from "./messages.js";

async function main(): Promise<number> {
  const output = new Output();
  try {
    const status = await linrex(commandLine(), output);
    output.flush();
    return status;
  } catch (error) {
    if (error instanceof OutputError && error.isClosedPipe) return SUCCESS;
    printError(NAME, describeOsError(error));
    return FAILURE;
  }
}

// All output is written by now, so nothing needs to wait for a worker or a child.
void main().then((status) => process.exit(status));
