/** What the programs in app/ must answer, in every runtime. */

export const LIBRARY_ANSWERS = {
  replaced: "due 05/2031",
  numbered: "b",
  inLongString: 13 * 20_000 + 2,
  afterPrefilter: [63_000 + 13 * 20_000 - 7, 63_000 + 13 * 20_000 + 3],
  inHaystack: 2 * 20_000 + 2,
  replacementCharacters: 0,
  inBytes: [1, 3],
  set: [0, 2],
  hostile: false,
  error: "syntax",
  dropIn: "a<1>b<22>",
  re2: [0xff, 98, 98],
  lines: ["café\n", "end"],
  precompiled: 13 * 20_000 + 2,
  tagged: "café",
  tree: "alternation",
  query: [1],
  timeLimit: "time",
  stream: "a key=***\nend",
};

const POOL_ANSWERS = {
  blob: ["log:400001:café failed\n", "note:1:nothing failed\n"],
  corpus: ["log:400001:café failed\n"],
  selected: ["café failed\n"],
  regex: "привет",
  error: "syntax",
  timeout: "TimeoutError",
  afterTimeout: ["note:1:nothing failed\n"],
};

export const ALL_ANSWERS = { ...LIBRARY_ANSWERS, pool: POOL_ANSWERS };

const ENCODING_ANSWERS = ["똠", "똠", "ў", "ў"];

export const MOCKED_ANSWERS = [ALL_ANSWERS, ENCODING_ANSWERS];

export const SERVER_ANSWERS = {
  ...ALL_ANSWERS,
  encodings: ENCODING_ANSWERS,
  files: ["café\n"],
  sharesClasses: true,
};

export const SLIM_ANSWERS = { found: "bb" };
