/** A worker's side of `Workers`: it takes the Wasm, and then answers calls to its service. */

import { expose } from "comlink";
import { provideModule } from "../binding/module.js";
import { endpointOf, nodeThreads } from "./endpoint.js";
import { carryErrors } from "./errors.js";

export interface Served<Service> {
  /** Takes the compiled Wasm. Given a name, it holds that Web Lock for as long as it lives. */
  start(module: WebAssembly.Module, lock?: string): Promise<void>;
  service: Service;
}

export function serve(service: object): void {
  const served: Served<object> = {
    service,
    async start(module, lock) {
      provideModule(() => module);
      if (lock === undefined) return;
      await new Promise((resolve, reject) => {
        navigator.locks.request(lock, () => new Promise(() => resolve(undefined))).catch(reject);
      });
    },
  };
  carryErrors();
  expose(served, endpointOf(nodeThreads()?.parentPort ?? globalThis));
}
