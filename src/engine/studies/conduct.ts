// The steps that all studies share, on the side of the front end.
import { resolveValue } from "../../contract/resolve-options.js";
import { sum } from "../../numerics/vectors.js";
import { Refusal } from "../../refusal.js";
import { forSideTables } from "../../table/read-options.js";
import { listed, quoted } from "../../wording.js";
import type { Engine, JobControl } from "../jobs.js";
import { requireStudyTime } from "../limits.js";
import type { RunRequest } from "../requests.js";
import { settingOf } from "../settings.js";
import type { RunOutcome, RunsRequest } from "./jobs.js";

export interface StudyRequest extends Omit<RunRequest, "test"> {
  /** One id, or several to compare. Each option goes to those of the tests that have it. */
  readonly test: string | readonly string[];
  /** How many times each test is run; for power, at each size. Default: 200. */
  readonly runs?: number;
}

const LONG_SECONDS = 60;

export function runCount(given: unknown): number {
  return resolveValue("runs", given, { type: "integer", min: 1, max: 100_000, default: 200, help: "" }) as number;
}

/** The request for each test, all on the same tables, which are read once. */
export async function requestsFor(engine: Engine, request: StudyRequest, control: JobControl): Promise<RunRequest[]> {
  const ids = [...new Set([request.test].flat())];
  if (ids.length === 0) throw new Refusal('Name a test. "nullbench list" shows them.');
  const tests = [];
  for (const id of ids) tests.push(await engine.submit("describe", id, { signal: control.signal }));
  const options = Object.entries(request.options ?? {});
  const declared = new Set(tests.flatMap((test) => Object.keys(test.options)));
  const stray = options.find(([name]) => !declared.has(name));
  if (stray && ids.length > 1) throw new Refusal(`None of ${listed(ids)} has the option ${quoted(stray[0])}.`);

  const sides = Object.entries(request.tables ?? {});
  const data = await engine.submit("read", { data: request.data, reading: request.reading }, control);
  const sideRequest = { data: sides.map(([, side]) => side), reading: forSideTables(request.reading) };
  const read = sides.length > 0 ? await engine.submit("read", sideRequest, control) : [];
  const tables = Object.fromEntries(sides.map(([name], place) => [name, read[place]]));
  return tests.map((test) => ({
    ...request,
    test: test.id,
    data,
    tables,
    options: Object.fromEntries(options.filter(([name]) => ids.length === 1 || Object.hasOwn(test.options, name))),
  }));
}

/** Makes each test's runs, behind one progress bar. */
export async function makeRuns(
  engine: Engine,
  requests: readonly RunsRequest[],
  { signal, onProgress }: JobControl,
): Promise<RunOutcome[][]> {
  const seconds = sum(requests.map(({ variations, cost }) => variations.length * cost.seconds));
  if (!engine.isQueued) requireStudyTime(sum(requests.map(({ variations }) => variations.length)), seconds);
  // Until a run has ended there is no pace to go by, and the first may take long.
  if (!engine.isQueued && seconds > LONG_SECONDS) {
    const [{ test, threads }] = requests;
    onProgress?.({ stage: `Running ${test}`, fraction: 0, secondsLeft: seconds / settingOf("threads", threads) });
  }
  const outcomes: RunOutcome[][] = [];
  for (const [place, { test, material, variations, cost, threads }] of requests.entries()) {
    const report: JobControl["onProgress"] = ({ fraction }) =>
      onProgress?.({ stage: `Running ${test}`, fraction: (place + fraction) / requests.length });
    const request = { test, material, variations, cost, threads };
    outcomes.push(await engine.submit("runs", request, { signal, onProgress: report }));
  }
  return outcomes;
}
