/**
 * The CommonJS build uses these in place of the globals, which Jest with jsdom hides or replaces.
 * A bundler may also take that build to a browser, which has only the globals.
 */

const node = globalThis.process as Partial<NodeJS.Process> | undefined;

export const { Blob } = node?.getBuiltinModule?.("node:buffer") ?? globalThis;
export const { TextDecoder, TextEncoder } = node?.getBuiltinModule?.("node:util") ?? globalThis;
