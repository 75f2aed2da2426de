import MarkdownIt from "markdown-it";

const parser = new MarkdownIt({ html: true, typographer: true });

export const run = (markdown) => parser.render(markdown);
