import type { Threads } from "../../numerics/threads.js";

const THREADS = 3;

/** Does on one thread what several do at their worst: each has its own copy of the data, and the items go backwards. */
export const rehearsalThreads: Threads = {
  forEach(task, { data, items }, take) {
    const workers = Array.from({ length: Math.min(THREADS, items) }, () => task.prepare(structuredClone(data)));
    const backwards = Array.from({ length: items }, (_, done) =>
      structuredClone(workers[done % workers.length](items - 1 - done)),
    );
    backwards.reverse().forEach((value, item) => take(value, item));
  },
};
