// As much of XML as workbooks use, read as a stream: tags without their prefixes, attributes and text.
import type { Buffer } from "node:buffer";
import { LIMITS } from "../../limits.js";
import { expectSound } from "../format.js";

export interface XmlHandler {
  /** Read `attributes` with `attribute`. */
  open(tag: string, attributes: string): void;
  text?(text: string): void;
  close?(tag: string): void;
  /** Asked after each chunk. True ends the reading early. */
  hasEnough?(): boolean;
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const TAG = /<(\/?)(?:[\w.-]+:)?([\w.-]+)((?:\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*?)??)(\/?)>/y;
const OTHER_MARKUP = /<(?:!\[CDATA\[(.*?)\]\]|!--.*?--|\?.*?\?)>/sy;

function unescaped(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:#x([\da-f]+)|#(\d+)|(\w+));/gi, (whole, hex?: string, decimal?: string, name?: string) =>
    name ? (ENTITIES[name] ?? whole) : String.fromCodePoint(hex ? parseInt(hex, 16) : Number(decimal)),
  );
}

const attributePatterns = new Map<string, RegExp>();

export function attribute(attributes: string, name: string): string | undefined {
  let pattern = attributePatterns.get(name);
  if (!pattern) attributePatterns.set(name, (pattern = new RegExp(`[\\s:]${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`)));
  const found = pattern.exec(attributes);
  return found ? unescaped(found[1] ?? found[2]) : undefined;
}

export const isOn = (flag: string | undefined): boolean => flag === "1" || flag === "true";

/** Returns the end of `xml` that is not yet whole. */
function scanWhole(xml: string, handler: XmlHandler): string {
  let at = 0;
  for (let start; (start = xml.indexOf("<", at)) >= 0;) {
    TAG.lastIndex = OTHER_MARKUP.lastIndex = start;
    const tag = TAG.exec(xml);
    const markup = tag ?? OTHER_MARKUP.exec(xml);
    if (!markup) break;
    if (start > at) handler.text?.(unescaped(xml.slice(at, start)));
    at = start + markup[0].length;
    if (!tag && markup[1]) handler.text?.(markup[1]);
    if (tag && !tag[1]) handler.open(tag[2], tag[3]);
    if (tag && (tag[1] || tag[4])) handler.close?.(tag[2]);
  }
  return xml.slice(at);
}

export async function scanXml(chunks: AsyncIterable<Buffer>, handler: XmlHandler): Promise<void> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let rest = "";
  for await (const chunk of chunks) {
    decoder ??= new TextDecoder(chunk[0] === 0xff ? "utf-16le" : "utf-8");
    rest = scanWhole(rest + decoder.decode(chunk, { stream: true }), handler);
    expectSound(rest.length <= LIMITS.rowLength);
    if (handler.hasEnough?.()) return;
  }
  expectSound(rest.trim() === "");
}

/** The attributes of every tag of a small part, with the tag's name and its parent's. */
export async function tagsOf(chunks: AsyncIterable<Buffer>, wanted: readonly string[]) {
  const tags: { tag: string; parent?: string; get: (name: string) => string | undefined }[] = [];
  const path: string[] = [];
  await scanXml(chunks, {
    open(tag, attributes) {
      if (wanted.includes(tag)) tags.push({ tag, parent: path.at(-1), get: (name) => attribute(attributes, name) });
      expectSound(path.push(tag) <= 1000 && tags.length <= 10 * LIMITS.columns);
    },
    close: () => void path.pop(),
  });
  return tags;
}

/** Gathers a string that may come in runs of several styles, less the phonetic hints of Japanese. */
export class RichText {
  private gathered = "";
  private isInText = false;
  private isInHint = false;

  open(tag: string): void {
    if (tag === "rPh") this.isInHint = true;
    this.isInText = (tag === "t" || tag === "v") && !this.isInHint;
  }

  text(text: string): void {
    if (this.isInText) expectSound((this.gathered += text).length <= LIMITS.rowLength);
  }

  close(tag: string): void {
    if (tag === "rPh") this.isInHint = false;
    this.isInText = false;
  }

  take(): string {
    const text = this.gathered;
    this.gathered = "";
    // Excel writes a control character as _x000D_.
    if (!text.includes("_x") && !text.includes("\0")) return text;
    return text
      .replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
      .replaceAll("\0", "");
  }
}
