import moo from "moo";

const lexer = moo.compile({
  space: { match: /\s+/, lineBreaks: true },
  comment: [{ match: /\/\/.*/ }, { match: /\/\*[^]*?\*\//, lineBreaks: true }],
  string: [/"(?:\\.|[^\n"\\])*"/, /'(?:\\.|[^\n'\\])*'/],
  number: /0x[\da-fA-F]+|\d+(?:\.\d+)?/,
  name: {
    match: /[A-Za-z_$][\w$]*/,
    type: moo.keywords({ keyword: ["const", "let", "function", "return", "if", "else", "for"] }),
  },
  operator: ["===", "!==", "=>", "&&", "||", "++", "+=", "<=", ">=", "..."],
  other: /\S/,
});

export const run = (code) => Array.from(lexer.reset(code), ({ type }) => type);
