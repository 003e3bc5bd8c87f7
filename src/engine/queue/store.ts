// Everything that a study and its workers keep in Redis, beside BullMQ's own keys.
import { randomUUID } from "node:crypto";
import type { QueueBase } from "bullmq";
import type { Redis } from "ioredis";
import type { TestDescription } from "../../contract/description.js";
import type { Material } from "../requests.js";
import type { RunCost, RunOutcome, Variation } from "../studies/jobs.js";
import type { PackedError } from "../threads/messages.js";
import type { Computing } from "./connection.js";
import type { Tables } from "./packing.js";

export const PREFIX = "nullbench";

/** What an interrupted study leaves behind is kept so long, for the next attempt. */
export const KEEP_SECONDS = 24 * 3600;

export const HEARTBEAT_SECONDS = 1;
const SILENT_SECONDS = 5;

// Redis takes no string above 512 MB, and serves nobody else while it handles one.
const PIECE_BYTES = 1 << 23;

/** A queue for each build, arithmetic and plugin, so that a job is offered only to workers that would give the same bytes. */
export const queueName = ({ build, arithmetic }: Computing, { plugin }: Pick<TestDescription, "plugin">) =>
  [build, arithmetic, ...(plugin ? [plugin.sha256.slice(0, 16)] : [])].join("+");

/** One test's part of a study. */
export interface Part {
  readonly test: string;
  readonly settings: Omit<Material, keyof Tables>;
  readonly cost: RunCost;
}

/** The data of a BullMQ job. */
export interface Batch {
  readonly queue: string;
  /** The ids of the tables and of the part. */
  readonly data: string;
  readonly part: string;
  readonly index: number;
  readonly variations: readonly Variation[];
}

export type BatchResult = { readonly outcomes: RunOutcome[] } | { readonly failure: PackedError };

export interface Presence extends Computing {
  readonly id: string;
  /** Node's version, to name in a message. */
  readonly node: string;
  readonly queues: readonly string[];
}

const WORKERS = `${PREFIX}:workers`;
const dataKey = (id: string) => `${PREFIX}:data:${id}`;
const partKey = (id: string) => `${PREFIX}:part:${id}`;
const resultsKey = (id: string) => `${PREFIX}:results:${id}`;

// A late worker must not bring back the key of a study that was cleaned up.
const SAVE_RESULT = `if redis.call("exists", KEYS[1]) == 1 then
  redis.call("hset", KEYS[2], ARGV[1], ARGV[2])
  redis.call("expire", KEYS[2], ARGV[3])
end`;

const EXPIRE_ALL = `for _, key in ipairs(KEYS) do redis.call("expire", key, ARGV[1]) end`;

export class Store {
  constructor(private readonly redis: Redis) {}

  /** Sends the tables unless they are there, and keeps them for longer if they are. */
  async keepData(id: string, packed: Buffer): Promise<void> {
    if (await this.redis.expire(dataKey(id), KEEP_SECONDS)) return;
    // Under another name until it is whole.
    const draft = `${dataKey(id)}:${randomUUID()}`;
    for (let start = 0; start < packed.length; start += PIECE_BYTES) {
      const piece = packed.subarray(start, start + PIECE_BYTES);
      await Promise.all([this.redis.rpush(draft, piece), this.redis.expire(draft, KEEP_SECONDS)]);
    }
    await this.redis.rename(draft, dataKey(id));
  }

  async data(id: string): Promise<Buffer | undefined> {
    const pieces: Buffer[] = [];
    for (let place = 0, count = await this.redis.llen(dataKey(id)); place < count; place++) {
      const piece = await this.redis.lindexBuffer(dataKey(id), place);
      if (!piece) return undefined;
      pieces.push(piece);
    }
    return pieces.length > 0 ? Buffer.concat(pieces) : undefined;
  }

  async keepPart(id: string, part: Part): Promise<void> {
    if (!(await this.redis.expire(partKey(id), KEEP_SECONDS)))
      await this.redis.set(partKey(id), JSON.stringify(part), "EX", KEEP_SECONDS);
  }

  async part(id: string): Promise<Part | undefined> {
    const text = await this.redis.get(partKey(id));
    return text === null ? undefined : (JSON.parse(text) as Part);
  }

  async saveResult({ part, index }: Batch, result: BatchResult): Promise<void> {
    await this.redis.eval(SAVE_RESULT, 2, partKey(part), resultsKey(part), index, JSON.stringify(result), KEEP_SECONDS);
  }

  /** The results of the part's batches that are finished and not `known` yet, by their index. */
  async newResults(part: string, known: ReadonlyMap<number, unknown>): Promise<[number, BatchResult][]> {
    const fresh = (await this.redis.hkeys(resultsKey(part))).filter((index) => !known.has(Number(index)));
    const texts = fresh.length > 0 ? await this.redis.hmget(resultsKey(part), ...fresh) : [];
    return texts.flatMap((text, place) => (text ? [[Number(fresh[place]), JSON.parse(text) as BatchResult]] : []));
  }

  async hasResult({ part, index }: Batch): Promise<boolean> {
    return (await this.redis.hexists(resultsKey(part), String(index))) === 1;
  }

  async dropResult(part: string, index: number): Promise<void> {
    await this.redis.hdel(resultsKey(part), String(index));
  }

  async forget(data: readonly string[], parts: readonly string[]): Promise<void> {
    const keys = [...data.map(dataKey), ...parts.map(partKey), ...parts.map(resultsKey)];
    if (keys.length > 0) await this.redis.del(keys);
  }

  /**
   * BullMQ lets nothing expire, so a queue and these jobs of it are given the life of their study's tables. Redis forgets
   * that for a list which runs empty, so whoever uses the queue calls this again and again.
   */
  async keepQueue(queue: Pick<QueueBase, "keys" | "toKey">, jobIds: readonly string[] = []): Promise<void> {
    // These two are timers, which must run out when BullMQ means them to.
    const lasting = Object.entries(queue.keys).filter(([name]) => name !== "stalled-check" && name !== "limiter");
    const keys = [...lasting.map(([, key]) => key), ...jobIds.map((id) => queue.toKey(id))];
    await this.redis.eval(EXPIRE_ALL, keys.length, ...keys, KEEP_SECONDS);
  }

  /** By the server's clock, since the machines' own may disagree. */
  private async now(): Promise<number> {
    const [seconds, microseconds] = await this.redis.time();
    return Number(seconds) + Number(microseconds) / 1e6;
  }

  async announce(worker: Presence): Promise<void> {
    const now = await this.now();
    await Promise.all([
      this.redis.zadd(WORKERS, now, JSON.stringify(worker)),
      this.redis.zremrangebyscore(WORKERS, 0, now - SILENT_SECONDS),
      this.redis.expire(WORKERS, SILENT_SECONDS),
    ]);
  }

  async withdraw(worker: Presence): Promise<void> {
    await this.redis.zrem(WORKERS, JSON.stringify(worker));
  }

  async workers(): Promise<Presence[]> {
    const heard = await this.redis.zrangebyscore(WORKERS, (await this.now()) - SILENT_SECONDS, "+inf");
    return heard.map((text) => JSON.parse(text) as Presence);
  }
}
