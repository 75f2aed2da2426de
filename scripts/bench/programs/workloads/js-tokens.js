import tokenize from "js-tokens";

export const run = (code) => Array.from(tokenize(code));
