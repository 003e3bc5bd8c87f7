// Fork and join. A test's `run` is plain synchronous code on the leading worker; when it has a task, the leader and its
// helpers all take items from one shared counter, and the leader blocks until the values are in.
import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { type Batch, findTask, type Task, type Threads } from "../../numerics/threads.js";
import { type FromHelper, NEXT_ITEM, packError, type ToHelper, unpackError, VALUES_SENT } from "./messages.js";

export class Team implements Threads {
  private readonly ports: MessagePort[];

  /** The leader never waits for a helper to start, so one that comes late, or never, costs only time. */
  constructor(
    helpers: number,
    recruit: (ports: MessagePort[]) => void,
    private readonly progress: (stage: string, fraction: number) => void,
  ) {
    const channels = Array.from({ length: helpers }, () => new MessageChannel());
    this.ports = channels.map(({ port1 }) => port1);
    if (helpers > 0) recruit(channels.map(({ port2 }) => port2));
  }

  forEach<Data, Value>(
    task: Task<Data, Value>,
    { data, items, stage }: Batch<Data>,
    take: (value: Value, item: number) => void,
  ) {
    const ports = this.ports.slice(0, Math.max(0, items - 1));
    const counters = new Int32Array(ports.length > 0 ? new SharedArrayBuffer(8) : new ArrayBuffer(8));
    for (const port of ports) port.postMessage({ task: task.name, data, items, counters } satisfies ToHelper);

    this.progress(stage, 0);
    const valueOf = task.prepare(data);
    const waiting = new Map<number, FromHelper>();
    for (let taken = 0; taken < items;) {
      const sent = Atomics.load(counters, VALUES_SENT);
      for (const port of ports) {
        for (let got; (got = receiveMessageOnPort(port)?.message as FromHelper | undefined);)
          waiting.set(got.item, got);
      }
      if (!waiting.has(taken)) {
        const item = Atomics.add(counters, NEXT_ITEM, 1);
        if (item < items) waiting.set(item, attempt(valueOf, item));
        else Atomics.wait(counters, VALUES_SENT, sent);
      }
      // In the items' order, so that the first failure is the same one on any number of threads.
      for (let next; (next = waiting.get(taken)); waiting.delete(taken++)) {
        if ("error" in next) return this.abandon(counters, items, unpackError(next.error));
        take(next.value as Value, taken);
      }
      this.progress(stage, (taken + waiting.size) / items);
    }
  }

  dismiss(): void {
    for (const port of this.ports.splice(0)) port.close();
  }

  /** Values of this task may still be on their way. If the test goes on, it must not take them for another's. */
  private abandon(counters: Int32Array, items: number, error: Error): never {
    Atomics.store(counters, NEXT_ITEM, items);
    this.dismiss();
    throw error;
  }
}

function attempt(valueOf: (item: number) => unknown, item: number): FromHelper {
  try {
    return { item, value: valueOf(item) };
  } catch (error) {
    return { item, error: packError(error) };
  }
}

/** The helper's side. */
export function helpThrough(port: MessagePort): void {
  port.on("message", ({ task, data, items, counters }: ToHelper) => {
    let prepared: ((item: number) => unknown) | undefined;
    const valueOf = (item: number) => (prepared ??= findTask(task).prepare(data))(item);
    for (let item; (item = Atomics.add(counters, NEXT_ITEM, 1)) < items;) {
      port.postMessage(attempt(valueOf, item));
      Atomics.add(counters, VALUES_SENT, 1);
      Atomics.notify(counters, VALUES_SENT);
    }
  });
}
