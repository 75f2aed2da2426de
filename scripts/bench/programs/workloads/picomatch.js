import picomatch from "picomatch/posix";

const matchers = [
  "**/*.ts",
  "**/*.{js,json}",
  "src/**/*.test.ts",
  "**/node_modules/**",
  "docs/*/*.md",
  "tests/**/[a-m]*.spec.tsx",
  "!**/*.css",
  "*/*/!(*.test).ts",
].map((glob) => picomatch(glob));

export const run = (paths) => matchers.map((isMatch) => paths.filter((path) => isMatch(path)));
