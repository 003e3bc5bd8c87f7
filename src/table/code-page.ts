// Loaded only for a file that is not UTF-8, since these two libraries are large.
import { Buffer } from "node:buffer";
import { analyse } from "chardet";
import iconv from "iconv-lite";

export interface StreamDecoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** Node's own TextDecoder reads windows-1252 as Latin-1 in some versions, which loses the euro sign. */
export function decoderFor(encoding: string): StreamDecoder | undefined {
  const isText = !/^(?:base64|hex)$/.test(encoding);
  return isText && iconv.encodingExists(encoding) ? iconv.getDecoder(encoding) : undefined;
}

const WESTERN = "windows-1252";
const LATIN = new Set([WESTERN, "windows-1250", "iso-8859-2", "windows-1254", "windows-1257"]);
// What Windows writes is a superset of each of these.
const SUPERSETS: Readonly<Partial<Record<string, string>>> = {
  "iso-8859-1": WESTERN,
  "iso-8859-8": "windows-1255",
  "iso-8859-9": "windows-1254",
};

/** The likeliest legacy encoding of these bytes. */
export function detectCodePage(bytes: Buffer): string {
  // Digits and separators would drown the few words that hold the evidence.
  const words = bytes
    .toString("latin1")
    .split(/[^@-{}-\xff ]+/)
    .filter((word) => /[\x80-\xff]/.test(word));
  const sample = Buffer.from(` ${words.join(" ")} `, "latin1");
  // The two Greek code pages differ in one letter, Ά. Where ISO has it, Windows has ¶.
  const greek = sample.includes(0xb6) ? "iso-8859-7" : "windows-1253";
  const preferred: typeof SUPERSETS = { ...SUPERSETS, "iso-8859-7": greek };
  const candidates = analyse(sample)
    .map(({ name, confidence }) => ({ name: preferred[name.toLowerCase()] ?? name.toLowerCase(), confidence }))
    .filter(({ name }) => !name.startsWith("utf") && iconv.encodingExists(name))
    .filter(({ name }) => !iconv.getDecoder(name).write(bytes).includes("\ufffd"));
  if (!looksLatin(words.join(" "))) {
    // On a few words the library's scores mean little, and it leans to Chinese or to the rare KOI8-R.
    const others = candidates.filter(({ name }) => !LATIN.has(name));
    if (looksCyrillic(iconv.decode(sample, "windows-1251"))) return "windows-1251";
    if (looksGreek(iconv.decode(sample, greek))) return greek;
    return (
      (others.find(({ name, confidence }) => name !== "koi8-r" || confidence > 50) ?? others.at(0))?.name ?? WESTERN
    );
  }
  // A few accents say little, and then the commonest code page is the best bet.
  const western = candidates.find(({ name }) => name === WESTERN)?.confidence ?? -Infinity;
  const best = candidates.find(({ name }) => LATIN.has(name));
  return best && best.confidence > western + 10 && (sample.length > 200 || western < 0) ? best.name : WESTERN;
}

/** In Latin script the bytes past ASCII stand mostly alone: accents among plain letters, or signs such as ° and €. */
function looksLatin(words: string): boolean {
  const runs = words.match(/[\x80-\xff]+/g) ?? [];
  const high = runs.reduce((sum, run) => sum + run.length, 0);
  return runs.every((run) => run.length === 1) || high < (words.match(/[a-z]/gi) ?? []).length;
}

/** Words of Russian letters, in lower case but for the first. Other scripts come out in a jumble of cases. */
function looksCyrillic(text: string): boolean {
  const words = text.match(/[^\p{ASCII}]+/gu) ?? [];
  return words.some((word) => /^[А-Я][а-яё]{3}/.test(word)) && words.every((word) => /^[А-ЯЁ]?[а-яё]+$/.test(word));
}

/** Words of Greek letters, in lower case but for the first, with ς only at the end and one accent unless they are short. */
function looksGreek(text: string): boolean {
  const words = text.match(/[^\p{ASCII}]+/gu) ?? [];
  const isAccented = (word: string) => word.match(/[άέήίόύώ]/giu)?.length === 1;
  const isSpelt = (word: string) => /^[Ά-Ω]?[ά-ία-ρσ-ώ]*ς?$/.test(word) && (word.length <= 4 || isAccented(word));
  return words.some((word) => word.length > 3 && isAccented(word)) && words.every(isSpelt);
}
