/**
 * Each byte is a character from `(` on, with `%` before it to add 86 or `&` to add 172. Base64
 * would hide the repeats from gzip, and make the download a third larger; this adds a fiftieth.
 *
 * This is an arrow, as the minifier of webpack 5.114 can lose a declared function that is called once.
 */
export const decodePrintable = (text: string): Uint8Array<ArrayBuffer> => {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < 40) bytes[length] = (code - 36) * 86;
    else bytes[length++] += code - 40;
  }
  return bytes.subarray(0, length);
};
