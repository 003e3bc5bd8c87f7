// Where a report may be written: never over a data file.
import { access, constants, open, stat } from "node:fs/promises";
import { dirname } from "node:path";
import type { Reported } from "../output/report.js";
import { Refusal } from "../refusal.js";
import { replaceFile, whyUnwritten } from "../write-file.js";
import { tell } from "./terminal.js";

export type HtmlWriter = (parts: readonly Reported[]) => Promise<string>;

/** Each kind of report, by its flag. */
const KINDS = {
  "--report": { start: /^\s*<(!doctype html|html)/i, name: "an HTML file", example: "report.html" },
  "--junit": { start: /^\s*(<\?xml[^>]*>\s*)?<testsuite/, name: "a JUnit file", example: "checks.xml" },
};

type Flag = keyof typeof KINDS;

async function holdsData(path: string, flag: Flag): Promise<boolean> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(256));
    return bytesRead > 0 && !KINDS[flag].start.test(buffer.toString("utf8", 0, bytesRead));
  } finally {
    await file.close();
  }
}

function cannotWrite(path: string, flag: Flag, error: unknown): Refusal {
  return new Refusal(`The report cannot be written to ${path}: ${whyUnwritten(error)}. Give ${flag} another path.`);
}

/** Checked before the run, so that a long one is not wasted. */
export async function checkReportPath(path: string, flag: Flag = "--report"): Promise<void> {
  const [existing, { name, example }] = [await stat(path).catch(() => undefined), KINDS[flag]];
  if (existing?.isDirectory())
    throw new Refusal(`${path} is a folder. Give ${flag} the name of a file, such as ${example}.`);
  const refuse = (error: unknown) => Promise.reject(cannotWrite(path, flag, error));
  await access(existing ? path : dirname(path), constants.W_OK).catch(refuse);
  if (existing?.isFile() && (await holdsData(path, flag).catch(refuse)))
    throw new Refusal(
      `${path} exists and is not ${name}, so the report will not replace it. Give ${flag} another path.`,
    );
}

export async function writeReport(path: string, content: string, flag: Flag = "--report"): Promise<void> {
  await replaceFile(path, content).catch((error: unknown) => Promise.reject(cannotWrite(path, flag, error)));
  tell(`Wrote ${path}`);
}
