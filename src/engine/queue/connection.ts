// Reaching a Redis server, with messages that never hold its password.
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import type { Queue, Worker } from "bullmq";
import type { Redis, RedisOptions } from "ioredis";
import { version } from "../../../package.json";
import { Refusal } from "../../refusal.js";

const CONNECT_SECONDS = 4;
const RECONNECT_MILLISECONDS = 1000;
const COMMAND_MILLISECONDS = 20_000;

/** Gives the place of a file in dist. */
export type Built = (name: string) => URL;

interface Clients {
  readonly Queue: typeof Queue;
  readonly Worker: typeof Worker;
  readonly Redis: typeof Redis;
}

export interface Connection extends Omit<Clients, "Redis"> {
  readonly redis: Redis;
  /** The address, fit to be shown. */
  readonly address: string;
  /** This copy's version and the hash of its tests' code: only equal ones give the same bytes. */
  readonly build: string;
}

function parseAddress(text: string): { address: string; options: RedisOptions } {
  try {
    const url = new URL(text);
    const database = /^\/?(\d*)$/.exec(url.pathname)?.[1];
    if (!/^rediss?:$/.test(url.protocol) || !url.hostname || database === undefined || url.search || url.hash)
      throw new Error("It is no address of Redis.");
    return {
      address: `${url.protocol}//${url.host}${database && `/${database}`}`,
      options: {
        host: url.hostname.replace(/^\[|\]$/g, ""),
        port: Number(url.port || 6379),
        db: Number(database),
        username: decodeURIComponent(url.username) || undefined,
        password: decodeURIComponent(url.password) || process.env.NULLBENCH_QUEUE_PASSWORD || undefined,
        ...(url.protocol === "rediss:" && { tls: {} }),
      },
    };
  } catch {
    // The text is not repeated, since any part of it may be the password.
    throw new Refusal(
      "--queue takes an address such as redis://HOST:PORT or rediss://USER:PASSWORD@HOST:PORT/DATABASE. Percent-encode any of / ? # % in a password.",
    );
  }
}

async function loadClients(built: Built): Promise<Clients> {
  const file = built("queue/clients.js");
  if (existsSync(file)) return (await import(file.href)) as Clients;
  throw new Refusal("This copy of Nullbench comes without the queue. Install the whole package to use --queue.");
}

// The names of the chunks that it imports are hashes of their content, so this one file stands for all.
async function buildOf(built: Built): Promise<string> {
  const code = await readFile(built("worker.js"));
  return `${version}+${createHash("sha256").update(code).digest("hex").slice(0, 8)}`;
}

function connectionRefusal(address: string, { code, message }: NodeJS.ErrnoException): Refusal {
  if (/WRONGPASS|NOAUTH/.test(message)) {
    return new Refusal(
      `Redis at ${address} wants another password. Give it as redis://:PASSWORD@HOST:PORT, or in NULLBENCH_QUEUE_PASSWORD.`,
    );
  }
  return new Refusal(`Redis at ${address} cannot be reached (${code ?? message}). Start it, or check --queue.`);
}

/** A `lasting` connection waits out a later outage. Any other fails its commands then. */
export async function connect(text: string, built: Built, { lasting }: { lasting: boolean }): Promise<Connection> {
  const { address, options } = parseAddress(text);
  const [{ Queue, Worker, Redis }, build] = await Promise.all([loadClients(built), buildOf(built)]);
  let connected = false;
  const redis = new Redis({
    ...options,
    lazyConnect: true,
    disconnectTimeout: 0,
    retryStrategy: () => (lasting && connected ? RECONNECT_MILLISECONDS : null),
    ...(lasting ? { maxRetriesPerRequest: null } : { commandTimeout: COMMAND_MILLISECONDS }),
  });
  // The first error says why. Those after it say only that the connection is closed.
  let cause: Error | undefined;
  redis.on("error", (error: Error) => (cause ??= error));
  const timer = setTimeout(() => {
    cause ??= new Error(`no answer in ${CONNECT_SECONDS} seconds`);
    redis.disconnect();
  }, 1000 * CONNECT_SECONDS);
  try {
    await redis.connect();
    await redis.ping();
    // A database that does not exist is only reported, and the first is used in its place.
    if (cause) throw cause;
  } catch (error) {
    redis.disconnect();
    throw connectionRefusal(address, cause ?? (error as Error));
  } finally {
    clearTimeout(timer);
  }
  connected = true;
  return { Queue, Worker, redis, address, build };
}
