// What is said when an outside plugin fails.
import { basename } from "node:path";
import type { PluginOrigin } from "../../contract/description.js";
import { Refusal } from "../../refusal.js";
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
  /** `reason` is the clause of `message` that says what happened. */
  constructor(
    message: string,
    readonly reason: string,
  ) {
    super(message);
  }
}

/** ` (index.js, line 12)`: the innermost call in the plugin's folder, which is given as a URL. */
function placeIn(folder: string, { stack = "" }: Error): string {
  for (const [, file, line] of stack.matchAll(/(file:\/\/\S+?):(\d+)/g)) {
    if (file.startsWith(folder) && !file.includes("/node_modules/", folder.length - 1))
      return ` (${decodeURIComponent(basename(file))}, line ${line})`;
  }
  return "";
}

function reasonOf(error: unknown, folder: string): string {
  if (!(error instanceof Error)) return `it threw ${quoted(String(error), 200)}`;
  // A worker's death carries what it died of.
  if (error.cause !== undefined) return reasonOf(error.cause, folder);
  const message = error.message.split("\n")[0].slice(0, 500).replace(/\.$/, "");
  return ["Breach", "Refusal", "WorkerExit"].includes(error.name)
    ? message
    : `${error.name}: ${message}${placeIn(folder, error)}`;
}

export function loadFault(name: string, error: unknown, folder = "file:"): PluginFault {
  const reason = reasonOf(error, folder);
  return new PluginFault(`The plugin ${quoted(name, 200)} was not loaded: ${reason}.`, reason);
}

export function runFault(test: string, { name }: PluginOrigin, error: unknown, folder: string): PluginFault {
  const reason = reasonOf(error, folder);
  const wayOut = "The fault is the plugin's, not your data's: tell its author, or pick another test.";
  return new PluginFault(`The test ${quoted(test)} of the plugin ${quoted(name)} failed: ${reason}. ${wayOut}`, reason);
}
