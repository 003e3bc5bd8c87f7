// Everything that passes between the engine and its workers.
import type { MessagePort } from "node:worker_threads";
import type { Remedied } from "../../message.js";
import { type Place, Refusal } from "../../refusal.js";
import type { Jobs, Progress } from "../jobs.js";

export type ToWorker =
  /** Lead this job. */
  | { type: "job"; kind: keyof Jobs; request: unknown }
  /** Take items from the leader at the other end of this port. */
  | { type: "help"; port: MessagePort };

export type FromWorker =
  | { type: "progress"; progress: Progress }
  | { type: "print"; text: string }
  /** Hand each port to a helper. */
  | { type: "recruit"; ports: MessagePort[] }
  /** `heavy`: the job's threads hold much memory, which only ending them gives back. */
  | { type: "answer"; answer: unknown; heavy: boolean }
  | { type: "failure"; error: PackedError; heavy: boolean };

export interface ToHelper {
  task: string;
  data: unknown;
  items: number;
  /** Shared counters: the next item to take, and how many values the helpers have sent. */
  counters: Int32Array;
}

export const NEXT_ITEM = 0;
export const VALUES_SENT = 1;

export type FromHelper = { item: number; value: unknown } | { item: number; error: PackedError };

/** An error's class does not survive the trip between threads. */
export interface PackedError {
  name: string;
  message: string;
  stack?: string;
  place?: Place;
  remedied?: Remedied;
}

export function packError(error: unknown): PackedError {
  if (!(error instanceof Error)) return { name: "Error", message: String(error) };
  const { name, message, stack, place, remedied } = error as Refusal;
  return { name, message, stack, place, remedied };
}

export function unpackError({ name, message, stack, place, remedied }: PackedError): Error {
  return name === "Refusal"
    ? new Refusal(remedied ?? message, place)
    : Object.assign(new Error(message), { name, stack });
}
