// Whether a run can fit, and on how many threads, decided before it starts.
import { totalmem } from "node:os";
import type { Cost } from "../contract/define.js";
import type { InputSize } from "../input/types.js";
import { Refusal } from "../refusal.js";
import { joinMessages } from "../remedy.js";
import { counted, formatNumber } from "../wording.js";

// Desktop VS Code caps its heap at 4 GB, and a WebAssembly memory ends there too.
const MOST_BYTES = 4e9;
// Its description, and the names and figures that a run keeps of it.
const COLUMN_BYTES = 4000;
export const OPERATIONS_PER_SECOND = 2e10;
const MOST_HOURS = 24;

// Below about five milliseconds of work, waking a helper costs more than it saves.
const THREADS_FROM_OPERATIONS = 1e8;
const THREAD_BYTES = 1.5e7;

// Asking reads several files of the system, which would take a tenth of a large screen's time.
let ofMachine: number | undefined;

function usableMemory(): number {
  // A container's limit, where there is one, is below the machine's.
  ofMachine ??= 0.75 * Math.min(totalmem(), process.constrainedMemory() || Infinity);
  // In Electron, and so in desktop VS Code, the cap is on the whole process: all its threads share it.
  return process.versions.electron ? Math.min(ofMachine, MOST_BYTES) : ofMachine;
}

const memoryLimit = () => Math.min(MOST_BYTES, usableMemory());

/** How many runs that each take so much memory may go on at once. */
export function runsThatFit(bytes: number): number {
  return Math.max(1, Math.floor(usableMemory() / (THREAD_BYTES + bytes)));
}

/** Roughly, on one thread. */
export const secondsOf = ({ operations }: Cost) => operations / OPERATIONS_PER_SECOND;

/** A whole study has the limit of one run, and like it by one thread's time. */
export function requireStudyTime(runs: number, seconds: number): void {
  if (seconds / 3600 <= MOST_HOURS) return;
  throw new Refusal(
    `These ${counted(runs, "run")} would take about ${counted(Math.round(seconds / 3600), "hour")} of computing, and the limit is ` +
      `${MOST_HOURS}. Make fewer runs, use fewer resamples or a random sample of the rows, or share the work among machines with --queue.`,
  );
}

const bytesOf = ({ rows, columns }: InputSize, cost: Cost) => ({
  shared: cost.bytes + (8 * rows + COLUMN_BYTES) * columns,
  perThread: THREAD_BYTES + (cost.bytesPerThread ?? 0),
});

// What any machine has, so that a choice made by it is the same on all.
const MODEST_BYTES = 1e9;

export function needsLittleMemory(size: InputSize, cost: Cost): boolean {
  const { shared, perThread } = bytesOf(size, cost);
  return shared + perThread <= MODEST_BYTES;
}

export interface Plan {
  readonly threads: number;
  readonly bytes: number;
}

export function planRun(
  test: string,
  size: InputSize,
  cost: Cost,
  threadsAllowed: number,
  limit = memoryLimit(),
): Plan {
  const refuse = (need: string) => {
    const job = `${test} on ${counted(size.rows, "row")} and ${counted(size.columns, "column")}`;
    return new Refusal(joinMessages(`${job} would ${need}.`, cost.advice ?? "Test a random sample of the rows."));
  };
  const gigabytes = (bytes: number) => `${formatNumber(bytes / 1e9, 2)} GB`;

  const { shared, perThread } = bytesOf(size, cost);
  const threadsThatFit = Math.floor((limit - shared) / perThread);
  if (threadsThatFit < 1) {
    throw refuse(`need about ${gigabytes(shared + perThread)} of memory, and the limit is ${gigabytes(limit)}`);
  }
  // By one thread's time, so that the same request is refused, or not, on every machine.
  const hours = secondsOf(cost) / 3600;
  if (hours > MOST_HOURS) {
    throw refuse(`take about ${counted(Math.round(hours), "hour")} of computing, and the limit is ${MOST_HOURS}`);
  }
  const threads = cost.operations < THREADS_FROM_OPERATIONS ? 1 : Math.min(threadsAllowed, threadsThatFit);
  return { threads, bytes: shared + (cost.bytesPerThread ?? 0) };
}
