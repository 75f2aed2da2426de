/** Reads the examples of the documentation, and turns `expression; // value` into a check. */

import { readdirSync, readFileSync } from "node:fs";
import ts from "typescript";
import { inRoot } from "../../scripts/support/paths.js";

export interface Block {
  place: string;
  /** Of its first line of code. */
  line: number;
  text: string;
  language?: string;
  isForBrowser?: boolean;
}

export function codeBlocks(): Block[] {
  const pages = readdirSync(inRoot("docs")).filter((name) => name.endsWith(".md"));
  return ["README.md", ...pages.map((name) => `docs/${name}`)].flatMap((page) => {
    const markdown = readFileSync(inRoot(page), "utf8");
    return Array.from(markdown.matchAll(/^ *```(\w*)(.*)\n([^]*?)^ *```$/gm), (found) => {
      const [, language, rest, text] = found;
      const line = markdown.slice(0, found.index).split("\n").length + 1;
      return { place: `${page}:${line}`, line, text, language, isForBrowser: rest === " browser" };
    });
  });
}

/** Values are compared as text, so that they can leave the process. Typed arrays read as arrays. */
const PRELUDE = `
  const $shown = [];
  const $print = (value) => JSON.stringify(value, (_, part) =>
    part === undefined ? "<undefined>" : ArrayBuffer.isView(part) ? [...part] : part);
  const $show = (line, ...values) => $shown.push([line, ...values.map($print)]);`;

/** JavaScript that leaves what it found in `$shown`, and how many statements add to that. */
export function withChecks({ place, line, text }: Block): { code: string; checks: number } {
  const file = ts.createSourceFile("example.ts", text, ts.ScriptTarget.Latest);
  let [code, copied, checks] = [PRELUDE, 0, 0];
  const visit = (node: ts.Node): void => {
    const comment = ts.getTrailingCommentRanges(text, node.end)?.at(0);
    const value =
      ts.isExpressionStatement(node) &&
      comment !== undefined &&
      valueIn(text.slice(comment.pos + 2, comment.end).trim(), place);
    if (!value) return ts.forEachChild(node, visit);
    const at = line + file.getLineAndCharacterOfPosition(node.end).line;
    code += text.slice(copied, node.getStart(file));
    code += `$show(${at}, ${node.expression.getText(file)}, ${value});`;
    copied = node.end;
    checks++;
  };
  visit(file);
  const options = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 };
  return { code: ts.transpile(code + text.slice(copied), options), checks };
}

/** The literal that a comment begins with. Prose may follow it, after a comma or a colon. */
function valueIn(comment: string, place: string): string | undefined {
  if (!/^(["'[{]|-?\d|(true|false|null|undefined)\b)/.test(comment)) return undefined;
  const value = Array.from(comment.matchAll(/[,:;] |$/g), ({ index }) => comment.slice(0, index))
    .filter((start) => isExpression(start))
    .at(0);
  if (value === undefined) throw new Error(`${place}: "${comment}" does not begin with a value`);
  return value;
}

function isExpression(text: string): boolean {
  return ts.transpileModule(`(${text});`, { reportDiagnostics: true }).diagnostics?.length === 0;
}
