// Whether one test can run on some tables, and what it says of itself for them. No test is run.
import type { Advice } from "../../contract/advice.js";
import { columnNamed } from "../../input/find-column.js";
import { looksLikeTime } from "../../input/networks/time.js";
import type { Roles } from "../../input/types.js";
import { Refusal } from "../../refusal.js";
import { labelsOf } from "../../table/labels.js";
import type { Table } from "../../table/table.js";
import { counted, listedInQuotes } from "../../wording.js";
import { planRun, secondsOf } from "../limits.js";
import type { Registered } from "../registry.js";
import { completeRoles } from "./complete-roles.js";
import { type Survey, survey } from "./profile.js";

export type Assessment =
  | { readonly obstacle: string }
  | {
      readonly obstacle?: undefined;
      readonly roles: Roles;
      /** Whether it takes each row as a set of measurements, as opposed to an edge, a comparison or a ranking. */
      readonly measurements: boolean;
      /** Absent if the test makes no offer, or could not run without more from the user. */
      readonly advice?: Advice;
    };

// An outside test was loaded for a purpose, so it is offered even if it gives no advice.
const OUTSIDE_SCORE = 0.65;
const PATIENT_SECONDS = 2;
const LARGE_CELLS = 1e6;

type Prepared = { roles: Roles; found: Survey } | Refusal;

function prepare({ input, options }: Registered, tables: readonly Table[], given: Roles): Prepared {
  const roles = completeRoles(input, tables, given);
  // The form may offer a lone numeric column as the time, but advice must not take a weight for one.
  const time = typeof roles.time === "string" && !given.time ? columnNamed(tables[0], roles.time) : undefined;
  if (time && !looksLikeTime(time)) return new Refusal("No column looks like a time. Name it with --time.");
  const defaults = Object.fromEntries(Object.entries(options).map(([name, spec]) => [name, spec.default]));
  try {
    const built = input.build({ tables, sideTables: {}, roles, options: defaults, warn: () => {} });
    return { roles, found: survey(built, tables[0]) };
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** A sentence, with a space before it, if the roles leave some groups out. */
function groupsLeftOut({ group, levels = [] }: Roles, table: Table): string {
  const column = group === undefined ? undefined : columnNamed(table, group);
  const all = column ? labelsOf(table, column, { most: 1000 }).levels.length : 0;
  return levels.length > 0 && all > levels.length
    ? ` It takes only ${listedInQuotes(levels)} of the ${counted(all, "group")}.`
    : "";
}

function assess(test: Registered, prepared: Prepared, table: Table): Assessment {
  if (prepared instanceof Refusal) return { obstacle: prepared.message };
  const { roles, found } = prepared;
  const { profile, measurements } = found;
  if (!found.varies) return { obstacle: "No column varies." };

  const unadvised = test.plugin && !test.advice ? { score: OUTSIDE_SCORE, reason: test.summary } : undefined;
  const offer: Advice | undefined = test.advice?.(profile) ?? unadvised;
  const options = {
    ...(found.mixedUnits && test.options.standardize?.default === false && { standardize: true }),
    ...offer?.options,
  };
  const specs = Object.entries(test.options);
  if (specs.some(([name, { required }]) => required && !(name in options))) return { roles, measurements };

  const defaults = specs.map(([name, spec]) => [name, spec.type === "file" ? undefined : spec.default]);
  const cost = test.cost(profile, { ...Object.fromEntries(defaults), ...options } as never);
  try {
    planRun(test.id, profile, cost, 1);
  } catch (error) {
    if (error instanceof Refusal) return { obstacle: error.message };
    throw error;
  }
  if (!offer) return { roles, measurements };
  const partial = groupsLeftOut(roles, table);
  const score = offer.score * (partial ? 0.7 : 1) * Math.min(1, (PATIENT_SECONDS / secondsOf(cost)) ** 0.25);
  return { roles, measurements, advice: { score, reason: offer.reason + partial, options } };
}

/** By the tests' ids. */
export function assessAll(tests: readonly Registered[], tables: readonly Table[], given: Roles) {
  // Most tests take the same input, but for its fewest rows. On a large table it is built once for them all.
  const large = tables.some(({ rows, columns }) => rows * columns.length > LARGE_CELLS && rows > 10_000);
  const shared = new Map<string, Prepared>();
  return Object.fromEntries(
    tests.map((test) => {
      const key = large ? JSON.stringify(test.input.spec.roles) : test.id;
      if (!shared.has(key)) shared.set(key, prepare(test, tables, given));
      return [test.id, assess(test, shared.get(key)!, tables[0])];
    }),
  );
}
