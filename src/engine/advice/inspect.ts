// What a form is drawn from: the tables as they were read and as they are prepared, and a guess at the roles.
import type { Test } from "../../contract/define.js";
import { rolesAfterStack } from "../../input/chosen-variables.js";
import { areMatrices, tablesFor } from "../../input/networks/matrix-files.js";
import { Refusal } from "../../refusal.js";
import { stepsIn } from "../../table/prepare/steps.js";
import { summarize } from "../../table/summary.js";
import type { Inspection, Jobs } from "../jobs.js";
import type { Host } from "../run/host.js";
import { loadTables, prepareTables, readAll } from "../run/tables.js";
import { formGuess } from "./set-up.js";
import { offerSteps } from "./step-offers.js";

export async function inspect(
  test: Test | undefined,
  request: Jobs["inspect"]["request"],
  host: Host,
): Promise<Inspection> {
  const data = await loadTables(request.data, request.reading, host);
  const read = data.map(summarize);
  if (!test) return { tables: read, guess: {}, options: {} };
  const { spec } = test.input;
  if (Object.keys(stepsIn(request)).length === 0) {
    const tables = tablesFor(spec, data);
    // Stacking makes groups, which a test of related columns has no use for.
    const offers = (await offerSteps(data, request.neighbours ?? [])).filter(
      ({ steps }) => !steps.stack || test.question !== "independence",
    );
    return {
      tables: tables === data ? read : tables.map(summarize),
      ...formGuess(test, tables, request.roles ?? {}),
      offers,
    };
  }

  const notes = new Set<string>();
  const warn = (message: string) => void notes.add(message);
  try {
    const all = await readAll({ ...request, data }, host, () => {});
    // With a test's input the variables would be transformed, though they are not chosen yet.
    const { tables } = prepareTables(
      all,
      { ...request, roles: {} },
      { warn, ...(areMatrices(data, {}, spec) && { spec }) },
    );
    const given = request.stack ? rolesAfterStack(request.roles ?? {}, tables.length, spec) : (request.roles ?? {});
    return { tables: tables.map(summarize), ...formGuess(test, tables, given), prepared: { read, notes: [...notes] } };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { tables: read, guess: {}, options: {}, prepared: { read, notes: [], obstacle: error.message } };
  }
}
