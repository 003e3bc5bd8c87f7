// An engine whose "runs" jobs go to the workers of a queue. All its other jobs stay on this machine.
import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Queue } from "bullmq";
import { originText, type TestDescription } from "../../contract/description.js";
import { Refusal } from "../../refusal.js";
import { counted, formatCount, listed } from "../../wording.js";
import type { Engine, JobControl, Jobs } from "../jobs.js";
import type { RunOutcome, RunsRequest } from "../studies/jobs.js";
import { unpackError } from "../threads/messages.js";
import { cutIntoBatches } from "./batches.js";
import { type Built, connect, type Connection } from "./connection.js";
import { packTables } from "./packing.js";
import { type Batch, KEEP_SECONDS, PREFIX, type Presence, queueName, Store } from "./store.js";

const POLL_MILLISECONDS = 50;
const UPKEEP_MILLISECONDS = 1000;
const RENEWAL_MILLISECONDS = 60_000;

// Time for a worker that is just starting, or starting again.
const PATIENCE_MILLISECONDS = 3000;

const RESUME = "The same command will go on from the runs that are finished.";

/** The study is sound but cannot go on now, so its finished runs are kept. */
class Interruption extends Refusal {}

const hashOf = (content: string | Buffer) => createHash("sha256").update(content).digest("hex").slice(0, 32);

const jobId = ({ part, index }: Batch) => `${part}-${index}`;

function absenceOf(
  test: TestDescription,
  workers: readonly Presence[],
  { address, build, arithmetic }: Connection,
): string {
  if (workers.length === 0)
    return `No worker is listening at ${address}. Start "nullbench worker" with the same --queue.`;
  const ofThisBuild = workers.filter((worker) => worker.build === build);
  if (test.plugin && ofThisBuild.some((worker) => worker.arithmetic === arithmetic))
    return `No worker at ${address} has ${originText(test.plugin)} as it is here. Start one with the same --plugin.`;
  if (ofThisBuild.length > 0) {
    const nodes = listed([...new Set(ofThisBuild.map(({ node }) => node))]);
    return `The workers at ${address} run Node ${nodes}, whose arithmetic gives other last digits than Node ${process.version} here. Use the same Node on all machines.`;
  }
  const builds = listed([...new Set(workers.map((worker) => worker.build))]);
  return `The workers at ${address} run Nullbench ${builds}, and refuse the jobs of this version, ${build}. Install the same one on all machines.`;
}

/** One test's runs, on their way through the queue. */
interface Shipment {
  readonly test: TestDescription;
  readonly queue: Queue<Batch>;
  readonly batches: readonly Batch[];
  readonly done: Map<number, RunOutcome[]>;
  /** Puts in Redis whatever the workers need and is not there. */
  readonly supply: () => Promise<void>;
  /** When its jobs were last given their time to live. */
  renewedAt: number;
}

const pending = ({ batches, done }: Shipment) => batches.filter(({ index }) => !done.has(index));

class QueuedStudy {
  private readonly store: Store;
  /** From the hash of some tables to their id in this study. */
  private readonly dataIds = new Map<string, string>();
  private readonly parts: string[] = [];
  private readonly shipments: Shipment[] = [];

  constructor(
    private readonly connection: Connection,
    private readonly notify: (message: string) => void,
  ) {
    this.store = new Store(connection.redis);
  }

  async run(test: TestDescription, request: RunsRequest, { signal, onProgress }: JobControl): Promise<RunOutcome[]> {
    const shipment = this.prepare(test, request);
    const { batches, done } = shipment;
    const finished = () => [...done.values()].reduce((runs, { length }) => runs + length, 0);
    const total = request.variations.length;
    await this.collect(shipment, { isEarlier: true });
    if (done.size > 0) this.notify(`${test.id}: reusing ${formatCount(finished())} of ${counted(total, "run")}.`);

    for (let checkedAt = -Infinity, sent = false; done.size < batches.length;) {
      onProgress?.({ stage: "Running", fraction: finished() / total });
      if (performance.now() - checkedAt > UPKEEP_MILLISECONDS) {
        await this.awaitWorker(shipment, signal);
        await this.keepGoing(shipment, sent);
        [checkedAt, sent] = [performance.now(), true];
      }
      await sleep(POLL_MILLISECONDS);
      signal?.throwIfAborted();
      await this.collect(shipment);
    }
    return batches.flatMap(({ index }) => done.get(index)!);
  }

  /** Takes back the jobs that no worker has started. Unless the rest is to be kept, it goes too. */
  async close({ keep }: { keep: boolean }): Promise<void> {
    for (const shipment of this.shipments) {
      await Promise.all(pending(shipment).map((batch) => shipment.queue.remove(jobId(batch))));
      await this.store.keepQueue(shipment.queue);
    }
    if (!keep) await this.store.forget([...this.dataIds.values()], this.parts);
  }

