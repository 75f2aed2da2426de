/** The build puts these in place of Node's globals, which Jest with jsdom hides or replaces. */

export { Blob } from "node:buffer";
export { TextDecoder, TextEncoder } from "node:util";
