// Everything that can be checked before a study's first run.
import type { Test } from "../../../contract/define.js";
import type { InputSize, Roles } from "../../../input/types.js";
import { messageOf } from "../../../message.js";
import { Refusal } from "../../../refusal.js";
import { joinMessages } from "../../../remedy.js";
import type { Warn } from "../../../warn.js";
import { OPERATIONS_PER_SECOND } from "../../limits.js";
import type { Registered } from "../../registry.js";
import type { Material, RunRequest } from "../../requests.js";
import { gather, provenanceWith } from "../../run/analyse.js";
import { warnOfData, warnOfSquareMatrix } from "../../run/cautions.js";
import type { Host } from "../../run/host.js";
import { prepare } from "../../run/prepare.js";
import { usualCost } from "../../run/rounds.js";
import { warnOfUndeclaredDesign } from "../../run/undeclared.js";
import type { CalibrationPlan, PowerPlan, RunCost, ScreenPlan, StudyJobs } from "../jobs.js";
import { screenRows } from "./screen-rows.js";
import { subsamplerOf } from "./subsample.js";
import { ignore, nullInputsFor, variationsOf } from "./variations.js";

// What even the smallest run takes.
const LEAST_SECONDS = 0.001;

// A screen's cost is judged from so many of its rows.
const SURVEYED_ROWS = 8;

const NOTICED_COLUMNS = 20;

function costOf(test: Test, sizes: readonly InputSize[], { options }: Material): RunCost {
  const costs = sizes.map((size) => {
    const { operations, bytes, bytesPerThread = 0 } = usualCost(test, size, options);
    return { operations, bytes: bytes + bytesPerThread + 16 * size.rows * size.columns };
  });
  return {
    seconds: LEAST_SECONDS + Math.max(0, ...costs.map(({ operations }) => operations)) / OPERATIONS_PER_SECOND,
    bytes: Math.max(0, ...costs.map(({ bytes }) => bytes)),
  };
}

export function costOfRuns(
  test: Test,
  { material, variations }: Omit<StudyJobs["costOfRuns"]["request"], "test">,
): RunCost {
  const vary = variationsOf(test, material);
  const sizes = variations.flatMap((variation) => {
    try {
      return [vary(variation, ignore).input.size];
    } catch {
      // Its own run will tell.
      return [];
    }
  });
  return costOf(test, sizes, material);
}

function requireDecision({ id, question }: Test, lack: string): void {
  if (question === "estimate") throw new Refusal(`${id} estimates and never rejects, so it has no ${lack}.`);
}

/** Starts the message of a refusal with `opening`. */
function explained<Value>(opening: string, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(joinMessages(opening, messageOf(error)), error.place) : error;
  }
}

/** Looks for an undeclared design under the first of these roles that the test takes. */
function noticeInFirst(test: Test, material: Material, choices: readonly Roles[], warn: Warn, screened?: string[]) {
  for (const roles of choices) {
    try {
      return warnOfUndeclaredDesign(prepare(test, { ...material, roles }, ignore), material.tables, warn, screened);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
}

/** Looks for an undeclared design in the first of the screened columns, together. */
function noticeAmongColumns(test: Test, material: Material, rows: ScreenPlan["rows"], warn: Warn): void {
  const names = rows.map(({ name }) => name);
  const [first, { roles }] = [names.slice(0, NOTICED_COLUMNS), rows[0].request];
  const together = roles.blocks ? { blocks: [...roles.blocks.slice(0, -1), first] } : { columns: first };
  // A test of single columns cannot take them together, so there the first speaks for all.
  noticeInFirst(test, material, [{ ...roles, ...together }, roles], warn, names);
}

export async function planScreen(
  test: Registered,
  request: StudyJobs["planScreen"]["request"],
  host: Host,
): Promise<ScreenPlan> {
  requireDecision(test, "p-values to screen");
  const { each, versus } = request;
  const { material, provenance, messages, warn } = await gather(test, request, host, each === "column");
  const rows = screenRows(each, { ...material, versus, spec: test.input.spec, warn });
  const surveyed = rows.slice(0, SURVEYED_ROWS).map(({ request }) => ({ kind: "row", request }) as const);
  if (test.input.spec.roles.some(({ name }) => name === "columns")) warnOfSquareMatrix(material, warn);
  if (each === "column") noticeAmongColumns(test, material, rows, warn);
  if (each === "pair" && !rows[0].request.files) noticeInFirst(test, material, [rows[0].request.roles], warn);
  return {
    material,
    rows,
    provenance,
    cost: costOfRuns(test, { material, variations: surveyed }),
    warnings: messages,
  };
}

async function planOnWhole(test: Registered, request: RunRequest, host: Host) {
  const { material, provenance, messages, warn } = await gather(test, request, host);
  const input = prepare(test, material, warn);
  warnOfData(test, input, material, request, warn);
  const cost = costOf(test, [input.size], material);
  return { input, plan: { material, cost, provenance: provenanceWith(provenance, input), warnings: messages } };
}

export async function planCalibration(test: Registered, request: RunRequest, host: Host): Promise<CalibrationPlan> {
  requireDecision(test, "false alarms to count");
  const { input, plan } = await planOnWhole(test, request, host);
  const { method, caveat } = explained(`There is no sound way to calibrate ${test.id} on these data.`, () =>
    nullInputsFor(test, input, plan.material),
  );
  return { ...plan, method: String(method), warnings: [...plan.warnings, ...(caveat ? [String(caveat)] : [])] };
}

export async function planPower(test: Registered, request: RunRequest, host: Host): Promise<PowerPlan> {
  requireDecision(test, "power");
  const { input, plan } = await planOnWhole(test, request, host);
  const { unit, limit } = explained(`The power of ${test.id} cannot be found.`, () =>
    subsamplerOf(input, plan.material.tables, test.wholeGroups),
  );
  return { ...plan, unit, limit };
}
