// Memory or threads that the system withholds are no fault in the code.
import { Refusal } from "../../refusal.js";

const ADDRESS_SPACE = /WebAssembly\.(Memory|Instance)\(\): (could not allocate|Out of memory)/;
const MEMORY = /Array buffer allocation failed|WebAssembly\.Memory\.grow\(\): Unable to grow/;

/** A `Refusal` if the error says that the system ran short, and otherwise the error itself. */
export function blameShortage(error: Error): Error {
  if (ADDRESS_SPACE.test(error.message)) {
    return new Refusal(
      "The system limits this process's address space, of which each thread reserves about 10 GB without using it. " +
        "Lift the limit (ulimit -v), or set NODE_OPTIONS=--disable-wasm-trap-handler and use fewer threads.",
    );
  }
  const noThread = (error.cause as NodeJS.ErrnoException | undefined)?.code === "ERR_WORKER_INIT_FAILED";
  if (!noThread && !MEMORY.test(error.message)) return error;
  return new Refusal(
    `The system has no ${noThread ? "thread" : "memory"} left for this job. Raise its limits (ulimit -a shows them), or use fewer threads, rows or columns.`,
  );
}
