/** A whole input that stays in Wasm for many searches. */

import { Form, NULL } from "../abi/index.js";
import { Budget, type Evictable } from "./budget.js";
import { Appender, reserve, type Source } from "./encode.js";
import { discardIfBloated, instance, whenDiscarded } from "./instance.js";
import type { Text } from "./window.js";

const BUDGET_BYTES = 256 << 20;
/** The budget keeps the last few whatever their size, which past this would leave no room for one more. */
const MAX_KEPT_BYTES = 1 << 30;
/** What each costs beyond its bytes, in Wasm and in JavaScript. */
const OVERHEAD_BYTES = 1024;

let totalBytes = 0;
const budget = new Budget(BUDGET_BYTES, BUDGET_BYTES, () => totalBytes);

whenDiscarded(() => {
  budget.forget();
  totalBytes = 0;
});

/** It does not hold its source, which can therefore be collected before a finalizer frees this. */
export class Resident implements Text, Evictable {
  address = NULL;
  usedAt = 0;
  readonly from = 0;
  to = 0;
  #bytes = 0;

  /** Copies `source` in, unless it is there already. */
  load(source: Source): void {
    this.usedAt = budget.now;
    if (this.address !== NULL) return;
    if (totalBytes > MAX_KEPT_BYTES) for (const member of budget.members) member.free();
    const wasm = instance();
    const address = wasm.newText();
    try {
      wasm.exports.textClear(address, typeof source === "string" ? Form.String : Form.Bytes);
      reserve(wasm, address, source.length);
      this.to = new Appender().append(wasm, address, source, 0, source.length);
    } catch (error) {
      wasm.exports.textFree(address);
      discardIfBloated();
      throw error;
    }
    this.address = address;
    this.#bytes = wasm.exports.textBytes(address) + OVERHEAD_BYTES;
    totalBytes += this.#bytes;
    budget.admit(this, this.#bytes);
  }

  free(): void {
    if (!budget.members.delete(this)) return;
    instance().exports.textFree(this.address);
    this.forget();
    totalBytes -= this.#bytes;
  }

  forget(): void {
    this.address = NULL;
  }

  /** Frees it for good, or so its owner expects, so that Wasm's memory may shrink too. */
  release(): void {
    this.free();
    discardIfBloated();
  }
}
