import type { Threads } from "../../numerics/threads.js";

/** What a run needs from the thread that it is on. */
export interface Host {
  readonly progress: (stage: string, fraction: number) => void;
  /** Tells how much memory the job takes. */
  readonly noteMemory: (bytes: number) => void;
  readonly startThreads: (count: number) => Threads;
}
