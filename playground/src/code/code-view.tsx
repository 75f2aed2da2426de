import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { lineOptions } from "../files/options.js";
import { refusals } from "../pattern/matches.js";
import { SWITCH_WORDS } from "../pattern/options-bar.js";
import { pool } from "../state/pool.js";
import { query, session } from "../state/store.js";
import { Card, CopyButton, Empty, Notice } from "../ui/parts.js";
import { commandFor } from "./command.js";
import { filesProgram, textProgram } from "./typescript.js";

/** The kinds of token to colour, each with its pattern. */
type Grammar = Record<string, string>;

const TYPESCRIPT: Grammar = {
  string: String.raw`(?s)"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\x60(?:[^\x60\\]|\\.)*\x60`,
  keyword: String.raw`\b(?:import|from|export|const|new|for|of|if|async|await|function)\b`,
  constant: String.raw`\b(?:true|false|\d+|[A-Z]\w+)\b`,
};
const SHELL: Grammar = {
  string: String.raw`'[^']*'|\\'`,
  keyword: String.raw`\blinrex(?:-grep)?`,
  constant: String.raw` --?[\w-]+`,
};

export function CodeView() {
  if (!query.value || refusals.value.length > 0) {
    return <Empty>The code for a valid pattern will be shown here.</Empty>;
  }
  const { line, caveats, dropped } = commandFor(query.value, session.value);
  const lacks = dropped.map((name) => `The command has no flag for “${SWITCH_WORDS[name].title}”.`);
  const files = filesProgram(query.value, lineOptions(query.value, session.value));
  return (
    <>
      <Snippet title="TypeScript" code={textProgram(query.value, session.value)} />
      <Snippet title="Command line" code={line} grammar={SHELL}>
        {[...caveats, ...lacks].map((caveat) => (
          <Notice tone="warning">{caveat}</Notice>
        ))}
        <p class="footnote">
          For bash and zsh. It searches the lines of the files in the working folder; add paths to
          search others.
        </p>
      </Snippet>
      <Snippet title="Searching files in workers" code={files} />
    </>
  );
}

interface SnippetProps {
  title: string;
  code: string | undefined;
  grammar?: Grammar;
  children?: ComponentChildren;
}

function Snippet({ title, code, grammar = TYPESCRIPT, children }: SnippetProps) {
  const copy = code !== undefined && <CopyButton label="Copy" text={() => code} />;
  return (
    <Card title={title} actions={copy}>
      {code !== undefined && <Code code={code} grammar={grammar} />}
      {children}
    </Card>
  );
}

function Code({ code, grammar }: { code: string; grammar: Grammar }) {
  const [coloured, setColoured] = useState<{ code: string; parts: ComponentChildren[] }>();
  useEffect(() => {
    // Should the pool fail, the code is still there to copy, only plain.
    colour(code, grammar).then(
      (parts) => setColoured({ code, parts }),
      () => undefined,
    );
  }, [code]);
  return (
    <pre class={grammar === SHELL ? "code wrapped" : "code"} tabIndex={0}>
      <code>{coloured?.code === code ? coloured.parts : code}</code>
    </pre>
  );
}

async function colour(code: string, grammar: Grammar): Promise<ComponentChildren[]> {
  const kinds = Object.keys(grammar);
  const tokens = await pool.regex(Object.values(grammar)).findAll(code);
  const parts = tokens.flatMap(({ start, end, patternIndex }, index) => [
    code.slice(index > 0 ? tokens[index - 1].end : 0, start),
    <span class={`code-${kinds[patternIndex]}`}>{code.slice(start, end)}</span>,
  ]);
  return [...parts, code.slice(tokens.at(-1)?.end ?? 0)];
}
