/** Reads a named pipe or a device, which may have nothing to give for a long time. */

import { constants, createReadStream, openSync, type Stats, closeSync } from "node:fs";
import type { Socket } from "node:net";

export interface SpecialFile {
  readonly chunks: AsyncIterable<Uint8Array>;
  readonly close: () => void;
}

export function openSpecialFile(path: string | Buffer, status: Stats): SpecialFile {
  const socket = process.platform === "win32" ? undefined : openPolled(path, status);
  const stream = socket ?? createReadStream(path);
  // Its iterator throws an error that came earlier, but only a listener makes that a handled one.
  stream.on("error", () => undefined);
  return { chunks: socket ? chunksOf(socket.unref()) : stream, close: () => void stream.destroy() };
}

/**
 * The event loop polls a pipe or a terminal. A file stream would block a thread on it, which nothing
 * can cancel and which keeps the process from exiting.
 */
function openPolled(path: string | Buffer, status: Stats): Socket | undefined {
  if (!status.isFIFO() && !status.isCharacterDevice()) return undefined;
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY);
  if (status.isFIFO()) {
    return new (process.getBuiltinModule("node:net").Socket)({
      fd,
      readable: true,
      writable: false,
    });
  }
  const tty = process.getBuiltinModule("node:tty");
  if (tty.isatty(fd)) return new tty.ReadStream(fd);
  closeSync(fd);
  return undefined;
}

/** The socket keeps the process alive only while a chunk is awaited. */
async function* chunksOf(socket: Socket): AsyncGenerator<Uint8Array> {
  for await (const chunk of socket.ref() as AsyncIterable<Uint8Array>) {
    socket.unref();
    yield chunk;
    socket.ref();
  }
}
