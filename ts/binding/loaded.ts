/** What a search needs of a program, whether the engine compiled it or the runtime loaded it. */

import { Description, Form, NULL, ProgramFlag, type Address, type Progress } from "../abi/index.js";
import type { Instance } from "./instance.js";

export abstract class LoadedProgram {
  address = NULL;
  /** The form in which it needs strings. */
  stringForm = Form.String;
  /** A search may read far from its match. */
  looksFar = false;
  /** A search may pass a limit, since the pattern backtracks or has counters. */
  mayFail = false;

  /** Puts it in Wasm if need be. That uses a window, so this comes before loading an input. */
  abstract load(): Address;

  abstract afterSearch(wasm: Instance): void;

  /** Throws if a search has failed, which it can only if `mayFail`. */
  checkProgress?(progress: Progress): void;

  /** Takes in the `Description` that begins at `at`. */
  protected describe(words: Int32Array, at: number): void {
    const flags = words[at + Description.Flags];
    this.stringForm = flags & ProgramFlag.SplitsPairs ? Form.CodeUnits : Form.String;
    this.looksFar = (flags & ProgramFlag.LooksFar) !== 0;
    this.mayFail = (flags & (ProgramFlag.Backtracks | ProgramFlag.HasCounters)) !== 0;
  }
}
