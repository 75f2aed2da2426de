import Prism from "prismjs";

export const run = (code) => Prism.highlight(code, Prism.languages.javascript, "javascript");
