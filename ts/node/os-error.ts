/** The system's errors in the C library's words, which other commands print and Node does not. */

import { getSystemErrorMap } from "node:util";

/** Those for which Node's words differ by more than the first capital. */
const WORDS: Partial<Record<string, string>> = {
  EBUSY: "Device or resource busy",
  EEXIST: "File exists",
  EIO: "Input/output error",
  EISDIR: "Is a directory",
  ELOOP: "Too many levels of symbolic links",
  ENAMETOOLONG: "File name too long",
  ENFILE: "Too many open files in system",
  ENOMEM: "Cannot allocate memory",
  EOVERFLOW: "Value too large for defined data type",
  ESPIPE: "Illegal seek",
  ETXTBSY: "Text file busy",
};

/** As `No such file or directory`. An error that is not the system's gives its message. */
export function strerror(error: unknown): string {
  return systemWords(error) ?? (error as Error).message;
}

/** As `No such file or directory (os error 2)`. */
export function describeOsError(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  const words = systemWords(error);
  return words === undefined ? message : `${words} (os error ${Math.abs(errno)})`;
}

function systemWords(error: unknown): string | undefined {
  const { errno } = error as NodeJS.ErrnoException;
  const known = errno === undefined ? undefined : getSystemErrorMap().get(errno);
  if (known === undefined) return undefined;
  const [code, words] = known;
  return WORDS[code] ?? words[0].toUpperCase() + words.slice(1);
}
