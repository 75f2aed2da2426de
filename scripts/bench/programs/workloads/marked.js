import { marked } from "marked";

export const run = (markdown) => marked.parse(markdown);
