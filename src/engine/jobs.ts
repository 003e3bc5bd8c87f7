// What a front end may ask of the engine. Every job runs in a worker, so requests and answers are plain data.
import type { TestDescription } from "../contract/description.js";
import type { OptionValue } from "../contract/option-spec.js";
import type { Result } from "../contract/result.js";
import type { Roles } from "../input/types.js";
import type { Steps } from "../table/prepare/steps.js";
import type { Table } from "../table/table.js";
import type { Source, TableSummary } from "../table/types.js";
import type { Assessment } from "./advice/assess.js";
import type { DriftRequest, DriftResult } from "./drift/types.js";
import type { DataRequest, RunRequest, TablesRequest } from "./requests.js";
import type { StudyJobs } from "./studies/jobs.js";

export interface StepOffer {
  /** What it would do, such as `Stack "before" and "after" as pairs`. */
  readonly label: string;
  /** `join` is the name of one of the neighbours. */
  readonly steps: Steps;
  /** The roles that go with it, where the prepared table alone would not tell. */
  readonly roles?: Roles;
}

export interface Inspection {
  /** After the steps of preparing. */
  readonly tables: readonly TableSummary[];
  /** If there are steps: the tables before them, what the steps have to say, and why they failed if they did. */
  readonly prepared?: {
    readonly read: readonly TableSummary[];
    readonly notes: readonly string[];
    readonly obstacle?: string;
  };
  /** If there are none: those that the tables call for. */
  readonly offers?: readonly StepOffer[];
  /** The roles that the user most likely means, if a test was named. */
  readonly guess: Roles;
  readonly align?: boolean;
  /** The options that suit those roles better than the defaults do. */
  readonly options: Readonly<Record<string, OptionValue>>;
}

export interface Jobs extends StudyJobs {
  catalogue: { request: null; answer: TestDescription[] };
  describe: { request: string; answer: TestDescription };
  /** Reads once for many jobs. Threads share a table's large arrays, so handing it on costs next to nothing. */
  read: {
    /** `earlier` are tables that were read in the same way. One is the answer if its source has not changed. */
    request: DataRequest & { readonly earlier?: readonly Table[] };
    answer: Table[];
  };
  /** The tables after every step but the transform, and the roles that the steps imply. It needs no test. */
  prepare: {
    request: TablesRequest;
    answer: { readonly tables: readonly Table[]; readonly roles: Roles; readonly warnings: readonly string[] };
  };
  /** The tables exactly as the run would get them. */
  preparedFor: { request: RunRequest; answer: readonly Table[] };
  /** `neighbours` are the files that could be joined. */
  offerSteps: {
    request: { readonly tables: readonly Table[]; readonly neighbours: readonly Source[] };
    answer: StepOffer[];
  };
  /** The guess keeps the `roles` that are given. */
  inspect: {
    request: TablesRequest & { readonly test?: string; readonly neighbours?: readonly Source[] };
    answer: Inspection;
  };
  /** Whether each built-in test, or the one named, can run on the tables and what it advises, by its id. */
  assess: {
    request: { readonly tables: readonly Table[]; readonly roles: Roles; readonly test?: string };
    answer: Record<string, Assessment>;
  };
  drift: { request: DriftRequest; answer: DriftResult };
  run: { request: RunRequest; answer: Result };
}

/** The id of the test that a job is about, if there is one. */
export function testOf<Kind extends keyof Jobs>(kind: Kind, request: Jobs[Kind]["request"]): string | undefined {
  const id = kind === "describe" ? request : (request as Partial<RunRequest> | null)?.test;
  return typeof id === "string" && kind !== "prepare" ? id : undefined;
}

export interface Progress {
  /** What is being done, such as "Permuting". */
  readonly stage: string;
  /** How much of this stage is done, from 0 to 1. */
  readonly fraction: number;
  /** Roughly how long this stage will still take, once it has gone on for some seconds. */
  readonly secondsLeft?: number;
}

export interface JobControl {
  /** Aborting it stops the job at once, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** Rejects with a `Refusal` when the request or the data cannot be used; any other error is a fault in the code. */
export interface Engine {
  submit<Kind extends keyof Jobs>(
    kind: Kind,
    request: Jobs[Kind]["request"],
    control?: JobControl,
  ): Promise<Jobs[Kind]["answer"]>;
  /** It sends a study's runs to other machines, so this one's limit on time does not hold for the study. */
  readonly isQueued?: boolean;
  /** Stops every job, and resolves once every thread has ended. Idle threads never keep a process alive. */
  dispose(): Promise<void>;
}
