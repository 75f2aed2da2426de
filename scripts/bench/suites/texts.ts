/** Generates the kinds of text that JavaScript programs search. */

import { Random, times } from "./random.js";

const HEX = "0123456789abcdef";

interface Language {
  /** Commonest first. */
  letters: string;
  commonWords: string;
  wordLength: [least: number, most: number];
  space: string;
  fullStop: string;
}

export const ENGLISH: Language = {
  letters: "etaoinsrhldcumfpgwybvkxjqz",
  commonWords:
    "the of and to a in is that it was for on with as they be at this have from or by not " +
    "but what all were when there can said which their time will about many then some would " +
    "people number water first morning nothing something reading information error warning",
  wordLength: [3, 11],
  space: " ",
  fullStop: ". ",
};

export const RUSSIAN: Language = {
  letters: "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэф",
  commonWords:
    "и в не на я что он с как это по но они мы из за от так было человек время говорить " +
    "работа жизнь вопрос сегодня ошибка москва",
  wordLength: [3, 12],
  space: " ",
  fullStop: ". ",
};

export const CHINESE: Language = {
  letters:
    "的一是不了人我在有他这中大来上国个到说们为子和你地出道也时年得就那要下以生会自着去之过家学对可里后小",
  commonWords: "我们 什么 没有 这个 知道 他们 现在 可以 时候 问题 中国 工作 北京 大学 错误 ，",
  wordLength: [1, 3],
  space: "",
  fullStop: "。",
};

function wordMaker(random: Random, { letters, commonWords, wordLength }: Language): () => string {
  const common = commonWords.split(" ");
  const rare = times(4000, () =>
    times(random.between(...wordLength), () => random.pickCommon(letters)).join(""),
  );
  return () => random.pickCommon(random.chance(0.6) ? common : rare);
}

function lines(count: number, line: () => string): string {
  return `${times(count, line).join("\n")}\n`;
}

function capitalised(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

function twoDigits(random: Random, least: number, most: number): string {
  return String(random.between(least, most)).padStart(2, "0");
}

function date(random: Random): string {
  return `20${twoDigits(random, 10, 29)}-${twoDigits(random, 1, 12)}-${twoDigits(random, 1, 28)}`;
}

function time(random: Random): string {
  return [23, 59, 59].map((most) => twoDigits(random, 0, most)).join(":");
}

/** Paragraphs, with now and then a date, a number, an address or a tag. */
export function prose(language: Language, paragraphs: number): string {
  const random = new Random(1);
  const word = wordMaker(random, language);
  const latinWord = wordMaker(random, ENGLISH);
  const extras = [
    () => date(random),
    () => String(random.between(1, 99_999)),
    () => `${latinWord()}@${latinWord()}.example`,
    () => `https://${latinWord()}.example/${latinWord()}`,
    () => `<em>${word()}</em>`,
    () => `${word()}  `,
  ];
  const token = () => (random.chance(0.01) ? random.pick(extras)() : word());
  const sentence = () =>
    capitalised(times(random.between(4, 18), token).join(language.space)) + language.fullStop;
  return lines(paragraphs, () => times(random.between(2, 6), sentence).join("").trimEnd());
}

export function sourceCode(statements: number): string {
  const random = new Random(2);
  const word = wordMaker(random, ENGLISH);
  const name = () => word() + (random.chance(0.4) ? capitalised(word()) : "");
  const value = () =>
    random.pick([name(), `"${word()} ${word()}\\n"`, `${random.between(0, 999)}`]);
  const shapes = [
    () => `const ${name()} = ${name()}.${name()}(${value()}, ${value()});`,
    () => `if (${name()} !== ${value()} && ${name()}.length >= 1.5) return ${value()};`,
    () => `// ${times(7, word).join(" ")}`,
    () => `${name()}[${value()}] += { ${name()}: ${value()} };`,
  ];
  return lines(statements, () => "  ".repeat(random.between(0, 3)) + random.pick(shapes)());
}

function userAgent(random: Random): string {
  const system = random.pickCommon([
    "Windows NT 10.0; Win64; x64",
    "Linux; Android 14; Pixel 8",
    "iPhone; CPU iPhone OS 17_5 like Mac OS X",
    "Macintosh; Intel Mac OS X 10_15_7",
    "X11; Linux x86_64",
  ]);
  const major = random.between(90, 140);
  const version = `${major}.0.${random.between(1000, 7000)}.${random.between(0, 200)}`;
  const webKit = `Mozilla/5.0 (${system}) AppleWebKit/537.36 (KHTML, like Gecko)`;
  return random.pickCommon([
    `${webKit} Chrome/${version} Safari/537.36`,
    `${webKit} Version/17.${major % 7} Mobile/15E148 Safari/604.1`,
    `Mozilla/5.0 (${system}; rv:${major}.0) Gecko/20100101 Firefox/${major}.0`,
    `${webKit} Chrome/${version} Safari/537.36 Edg/${version}`,
    "Mozilla/5.0 (compatible; Googlebot/2.1)",
    `curl/8.${major % 12}.0`,
  ]);
}

export function userAgents(count: number): string {
  const random = new Random(3);
  return lines(count, () => userAgent(random));
}

/** A web server's log, in the combined format. */
export function accessLog(count: number): string {
  const random = new Random(4);
  const word = wordMaker(random, ENGLISH);
  return lines(count, () => {
    const address = `10.${times(3, () => random.between(0, 255)).join(".")}`;
    const method = random.pickCommon(["GET", "POST", "PUT", "DELETE"]);
    const request = `${method} /${times(random.between(1, 4), word).join("/")} HTTP/1.1`;
    const reply = `${random.pickCommon([200, 304, 404, 500])} ${random.between(0, 90_000)}`;
    const when = `${date(random)}T${time(random)}Z`;
    return `${address} - - [${when}] "${request}" ${reply} "-" "${userAgent(random)}"`;
  });
}

export function filePaths(count: number): string {
  const random = new Random(5);
  const word = wordMaker(random, ENGLISH);
  return lines(count, () => {
    const top = random.pickCommon(["src", "node_modules", "tests", "docs"]);
    const ending = random.pickCommon(["ts", "js", "json", "test.ts", "md", "spec.tsx", "css"]);
    return `${top}/${times(random.between(1, 5), word).join("/")}.${ending}`;
  });
}

/** Form fields of 30 characters each. One in five is spoilt by a stray character. */
export function shortFields(kind: "email" | "timestamp" | "token", count: number): string {
  const random = new Random(6);
  const letters = (length: number) => random.letters(ENGLISH.letters, length);
  const field = {
    email: () => `${letters(6)}.${letters(7)}@${letters(7)}.example`,
    timestamp: () => `${date(random)}T${time(random)}.${random.between(1000, 9999)}+01:00`,
    token: () => `key_${random.letters(HEX, 26)}`,
  }[kind];
  return lines(count, () => {
    const [text, at] = [field(), random.between(0, 29)];
    return random.chance(0.2) ? `${text.slice(0, at)} ${text.slice(at + 1)}` : text;
  });
}
