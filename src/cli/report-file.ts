// Where --report may write: never over a data file.
import { access, constants, open, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { Refusal } from "../refusal.js";
import { replaceFile, whyUnwritten } from "../write-file.js";

const HTML_START = /^\s*<(!doctype html|html)/i;

async function holdsData(path: string): Promise<boolean> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(256));
    return bytesRead > 0 && !HTML_START.test(buffer.toString("utf8", 0, bytesRead));
  } finally {
    await file.close();
  }
}

function cannotWrite(path: string, error: unknown): Refusal {
  return new Refusal(`The report cannot be written to ${path}: ${whyUnwritten(error)}. Give --report another path.`);
}

/** Checked before the run, so that a long one is not wasted. */
export async function checkReportPath(path: string): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory())
    throw new Refusal(`${path} is a folder. Give --report the name of a file, such as report.html.`);
  const refuse = (error: unknown) => Promise.reject(cannotWrite(path, error));
  await access(existing ? path : dirname(path), constants.W_OK).catch(refuse);
  if (existing?.isFile() && (await holdsData(path).catch(refuse))) {
    throw new Refusal(
      `${path} exists and is not an HTML file, so the report will not replace it. Give --report another path.`,
    );
  }
}

export async function writeReport(path: string, html: string): Promise<void> {
  await replaceFile(path, html).catch((error: unknown) => Promise.reject(cannotWrite(path, error)));
}
