/** `linrex/slim`: carries no Wasm, and takes it from the caller through `init`. */

export * from "../index.js";
