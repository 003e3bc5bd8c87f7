// What is said when an outside plugin fails.
import { basename, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { PluginOrigin } from "../../contract/description.js";
import { type Place, Refusal } from "../../refusal.js";
import { quoted } from "../../wording.js";

/** A plugin broke the contract. The message is a clause about it, with no capital and no full stop. */
export class Breach extends Error {
  override readonly name = "Breach";
}

export const RETURNED_ZERO =
  "it returned p = 0, which no test can justify: count resamples as (1 + exceedances) / (1 + resamples), " +
  "and floor a tail at SMALLEST_P_VALUE";

/** The fault is in a plugin's code: neither in the user's data, nor in ours. */
export class PluginFault extends Refusal {
  /** `reason` is the clause of `message` that says what happened. `place` is in its source, and has a whole path. */
  constructor(
    message: string,
    readonly reason: string,
    place?: Place,
  ) {
    super(message, place);
  }
}

/** The innermost call in the plugin's folder. A call that a source map led back to its source has a path, any other a URL. */
function placeIn(folder: string, error: unknown): Place | undefined {
  if (!(error instanceof Error)) return undefined;
  if (error.cause !== undefined) return placeIn(folder, error.cause);
  for (const [, address, line] of (error.stack ?? "").matchAll(
    /(?:^|\(|at )((?:file:|\/|[A-Z]:\\).+?):(\d+)(?::\d+\)?)?$/gm,
  )) {
    const file = address.startsWith("file:") ? fileURLToPath(address) : address;
    const parts = relative(folder, file).split(sep);
    if (folder && file.startsWith(folder) && parts[0] !== ".." && !parts.includes("node_modules"))
      return { file, line: Number(line) };
  }
  return undefined;
}

function reasonOf(error: unknown, folder: string): string {
  if (!(error instanceof Error)) return `it threw ${quoted(String(error), 200)}`;
  // A worker's death carries what it died of.
  if (error.cause !== undefined) return reasonOf(error.cause, folder);
  const message = error.message.split("\n")[0].slice(0, 500).replace(/\.$/, "");
  if (["Breach", "Refusal", "WorkerExit"].includes(error.name)) return message;
  const place = placeIn(folder, error);
  return `${error.name}: ${message}${place ? ` (${basename(place.file)}, line ${place.line})` : ""}`;
}

export function loadFault(name: string, error: unknown, folder = ""): PluginFault {
  const reason = reasonOf(error, folder);
  return new PluginFault(`The plugin ${quoted(name, 200)} was not loaded: ${reason}.`, reason);
}

export function runFault(test: string, { name }: PluginOrigin, error: unknown, folder: string): PluginFault {
  const reason = reasonOf(error, folder);
  const wayOut = "The fault is the plugin's, not your data's: tell its author, or pick another test.";
  return new PluginFault(
    `The test ${quoted(test)} of the plugin ${quoted(name)} failed: ${reason}. ${wayOut}`,
    reason,
    placeIn(folder, error),
  );
}
