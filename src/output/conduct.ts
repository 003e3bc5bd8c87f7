// From a request to a finding: one run, a check for drift, or with an order a screen, a calibration or a power study.
import { DRIFT, driftRequestOf } from "../engine/drift/description.js";
import type { Engine, JobControl } from "../engine/jobs.js";
import type { RunRequest } from "../engine/requests.js";
import { calibrate } from "../engine/studies/calibrate.js";
import { power } from "../engine/studies/power.js";
import { screen } from "../engine/studies/screen.js";
import type { Roles } from "../input/types.js";
import type { Finding, StudyOrder } from "./finding.js";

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
  if (request.test === DRIFT.id)
    return { kind: "drift", result: await engine.submit("drift", driftRequestOf(request), control) };
  if (!order) return { kind: "run", result: await engine.submit("run", request, control) };
  if (order.kind === "screen") {
    const { kind, each, versus, adjust } = order;
    const roles = rolesFor(order, request.roles);
    return { kind, order, result: await screen(engine, { ...request, roles, each, versus, adjust }, control) };
  }
  const { kind, tests, runs, rows } = order;
  const many = { ...request, test: tests, runs };
  if (kind === "power") return { kind, order, result: await power(engine, { ...many, rows }, control) };
  return { kind, order, result: await calibrate(engine, many, control) };
}
