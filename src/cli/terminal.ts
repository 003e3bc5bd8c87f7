// Standard output holds the result alone; progress, warnings and messages go to standard error.
import type { Progress } from "../engine/jobs.js";
import { timeLeftText, withTimeLeft } from "../engine/pace.js";

const BAR_WIDTH = 24;
const QUIET_MILLISECONDS = 300;
const ANNOUNCED_SECONDS = 10;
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

/** A log gets no bar, but one line for each stage that has long to go. */
function announcer(write: (text: string) => void): (progress: Progress) => void {
  const announced = new Set<string>();
  return (progress) => {
    if ((progress.secondsLeft ?? 0) < ANNOUNCED_SECONDS || announced.has(progress.stage)) return;
    announced.add(progress.stage);
    write(`${inert(progress.stage)}: ${timeLeftText(progress)}.\n`);
  };
}

/** Shows a bar with the time left while `work` lasts, if that is more than a moment and `screen` is a terminal. */
export async function withProgressBar<Value>(
  work: (onProgress?: (progress: Progress) => void) => Promise<Value>,
  screen: Pick<NodeJS.WriteStream, "isTTY" | "write"> = process.stderr,
): Promise<Value> {
  if (!screen.isTTY) return work(withTimeLeft(announcer((text) => screen.write(text))));
  const started = performance.now();
  const draw = (progress: Progress) => {
    const { stage, fraction, secondsLeft } = progress;
    if (performance.now() - started < QUIET_MILLISECONDS && secondsLeft === undefined) return;
    const bar = "█".repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
    const words = [inert(stage), timeLeftText(progress)].filter(Boolean).join(", ");
    screen.write(`${CLEAR_LINE}${bar} ${String(Math.round(100 * fraction)).padStart(3)}%  ${words}`);
  };
  try {
    return await work(withTimeLeft(draw));
  } finally {
    screen.write(CLEAR_LINE);
  }
}
