import highlighter from "highlight.js/lib/core";
import javascript from "highlight.js/lib/languages/javascript";

highlighter.registerLanguage("javascript", javascript);
// Otherwise an exception is swallowed, and the code comes back plain.
highlighter.debugMode();

export const run = (code) => highlighter.highlight(code, { language: "javascript" }).value;
