// A worker: it takes batches of runs from the queue, and makes them on this machine's threads.
import { randomUUID } from "node:crypto";
import { Refusal } from "../../refusal.js";
import { counted } from "../../wording.js";
import type { Engine } from "../jobs.js";
import { packError } from "../threads/messages.js";
import { type Built, connect } from "./connection.js";
import { type Tables, unpackTables } from "./packing.js";
import { type Batch, type BatchResult, HEARTBEAT_SECONDS, PREFIX, queueName, Store } from "./store.js";

// The runs are on other threads, so a lock is renewed on time and can be short. A dead worker's jobs are then soon free.
const RECOVERY = { lockDuration: 6000, lockRenewTime: 1500, stalledInterval: 1000, maxStalledCount: 3 };

const MOST_STUDIES = 4;
const HOLD_MILLISECONDS = 60_000;

// BullMQ tries a failed command again at once, so a lasting error is told only this often.
const REPEAT_MILLISECONDS = 60_000;

/** Holds the tables of the latest studies, so that each is fetched once and not for every job. */
function tableCache(store: Store) {
  const held = new Map<string, Promise<Tables | undefined>>();
  const timer = setTimeout(() => held.clear(), HOLD_MILLISECONDS).unref();
  return async (id: string): Promise<Tables | undefined> => {
    const fetching = held.get(id) ?? store.data(id).then((packed) => packed && unpackTables(packed));
    held.delete(id);
    held.set(id, fetching);
    for (const old of [...held.keys()].slice(0, -MOST_STUDIES)) held.delete(old);
    timer.refresh();
    let tables;
    try {
      return (tables = await fetching);
    } finally {
      if (!tables) held.delete(id);
    }
  };
}

export interface WorkerSettings {
  readonly url: string;
  readonly built: Built;
  /** How many batches it works on at once. */
  readonly threads: number;
  readonly notify: (message: string) => void;
  /** Aborting it lets the current batches finish, and then ends the work. */
  readonly signal: AbortSignal;
}

/** Runs the tests of `engine` and no others: a job names its test, and never code or a file. */
export async function serveQueue(
  engine: Engine,
  { url, built, threads, notify, signal }: WorkerSettings,
): Promise<void> {
  const tests = await engine.submit("catalogue", null);
  const connection = await connect(url, built, { lasting: true });
  const { Worker, redis, address, build, arithmetic } = connection;
  const store = new Store(redis);
  const tablesOf = tableCache(store);
  const queueOf = new Map(tests.map((test) => [test.id, queueName(connection, test)]));

  async function work(batch: Batch): Promise<void> {
    // Taking this job may have made the list of active ones anew.
    await keepQueues();
    // A command that starts again can send a job in the moment that its first copy ends.
    if (await store.hasResult(batch)) return;
    const part = await store.part(batch.part);
    const tables = part && (await tablesOf(batch.data));
    // Its study is over.
    if (!part || !tables) return;
    const { test, settings, cost } = part;
    let result: BatchResult;
    try {
      if (queueOf.get(test) !== batch.queue)
        throw new Refusal(`A worker with Nullbench ${build} refused a job for another version of ${test}.`);
      const request = { test, material: { ...settings, ...tables }, variations: batch.variations, cost, threads: 1 };
      result = { outcomes: await engine.submit("runs", request) };
    } catch (error) {
      result = { failure: packError(error) };
      notify(`A job failed: ${result.failure.message}`);
    }
    await store.saveResult(batch, result);
  }

  const presence = {
    id: randomUUID(),
    build,
    arithmetic,
    node: process.version,
    queues: [...new Set(queueOf.values())],
  };
  const told = new Set<string>();
  setInterval(() => told.clear(), REPEAT_MILLISECONDS).unref();
  function onError({ message }: Error): void {
    // An outage is told once, below, and not for each command that meets it.
    if (redis.status !== "ready" || told.has(message)) return;
    told.add(message);
    notify(`Redis: ${message}`);
  }
  const workers = presence.queues.map((name) =>
    new Worker<Batch>(name, ({ data }) => work(data), {
      connection: redis,
      prefix: PREFIX,
      concurrency: threads,
      ...RECOVERY,
    }).on("error", onError),
  );
  const keepQueues = () => Promise.all(workers.map((worker) => store.keepQueue(worker)));
  async function announce(): Promise<void> {
    if (redis.status === "ready") await Promise.all([store.announce(presence), keepQueues()]).catch(onError);
  }
  const heartbeat = setInterval(() => void announce(), 1000 * HEARTBEAT_SECONDS);
  await announce();
  notify(`Nullbench ${build} is working for ${address} on ${counted(threads, "thread")}.`);

  const onLoss = () => {
    notify(`Lost Redis at ${address}. Trying again until it is back.`);
    redis.once("ready", () => {
      notify(`Redis at ${address} is back.`);
      redis.once("close", onLoss);
    });
  };
  redis.once("close", onLoss);

  if (!signal.aborted) await new Promise((resolve) => signal.addEventListener("abort", resolve));
  redis.off("close", onLoss);
  const isUp = redis.status === "ready";
  await Promise.all(workers.map((worker) => worker.close(!isUp)));
  clearInterval(heartbeat);
  if (isUp) await Promise.all([store.withdraw(presence), keepQueues()]);
  redis.disconnect();
  await engine.dispose();
}