  private prepare(test: TestDescription, request: RunsRequest): Shipment {
    const { tables, sideTables, ...settings } = request.material;
    const { Queue, redis } = this.connection;
    const name = queueName(this.connection, test);
    const packed = packTables({ tables, sideTables });
    const content = hashOf(packed);
    const details = { test: test.id, settings, cost: request.cost };
    const part = hashOf(JSON.stringify([name, content, details, request.variations]));
    // A study's tests share the tables. Another study has its own copy, which this one's cleaning up leaves alone.
    const data = this.dataIds.get(content) ?? part;
    this.dataIds.set(content, data);
    this.parts.push(part);

    // Nobody reads BullMQ's events. Its errors reach the command that met them too.
    const streams = { events: { maxLen: 1 } };
    const queue = new Queue<Batch>(name, { connection: redis, prefix: PREFIX, streams }).on("error", () => {});
    const batches = cutIntoBatches(request).map((variations, index) => ({
      queue: name,
      data,
      part,
      index,
      variations,
    }));
    const supply = async () => {
      await this.store.keepData(data, packed);
      await this.store.keepPart(part, details);
    };
    const shipment = { test, queue, batches, done: new Map(), supply, renewedAt: -Infinity };
    this.shipments.push(shipment);
    return shipment;
  }

  /** What failed in an earlier attempt is tried again: the cause may have been a worker's. */
  private async collect({ batches: [{ part }], done }: Shipment, { isEarlier = false } = {}): Promise<void> {
    for (const [index, result] of await this.store.newResults(part, done)) {
      if ("outcomes" in result) done.set(index, result.outcomes);
      else if (isEarlier) await this.store.dropResult(part, index);
      else throw new RemoteFailure(unpackError(result.failure));
    }
  }

  private async awaitWorker({ test, queue, done }: Shipment, signal?: AbortSignal): Promise<void> {
    const deadline = performance.now() + PATIENCE_MILLISECONDS;
    for (;;) {
      const workers = await this.store.workers();
      if (workers.some(({ queues }) => queues.includes(queue.name))) return;
      if (performance.now() > deadline)
        throw new Interruption(`${absenceOf(test, workers, this.connection)}${done.size > 0 ? ` ${RESUME}` : ""}`);
      await sleep(POLL_MILLISECONDS);
      signal?.throwIfAborted();
    }
  }

  /** Sends the jobs, and sends again those that got lost, as when an equal study has finished and cleaned up. */
  private async keepGoing(shipment: Shipment, sent: boolean): Promise<void> {
    const { test, queue, batches } = shipment;
    const failed = (await queue.getFailed()).filter((job) => job?.data.part === batches[0].part);
    await Promise.all(failed.map((job) => job.remove()));
    if (sent && failed.length > 0) {
      throw new Interruption(
        `The workers gave up on some runs of ${test.id}: ${failed[0].failedReason}. Look at their messages and their memory. ${RESUME}`,
      );
    }
    await shipment.supply();
    if (!sent || (await queue.getJobCountByTypes("waiting", "active")) === 0) await this.send(shipment);
    // There can be thousands of jobs, so their time is renewed less often than the queue's.
    const isDue = performance.now() - shipment.renewedAt > RENEWAL_MILLISECONDS;
    await this.store.keepQueue(queue, isDue ? pending(shipment).map(jobId) : []);
    if (isDue) shipment.renewedAt = performance.now();
  }

  private async send(shipment: Shipment): Promise<void> {
    const { test, queue } = shipment;
    await this.collect(shipment);
    shipment.renewedAt = -Infinity;
    // BullMQ ignores a job whose id is in the queue already.
    const keeping = { removeOnComplete: true, removeOnFail: { age: KEEP_SECONDS } };
    await queue.addBulk(
      pending(shipment).map((data) => ({ name: test.id, data, opts: { jobId: jobId(data), ...keeping } })),
    );
  }
}

/** Carries a test's own failure past the handling of Redis's. */
class RemoteFailure extends Error {
  constructor(override readonly cause: Error) {
    super(cause.message);
  }
}

export interface QueueSettings {
  /** Such as redis://HOST:PORT. */
  readonly url: string;
  readonly built: Built;
  /** Hears when finished runs are reused. */
  readonly notify: (message: string) => void;
}

/** Conducts one study through a queue, and cleans up after it. One that is interrupted or aborted keeps its runs. */
export async function throughQueue<Result>(
  local: Engine,
  { url, built, notify }: QueueSettings,
  conduct: (engine: Engine) => Promise<Result>,
): Promise<Result> {
  const connection = await connect(url, built, { lasting: false });
  const study = new QueuedStudy(connection, notify);
  async function runs(request: RunsRequest, control: JobControl = {}) {
    const test = await local.submit("describe", request.test);
    return study.run(test, request, control).catch((error: Error) => {
      if (error instanceof RemoteFailure) throw error.cause;
      if (error instanceof Refusal || control.signal?.aborted) throw error;
      throw new Interruption(`Redis at ${connection.address} failed during the study (${error.message}). ${RESUME}`);
    });
  }
  const engine: Engine = {
    submit: <Kind extends keyof Jobs>(kind: Kind, request: Jobs[Kind]["request"], control?: JobControl) =>
      kind === "runs" ? runs(request as RunsRequest, control) : local.submit(kind, request, control),
    isQueued: true,
    dispose: () => local.dispose(),
  };
  let keep = false;
  try {
    return await conduct(engine);
  } catch (error) {
    // A refusal would only come again.
    keep = error instanceof Interruption || !(error instanceof Refusal);
    throw error;
  } finally {
    // Whatever cannot be removed now expires by itself.
    await study.close({ keep }).catch(() => {});
    connection.redis.disconnect();
  }
}
