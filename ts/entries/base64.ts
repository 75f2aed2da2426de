/**
 * Node's `Buffer` is several milliseconds quicker than the loop. It is read from `globalThis`, so
 * that no bundler adds a polyfill for it.
 *
 * This is an arrow, as the minifier of webpack 5.114 can lose a declared function that is called once.
 */
export const decodeBase64 = (text: string): Uint8Array<ArrayBuffer> => {
  if ("Buffer" in globalThis) return globalThis.Buffer.from(text, "base64");
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
};
