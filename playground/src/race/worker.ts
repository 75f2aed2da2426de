/** Runs the browser's `RegExp`, which can be stopped only by terminating this worker. */

import { expose, transfer } from "comlink";
import type { NativePattern } from "./native.js";

const service = {
  /** The first that `RegExp` accepts. If none, throws its reason for refusing the last. */
  choose([first, ...others]: NativePattern[]): NativePattern {
    try {
      new RegExp(first.source, first.flags);
      return first;
    } catch (error) {
      if (others.length === 0) throw error;
      return service.choose(others);
    }
  },

  spans({ source, flags }: NativePattern, input: string): Uint32Array {
    const regExp = new RegExp(source, flags);
    const offsets: number[] = [];
    for (let match; (match = regExp.exec(input));) {
      offsets.push(match.index, regExp.lastIndex);
      if (match[0] === "") {
        const isPair = regExp.unicode && (input.codePointAt(match.index) ?? 0) > 0xffff;
        regExp.lastIndex += isPair ? 2 : 1;
      }
    }
    const spans = Uint32Array.from(offsets);
    return transfer(spans, [spans.buffer]);
  },
};

export type NativeService = typeof service;

expose(service);
