// Bytes to text, in which every line ends in a line feed.
import { Buffer, isUtf8 } from "node:buffer";
import { Refusal } from "../refusal.js";
import { quoted } from "../wording.js";
import type { StreamDecoder } from "./code-page.js";
import { refuseBinaryFormats, refuseOtherText } from "./other-formats.js";
import { refusalAtLine } from "./table.js";

const REPLACEMENT = "\ufffd";
const MARKS = [
  ["efbbbf", "utf-8"],
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];

export function countLineFeeds(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

export class TextReader {
  /** Final only once all has been read: a file can be plain ASCII up to its last line. */
  encoding = "utf-8";
  /** Absent while the text is UTF-8. */
  private decoder?: StreamDecoder;
  private maySwitch = false;
  private heldBytes: Buffer = Buffer.alloc(0);
  private heldReturn = "";
  private unicodeLineEnds = false;
  private line = 1;

  constructor(
    private readonly name: string,
    private readonly chosen: string | undefined,
    private readonly warn: (message: string) => void,
    private readonly expected: "a table" | "any text" = "a table",
  ) {}

  async *read(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
    let isFirst = true;
    for await (const chunk of chunks) {
      if (isFirst) await this.start(chunk);
      const decoded = await this.decode(chunk, false);
      let { text } = decoded;
      if (isFirst) {
        text = text.replace(/^\ufeff+/, "");
        if (this.expected === "a table") refuseOtherText(text, this.name);
        // JSON on one line may hold such characters in its strings.
        this.unicodeLineEnds = !/[\r\n]./s.test(text) && !/^\s*\[?\s*\{/.test(text);
        isFirst = false;
      }
      yield this.finishText(text, decoded.broken);
    }
    const { text, broken } = await this.decode(Buffer.alloc(0), true);
    yield this.finishText(text, broken) + (this.heldReturn && "\n");
  }

  private async start(head: Buffer): Promise<void> {
    if (this.expected === "a table") refuseBinaryFormats(head, this.name);
    const start = head.toString("hex", 0, 4);
    const marked = MARKS.find(([mark]) => start.startsWith(mark))?.[1];
    const chosen = this.chosen?.replace(/^utf[-_]?(8|16|32)[-_]?(le|be)?(?:-sig)?$/, "utf-$1$2");
    if (chosen && chosen !== "utf-8") await this.use(chosen);
    if (marked && chosen && !marked.startsWith(chosen)) {
      this.warn(`its byte-order mark says ${marked}, so it was read as that and not as ${chosen}.`);
    }
    const encoding = marked ?? chosen ?? unmarkedUtf16(head);
    this.maySwitch = encoding === undefined;
    await this.use(encoding ?? "utf-8");
  }

  private async use(encoding: string): Promise<void> {
    this.encoding = encoding;
    this.decoder = encoding === "utf-8" ? undefined : (await import("./code-page.js")).decoderFor(encoding);
    if (encoding !== "utf-8" && !this.decoder) {
      throw new Refusal(
        `--encoding ${quoted(encoding)} is not known. Try utf-8, utf-16le, windows-1252, shift_jis or gbk.`,
      );
    }
  }

  private async decode(chunk: Buffer, isLast: boolean): Promise<{ text: string; broken: boolean }> {
    if (this.decoder) {
      const text = this.decoder.write(chunk) + ((isLast && this.decoder.end()) || "");
      return { text, broken: text.includes(REPLACEMENT) };
    }
    const all = this.heldBytes.length > 0 ? Buffer.concat([this.heldBytes, chunk]) : chunk;
    const whole = all.subarray(0, isLast ? all.length : startOfLastCharacter(all));
    this.heldBytes = all.subarray(whole.length);
    const text = whole.toString("utf8");
    if (isUtf8(whole)) {
      if (text.length < whole.length) this.maySwitch = false;
      return { text, broken: false };
    }
    if (!this.maySwitch || isPartlyUtf8(text)) return { text, broken: true };
    // All before this chunk was ASCII, which every code page shares.
    await this.use((await import("./code-page.js")).detectCodePage(all));
    this.warn(`it is not UTF-8, and was read as ${this.encoding}. If names or labels look wrong, pass --encoding.`);
    return this.decode(all, isLast);
  }

  private finishText(decoded: string, broken: boolean): string {
    let text = this.heldReturn + decoded;
    this.heldReturn = text.endsWith("\r") ? "\r" : "";
    if (this.heldReturn) text = text.slice(0, -1);
    // CR LF stays, since inside quotes it is part of the cell.
    if (text.includes("\r")) text = text.replace(/\r(?!\n)/g, "\n");
    if (this.unicodeLineEnds) text = text.replace(/[\u0085\u2028\u2029]/g, "\n");
    // Padding, and the end mark of DOS. As spaces they cannot join two halves of a number.
    for (const padding of ["\0", "\x1a"]) if (text.includes(padding)) text = text.replaceAll(padding, " ");
    if (broken) {
      throw refusalAtLine(
        this.name,
        this.line + countLineFeeds(text.slice(0, text.indexOf(REPLACEMENT))),
        `some bytes are not valid ${this.encoding.toUpperCase()}, so the file may mix encodings. ` +
          `Retype that line, or name the encoding with --encoding.`,
      );
    }
    this.line += countLineFeeds(text);
    return text;
  }
}

/** Separators and digits in UTF-16 have a zero in every other byte. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const zeros = [0, 0];
  const length = Math.min(head.length, 4096);
  for (let i = 0; i < length; i++) if (head[i] === 0) zeros[i % 2]++;
  if (Math.max(...zeros) < length / 8 || Math.min(...zeros) > Math.max(...zeros) / 8) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** Where to cut so that no character is split: before the last one, unless that is ASCII. */
function startOfLastCharacter(bytes: Buffer): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 4) && bytes[at] >= 0x80; at--) {
    if (bytes[at] >= 0xc0) return at;
  }
  return bytes.length;
}

/** Text in a code page is seldom valid UTF-8 by chance. Read as one, a UTF-8 label would differ from its twin. */
function isPartlyUtf8(text: string): boolean {
  const cells = text.split(/[,;\t|\r\n]/).filter((cell) => /[^\p{ASCII}]/u.test(cell));
  const sound = cells.filter((cell) => !cell.includes(REPLACEMENT)).length;
  const characters = cells.join("").replace(/\p{ASCII}/gu, "");
  const damaged = characters.split(REPLACEMENT).length - 1;
  return damaged * 2 <= characters.length - 2 || (sound > 0 && sound * 2 >= cells.length);
}
