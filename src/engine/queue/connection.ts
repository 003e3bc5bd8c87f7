// Reaching a Redis server, with messages that never hold its password.
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { isIP } from "node:net";
import type { Queue, Worker } from "bullmq";
import type { Redis, RedisOptions } from "ioredis";
import { version } from "../../../package.json";
import { Refusal } from "../../refusal.js";
import { arithmeticFingerprint } from "./arithmetic.js";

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

/** Only equal builds with equal arithmetic give the same bytes. */
export interface Computing {
  /** This copy's version and the hash of its tests' code. */
  readonly build: string;
  /** The fingerprint of what this version of Node computes. */
  readonly arithmetic: string;
}

export interface Connection extends Omit<Clients, "Redis">, Computing {
  readonly redis: Redis;
  /** The address, fit to be shown. */
  readonly address: string;
}

function parseAddress(text: string): { address: string; options: RedisOptions } {
  try {
    const url = new URL(text);
    const database = /^\/?(\d*)$/.exec(url.pathname)?.[1];
    if (!/^rediss?:$/.test(url.protocol) || !url.hostname || database === undefined || url.search || url.hash)
      throw new Error("It is no address of Redis.");
    const host = url.hostname.replace(/^\[|\]$/g, "");
    return {
      address: `${url.protocol}//${url.host}${database && `/${database}`}`,
      options: {
        host,
        port: Number(url.port || 6379),
        db: Number(database),
        username: decodeURIComponent(url.username) || undefined,
        password: decodeURIComponent(url.password) || process.env.NULLBENCH_QUEUE_PASSWORD || undefined,
        // Node sends no server name unless told to, and hosted servers route by it. An IP address may not be one.
        ...(url.protocol === "rediss:" && { tls: isIP(host) ? {} : { servername: host } }),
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
  if (/CERT|UNABLE_TO_VERIFY/.test(code ?? "")) {
    return new Refusal(
      `The certificate of Redis at ${address} is not trusted (${code}). Use the host name that it is made out to, and name its authority's file in NODE_EXTRA_CA_CERTS.`,
    );
  }
  return new Refusal(`Redis at ${address} cannot be reached (${code ?? message}). Start it, or check --queue.`);
}

/** Such a server accepts the connection, and then fails nearly every command. `info` is its answer to INFO. */
function refuseUnsuitable(address: string, info: string): void {
  const kinds = {
    "a node of a cluster": /^cluster_enabled:1/m,
    "a sentinel": /_mode:sentinel/,
    "a read-only replica": /^slave_read_only:1/m,
  };
  const kind = Object.entries(kinds).find(([, sign]) => sign.test(info))?.[0];
  if (kind)
    throw new Refusal(
      `Redis at ${address} is ${kind}, which the queue cannot use. Give --queue a primary server without cluster mode.`,
    );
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
    refuseUnsuitable(address, await redis.info());
    // A database that does not exist is only reported, and the first is used in its place.
    if (cause) throw cause;
  } catch (error) {
    redis.disconnect();
    throw error instanceof Refusal ? error : connectionRefusal(address, cause ?? (error as Error));
  } finally {
    clearTimeout(timer);
  }
  connected = true;
  return { Queue, Worker, redis, address, build, arithmetic: arithmeticFingerprint() };
}
