// The pool of worker threads, as the front ends see it. It is not a library's pool because a job here is a leader and
// its helpers, who share memory and must be stopped together.
import { availableParallelism } from "node:os";
import { type MessagePort, Worker } from "node:worker_threads";
import type { Engine, JobControl, Jobs } from "../jobs.js";
import { type FromWorker, type ToWorker, unpackError } from "./messages.js";
import { blameShortage } from "./shortage.js";

// Even on few cores, a quick question to the engine should not wait behind two long runs.
const MOST_JOBS = Math.max(4, availableParallelism());
const IDLE_MILLISECONDS = 60_000;

class WorkerExit extends Error {
  override readonly name = "WorkerExit";
}

function deathOf(cause: unknown): Error {
  if ((cause as NodeJS.ErrnoException | undefined)?.code === "ERR_WORKER_OUT_OF_MEMORY") {
    return new Error("A worker thread ran out of memory. Try fewer rows or columns.");
  }
  const reason = cause instanceof Error ? cause.message : String(cause);
  return blameShortage(new Error(`A worker thread stopped before the job was done: ${reason}`, { cause }));
}

interface Crew {
  readonly workers: Worker[];
  /** Ends the job. Its workers are kept for later ones only if they are `reusable`. */
  settle(outcome: { answer: unknown } | { error: unknown }, reusable: boolean): void;
  onProgress?: JobControl["onProgress"];
  start(): void;
}

interface WorkerSettings {
  readonly workerData?: unknown;
  readonly onPrint?: (text: string) => void;
  /** Starts one thread at once, to load the tests while the caller prepares its first job. */
  readonly eager?: boolean;
  /** Even a busy thread does not keep the process alive. Whoever waits for a job must see to that. */
  readonly detached?: boolean;
}

class WorkerPool implements Engine {
  private readonly idle: Worker[] = [];
  private readonly crewOf = new Map<Worker, Crew>();
  private readonly running = new Set<Crew>();
  private readonly queued = new Set<Crew>();
  private readonly ending = new Set<Promise<unknown>>();
  private idleTimer?: NodeJS.Timeout;

  constructor(
    private readonly workerFile: string | URL,
    private readonly settings: WorkerSettings,
  ) {
    if (settings.eager) this.release(this.spawn(), true);
  }

  submit<Kind extends keyof Jobs>(kind: Kind, request: Jobs[Kind]["request"], { signal, onProgress }: JobControl = {}) {
    return new Promise<Jobs[Kind]["answer"]>((resolve, reject) => {
      signal?.throwIfAborted();
      const abort = () => crew.settle({ error: signal?.reason }, false);
      const crew: Crew = {
        workers: [],
        onProgress,
        start: () => this.enlist(crew, { type: "job", kind, request }),
        settle: (outcome, reusable) => {
          if (!this.running.delete(crew) && !this.queued.delete(crew)) return;
          signal?.removeEventListener("abort", abort);
          // In reverse, so that the leader, whose code is warm, is the next one taken.
          for (const worker of crew.workers.toReversed()) this.release(worker, reusable);
          if ("answer" in outcome) resolve(outcome.answer as Jobs[Kind]["answer"]);
          // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- a signal's reason may be anything
          else reject(outcome.error);
          // Jobs are often aborted together. A thread started now, for the next of them, would be ended at once.
          if (signal?.aborted) setImmediate(() => this.startQueued());
          else this.startQueued();
        },
      };
      signal?.addEventListener("abort", abort);
      this.queued.add(crew);
      this.startQueued();
    });
  }

  async dispose(): Promise<void> {
    const error = new DOMException("The engine was shut down.", "AbortError");
    for (const crew of [...this.queued, ...this.running]) crew.settle({ error }, false);
    this.endIdle();
    await Promise.all(this.ending);
  }

  private startQueued(): void {
    for (const crew of this.queued) {
      if (this.running.size >= MOST_JOBS) return;
      this.queued.delete(crew);
      this.running.add(crew);
      try {
        crew.start();
      } catch (error) {
        crew.settle({ error }, true);
      }
    }
  }

  private enlist(crew: Crew, message: ToWorker, transfer: MessagePort[] = []): void {
    const worker = this.idle.pop() ?? this.spawn();
    crew.workers.push(worker);
    this.crewOf.set(worker, crew);
    if (this.settings.detached) worker.unref();
    else worker.ref();
    worker.postMessage(message, transfer);
  }

  private spawn(): Worker {
    // The parent's flags, such as --input-type or --inspect, are not meant for this file.
    const worker = new Worker(this.workerFile, { execArgv: [], workerData: this.settings.workerData });
    const died = (cause: unknown) => {
      if (this.idle.includes(worker)) this.idle.splice(this.idle.indexOf(worker), 1);
      this.crewOf.get(worker)?.settle({ error: deathOf(cause) }, false);
    };
    worker.on("error", died).on("messageerror", died);
    worker.on("exit", (status) => died(new WorkerExit(`it ended its worker thread, with status ${status}`)));
    return worker.on("message", (message: FromWorker) => {
      const crew = this.crewOf.get(worker);
      try {
        if (message.type === "print") this.settings.onPrint?.(message.text);
        else if (crew) this.receive(crew, message);
      } catch (error) {
        crew?.settle({ error }, false);
      }
    });
  }

  private receive(crew: Crew, message: FromWorker): void {
    switch (message.type) {
      case "progress":
        return crew.onProgress?.(message.progress);
      case "recruit":
        for (const port of message.ports) {
          // A job on its own gets all the threads that it asks for; jobs side by side share the cores.
          if (this.running.size > 1 && this.crewOf.size >= MOST_JOBS) port.close();
          else this.enlist(crew, { type: "help", port }, [port]);
        }
        return;
      case "answer":
        return crew.settle(message, !message.heavy);
      case "failure":
        // After a failure, a helper may still be at work.
        return crew.settle(
          { error: blameShortage(unpackError(message.error)) },
          !message.heavy && crew.workers.length === 1,
        );
    }
  }

  private release(worker: Worker, reusable: boolean): void {
    this.crewOf.delete(worker);
    if (!reusable) return this.end(worker);
    worker.unref();
    this.idle.push(worker);
    this.idleTimer = this.idleTimer?.refresh() ?? setTimeout(() => this.endIdle(), IDLE_MILLISECONDS).unref();
  }

  private endIdle(): void {
    clearTimeout(this.idleTimer);
    this.idleTimer = undefined;
    for (const worker of this.idle.splice(0)) this.end(worker);
  }

  private end(worker: Worker): void {
    const ended = worker.terminate().finally(() => this.ending.delete(ended));
    this.ending.add(ended);
  }
}

/** `workerFile` is a module that calls `serve`. Unless it is `eager`, no thread starts before the first job. */
export function createEngine(workerFile: string | URL, settings: WorkerSettings = {}): Engine {
  return new WorkerPool(workerFile, settings);
}
