// Standard output holds the result alone; progress, warnings and messages go to standard error.
import type { Progress } from "../engine/jobs.js";

const BAR_WIDTH = 24;
const QUIET_MILLISECONDS = 300;
const CLEAR_LINE = "\r\x1b[K";

/** A cell or a file's name must not be able to send commands to the terminal. */
const inert = (text: string) => text.replace(/(?!\n)\p{Cc}/gu, "\uFFFD");

function printLine(text: string): void {
  // Node says nothing when a file takes only part of a write. The write after it then fails.
  process.stdout.write(text);
  process.stdout.write("\n");
}

export function print(text: string): void {
  printLine(inert(text));
}

export function printJson(value: unknown): void {
  printLine(JSON.stringify(value, null, 2));
}

/** An address of Redis that was typed in the wrong place is repeated in the complaint. */
export const withoutPasswords = (text: string) => text.replace(/(rediss?:\/+)\S*@/gi, "$1");

export function tell(message: string): void {
  process.stderr.write(`${inert(withoutPasswords(message))}\n`);
}

/** What a plugin printed. */
export function relay(text: string): void {
  process.stderr.write(inert(text.replaceAll("\t", " ")));
}

const told = new Set<string>();

/** Each warning is told once. */
export function tellWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) {
    if (!told.has(warning)) tell(`Warning: ${warning}`);
    told.add(warning);
  }
}

/** Shows a bar while `work` lasts, if that is more than a moment and `screen` is a terminal. */
export async function withProgressBar<Value>(
  work: (onProgress?: (progress: Progress) => void) => Promise<Value>,
  screen: Pick<NodeJS.WriteStream, "isTTY" | "write"> = process.stderr,
): Promise<Value> {
  if (!screen.isTTY) return work();
  const started = performance.now();
  try {
    return await work(({ stage, fraction }) => {
      if (performance.now() - started < QUIET_MILLISECONDS) return;
      const bar = "█".repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
      screen.write(`${CLEAR_LINE}${bar} ${String(Math.round(100 * fraction)).padStart(3)}%  ${inert(stage)}`);
    });
  } finally {
    screen.write(CLEAR_LINE);
  }
}
