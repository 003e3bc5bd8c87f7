// Options that name a file. The host reads it, so that a test never touches the disk and the result records what was read.
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { basename, isAbsolute, resolve } from "node:path";
import type { OptionSpec } from "../../contract/option-spec.js";
import type { OptionFile } from "../../contract/options.js";
import type { FileProvenance } from "../../contract/result.js";
import { Refusal } from "../../refusal.js";
import { contentOf, nameOf } from "../../table/bytes.js";
import { TextReader } from "../../table/decode.js";
import type { Source } from "../../table/types.js";

const MOST_CHARACTERS = 5e7;

type Specs = Readonly<Record<string, OptionSpec>>;
type Given = Readonly<Record<string, unknown>>;

const fileOptions = (specs: Specs) => Object.keys(specs).filter((name) => specs[name].type === "file");

function isSource(value: unknown): value is Source {
  if (typeof value !== "object" || value === null) return false;
  const { path, name, text, bytes } = value as Given;
  const hasContent = typeof text === "string" || bytes instanceof Uint8Array;
  return typeof path === "string" || (typeof name === "string" && hasContent);
}

/** What messages and the provenance call a file. An absolute path says too much about the machine. */
function nameFor(value: unknown): unknown {
  if (isSource(value)) return nameOf(value);
  return typeof value === "string" && isAbsolute(value.trim()) ? basename(value.trim()) : value;
}

/** The options as given, with each file's name in place of its path or its content. */
export function withFileNames(specs: Specs, given: Given): Given {
  return { ...given, ...Object.fromEntries(fileOptions(specs).map((name) => [name, nameFor(given[name])])) };
}

/** Beside the data if it is there, and otherwise where a shell would have completed its name. */
export function locateOptionFile(option: string, path: string, folder: string | undefined): string {
  const places = [...new Set([resolve(folder ?? ".", path), resolve(path)])];
  const found = places.find((place) => existsSync(place));
  if (found !== undefined) return found;
  throw new Refusal(`The option ${option} names ${path}, but there is no file ${places.join(" or ")}. Check its name.`);
}

async function readText(source: Source, warn: (message: string) => void) {
  const name = nameOf(source);
  const hash = createHash("sha256");
  const encoding = "text" in source ? "utf-8" : undefined;
  const reader = new TextReader(name, encoding, (message) => warn(`${name}: ${message}`), "any text");
  let text = "";
  for await (const piece of reader.read(contentOf(source, hash))) {
    text += piece;
    if (text.length > MOST_CHARACTERS)
      throw new Refusal(`${name} is larger than the ${MOST_CHARACTERS / 1e6} MB that an option's file may be.`);
  }
  return { name, text, sha256: hash.digest("hex") };
}

/** Reads the files that the options name. `folder` is that of the data, if they came from a file. */
export async function readOptionFiles(
  specs: Specs,
  given: Given,
  folder: string | undefined,
  warn: (message: string) => void,
) {
  const contents: Record<string, OptionFile | undefined> = {};
  const files: FileProvenance[] = [];
  for (const option of fileOptions(specs)) {
    const value = given[option] ?? "";
    const path = isSource(value) ? undefined : (value as string).toString().trim();
    contents[option] = undefined;
    if (path === "") continue;
    const source = path
      ? { path: locateOptionFile(option, path, folder), name: nameFor(path) as string }
      : (value as Source);
    const { name, text, sha256 } = await readText(source, warn);
    contents[option] = { name, text };
    files.push({ name, sha256, option });
  }
  return { contents, files };
}
