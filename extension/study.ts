// From a request to a finding: one run, or with an order a screen, a calibration or a power study.
import type { TestDescription } from "../src/contract/description.js";
import type { Engine, JobControl } from "../src/engine/jobs.js";
import type { RunRequest } from "../src/engine/requests.js";
import { calibrate } from "../src/engine/studies/calibrate.js";
import { power } from "../src/engine/studies/power.js";
import { screen } from "../src/engine/studies/screen.js";
import type { Roles } from "../src/input/types.js";
import { type Finding, reportOf, type StudyFinding, type StudyOrder } from "../src/output/finding.js";
import type { StudyReport } from "../src/output/study-text.js";
import type { Answer, OpenedRow } from "../src/panel/state.js";
import { Refusal } from "../src/refusal.js";
import { counted, formatNumber } from "../src/wording.js";

/** A form holds every block. To take columns one by one, the first block is what those of the others are set against. */
export function rolesFor(order: StudyOrder | undefined, roles: Roles = {}): Roles {
  const each = order?.kind === "screen" && order.each;
  // The form of a test of two groups holds only two of them, and a screen of pairs takes all.
  if (each === "pair" && roles.blocks) return { ...roles, blocks: undefined, columns: roles.blocks.flat() };
  if (each === "pair") return (roles.levels?.length ?? 0) > 2 ? roles : { ...roles, levels: undefined };
  if (each !== "column" || !roles.blocks) return roles;
  return { ...roles, blocks: roles.blocks.slice(0, 1), columns: roles.blocks.slice(1).flat() };
}

export async function conduct(
  engine: Engine,
  request: RunRequest,
  order: StudyOrder | undefined,
  control: JobControl,
): Promise<Finding> {
  if (!order) return { kind: "run", result: await engine.submit("run", request, control) };
  if (order.kind === "screen") {
    const { kind, each, adjust } = order;
    const roles = rolesFor(order, request.roles);
    return { kind, order, result: await screen(engine, { ...request, roles, each, adjust }, control) };
  }
  const { kind, tests, runs, rows } = order;
  const many = { ...request, test: tests, runs };
  if (kind === "power") return { kind, order, result: await power(engine, { ...many, rows }, control) };
  return { kind, order, result: await calibrate(engine, many, control) };
}

/** Throws a `Refusal` if the row has no result, or could no longer give the one that the screen counted. */
export function rowOf({ id, finding, dataChanged }: Answer, place: number): OpenedRow {
  if (dataChanged) throw new Refusal("The data has changed since this screen. Run it again first.");
  const rows = finding.kind === "screen" ? finding.result.rows : [];
  const row = rows[place];
  if ("error" in row) throw new Refusal(row.error);
  const { name, pAdjusted, reject, request } = row;
  return { name, pAdjusted, reject, request, screen: id, among: rows.filter((other) => !("error" in other)).length };
}

/** A row that is significant only before the adjustment says so in a warning, which goes wherever its result is taken. */
export function asRowOfScreen(finding: Finding, row: OpenedRow | undefined): Finding {
  if (finding.kind !== "run" || !row || row.reject || !finding.result.reject) return finding;
  const warning =
    `This result did not pass the adjustment for the screen's ${counted(row.among, "test")} ` +
    `(adjusted p = ${formatNumber(row.pAdjusted, 3)}). Its verdict is that of one test alone.`;
  return { kind: "run", result: { ...finding.result, warnings: [warning, ...finding.result.warnings] } };
}

/** `test` is the one that the study was started from. The engine describes any others. */
export async function studyReport(engine: Engine, study: StudyFinding, test: TestDescription): Promise<StudyReport> {
  const ids = "tests" in study.result ? study.result.tests.map((own) => own.test) : [test.id];
  return reportOf(
    study,
    await Promise.all(ids.map(async (id) => (id === test.id ? test : engine.submit("describe", id)))),
  );
}
