import { parentPort } from "node:worker_threads";
import type { FromWorker } from "../threads/messages.js";

// Enough to debug with. A loop that prints for ever must not fill the front end's memory.
const MOST_CHARACTERS = 1e6;

/** Sends all that this thread prints to the engine, at once: a thread's own streams wait for it to be idle. */
export function forwardPrinting(): void {
  let left = MOST_CHARACTERS;
  const write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
    if (left > 0) {
      const text = (typeof chunk === "string" ? chunk : Buffer.from(chunk).toString()).slice(0, left);
      left -= text.length;
      const ending = left > 0 ? "" : "\n(The plugin prints more, which is not shown.)\n";
      parentPort?.postMessage({ type: "print", text: text + ending } satisfies FromWorker);
    }
    const done = rest.at(-1);
    if (typeof done === "function") process.nextTick(done);
    return true;
  };
  process.stdout.write = process.stderr.write = write;
}
