// --queue, and the worker at its other end.
import { constants } from "node:os";
import type { Command } from "commander";
import type { Engine } from "../engine/jobs.js";
import type { PluginHost } from "../engine/outside/plugin-host.js";
import type { Built } from "../engine/queue/connection.js";
import { settingOf } from "../engine/settings.js";
import { Refusal } from "../refusal.js";
import { type Flags, once } from "./flags.js";
import { addPluginFlag, engineFor } from "./plugins.js";
import { tell } from "./terminal.js";

const ENDINGS = ["SIGINT", "SIGTERM"] as const;

/** The user ended the command, which has tidied up. */
export class Stopped extends Error {
  constructor(readonly status: number) {
    super("Stopped.");
  }
}

/** Commander would repeat a value that it refuses, password and all. */
function onlyQueue(url: string, earlier: string | undefined): string {
  if (earlier !== undefined && earlier !== url) throw new Refusal("--queue is given twice. Give one address.");
  return url;
}

/** The first Ctrl-C aborts the signal, and a second ends the process at once. */
async function untilStopped<Value>(work: (signal: AbortSignal) => Promise<Value>): Promise<Value> {
  const stop = new AbortController();
  const release = () => ENDINGS.forEach((ending) => process.off(ending, onEnding));
  function onEnding(ending: (typeof ENDINGS)[number]) {
    release();
    stop.abort(new Stopped(128 + constants.signals[ending]));
  }
  ENDINGS.forEach((ending) => process.on(ending, onEnding));
  return work(stop.signal).finally(release);
}

export function addQueueFlag(command: Command): Command {
  return command.option("--queue <redis://HOST:PORT>", 'make the runs on each "nullbench worker" there', onlyQueue);
}

/** Conducts a study through the queue that the flags name, or else on this machine. */
export async function onChosenEngine<Result>(
  local: Engine,
  flags: Flags,
  built: Built,
  conduct: (engine: Engine, signal?: AbortSignal) => Promise<Result>,
): Promise<Result> {
  if (flags.queue === undefined) return conduct(local);
  const { throughQueue } = await import("../engine/queue/submit.js");
  return untilStopped((signal) =>
    throughQueue(local, { url: flags.queue as string, built, notify: tell }, (engine) => conduct(engine, signal)),
  );
}

export function addWorkerCommand(program: Command, host: PluginHost, built: Built): void {
  const command = program
    .command("worker")
    .description("make the runs of each screen, calibrate and power that is given the same --queue")
    .requiredOption("--queue <redis://HOST:PORT>", "the Redis server to take jobs from", onlyQueue)
    .option("--threads <N>", "how many runs to make at once (default: one for each core)", once);
  addPluginFlag(command).action(async (flags: Flags) => {
    const { serveQueue } = await import("../engine/queue/work.js");
    const settings = { url: flags.queue as string, built, threads: settingOf("threads", flags.threads), notify: tell };
    await untilStopped((signal) => serveQueue(engineFor(host, flags), { ...settings, signal }));
  });
}
