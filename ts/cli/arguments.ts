/** The command line. One table of flags drives both parsing and `--help`. */

const FLAGS = [
  {
    short: "e",
    long: "regexp",
    value: "PATTERN",
    does: "Search for this too; it may begin with -.",
  },
  { short: "F", long: "fixed-strings", does: "Take the patterns as plain text." },
  { short: "i", long: "ignore-case", does: "Match letters in either case." },
  { short: "w", long: "word-regexp", does: "Match only with no word character on either side." },
  { short: "n", long: "line-number", does: "Put its number before each line." },
  { short: "c", long: "count", does: "Print only the number of matching lines, if there are any." },
  { short: "h", long: "help", does: "Print this help." },
  { short: "V", long: "version", does: "Print the version." },
] as const;

type Flag = (typeof FLAGS)[number];

export interface Request {
  readonly patterns: string[];
  readonly paths: string[];
  readonly switches: Set<Flag["long"]>;
}

export function parseArguments(args: readonly string[]): Request {
  const request: Request = { patterns: [], paths: [], switches: new Set() };
  const rest = args.toReversed();
  for (let arg; (arg = rest.pop()) !== undefined;) {
    if (arg === "--") request.paths.push(...rest.splice(0).reverse());
    else if (arg.startsWith("--")) readLong(arg, rest, request);
    else if (arg.startsWith("-") && arg !== "-") readShort(arg, rest, request);
    else request.paths.push(arg);
  }
  const { patterns, paths, switches } = request;
  if (patterns.length === 0) patterns.push(...paths.splice(0, 1));
  if (patterns.length === 0 && !switches.has("help") && !switches.has("version")) {
    throw new Error("a pattern is required: linrex PATTERN [FILE...], or linrex --help");
  }
  return request;
}

function readLong(arg: string, rest: string[], request: Request): void {
  const [name] = arg.split("=", 1);
  const flag = flagNamed(name);
  const attached = name === arg ? undefined : arg.slice(name.length + 1);
  if ("value" in flag) request.patterns.push(valueOf(name, attached ?? rest.pop()));
  else if (attached === undefined) request.switches.add(flag.long);
  else throw new Error(`the flag ${name} takes no value`);
}

/** Reads a run such as `-in`, `-ie PATTERN`, `-ePATTERN` or `-e=PATTERN`. */
function readShort(arg: string, rest: string[], request: Request): void {
  const letters = Array.from(arg.slice(1));
  for (const [index, letter] of letters.entries()) {
    const flag = flagNamed(`-${letter}`);
    if ("value" in flag) {
      const attached = letters.slice(index + 1).join("");
      const value = attached === "" ? rest.pop() : attached.slice(attached[0] === "=" ? 1 : 0);
      request.patterns.push(valueOf(`-${letter}`, value));
      return;
    }
    request.switches.add(flag.long);
  }
}

function flagNamed(name: string): Flag {
  const flag = FLAGS.find(({ short, long }) => name === `-${short}` || name === `--${long}`);
  if (flag === undefined) throw new Error(`unrecognized flag ${name}`);
  return flag;
}

function valueOf(name: string, value: string | undefined): string {
  if (value === undefined) throw new Error(`missing value for flag ${name}`);
  return value;
}

export function help(): string {
  const flags = FLAGS.map((flag) => {
    const names = `-${flag.short}, --${flag.long}${"value" in flag ? `=${flag.value}` : ""}`;
    return `  ${names.padEnd(22)}${flag.does}\n`;
  });
  return `Prints the lines that match a regular expression.

Usage: linrex [FLAGS] PATTERN [FILE...]
       linrex [FLAGS] -e PATTERN... [FILE...]

With no FILE, or for -, it reads standard input. Nothing after -- is a flag.

${flags.join("")}
The exit status is 0 if a line matched, 1 if none did, and 2 after an error.
`;
}
