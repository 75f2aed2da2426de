/** The Vite plugin that precompiles the `regex` tag of `linrex/tag`. */

import { advising, optionsOnly, RegexError } from "../errors.js";
import { precompile, type PrecompileOptions } from "../precompiled/precompile.js";
import { checkCount, checkKeys } from "../core/check.js";
import { locate } from "./locate.js";
import { findUses, TAG_MODULE, type Span } from "./references.js";
import { rewrite } from "./rewrite.js";

/** Only these, since the source must mean the same without the plugin. */
export type PluginOptions = Pick<PrecompileOptions, "layout" | "sizeLimit">;

/** What the plugin needs of Vite. Its own types would tie the package to one of its versions. */
interface Context {
  parse(code: string): unknown;
  warn(message: string): void;
}

/** What goes into the `plugins` of Vite. */
export interface Plugin {
  name: string;
  enforce: "post";
  /** Has the development server bundle `linrex/runtime` ahead of time. */
  config(): { optimizeDeps: { include: string[] } };
  /** Replaces each constant `regex` template by its precompiled form. */
  transform(this: Context, code: string, id: string): { code: string; map: string } | undefined;
}

/** The Vite plugin. It precompiles each constant `regex` template of `linrex/tag`. */
export function linrex(options: PluginOptions = {}): Plugin {
  checkKeys(options, ["layout", "sizeLimit"]);
  // A bad option is reported with the configuration, and not at some pattern.
  precompile("", { layout: options.layout });
  if (options.sizeLimit !== undefined) checkCount("sizeLimit", options.sizeLimit);
  return {
    name: "linrex",
    // By then TypeScript, JSX and the components of frameworks have all become JavaScript.
    enforce: "post",
    // The development server would otherwise learn of the runtime late, and reload the page.
    config: () => ({ optimizeDeps: { include: ["linrex/runtime"] } }),
    transform(code, id) {
      if (!isImported(code)) return undefined;
      const { imports, constants, needsTag } = findUses(this.parse(code));
      if (needsTag) {
        this.warn(
          `${id} uses ${TAG_MODULE} other than on a constant template, so the full engine is bundled`,
        );
      }
      const removed = needsTag ? [] : imports;
      if (constants.length === 0 && removed.length === 0) return undefined;
      const compiled = constants.map(({ node, pattern }) => {
        try {
          return {
            node,
            data: advising(optionsOnly("sizeLimit", "inlineUnicode"), () =>
              precompile(pattern, options),
            ),
          };
        } catch (error) {
          throw error instanceof RegexError ? located(error, id, code, node) : error;
        }
      });
      return rewrite(code, compiled, removed);
    },
  };
}

/** Only code that has the module's name in quotes is parsed. Other files may not be JavaScript. */
function isImported(code: string): boolean {
  return ['"', "'"].some((quote) => code.includes(quote + TAG_MODULE + quote));
}

/** Vite shows `loc`. The message has the place too, with the column from 1 as editors count it. */
function located(error: RegexError, id: string, code: string, node: Span): RegexError {
  const loc = locate(id, code, node, error.span[0]);
  const message = `${loc.file}:${loc.line}:${loc.column + 1}: ${error.message}`;
  return Object.assign(new RegexError(message, error), { id, loc });
}
