// Whether one test can run on some tables, and what it says of itself for them. No test is run.
import type { Advice } from "../../contract/advice.js";
import { designRolesIn } from "../../contract/designs.js";
import { takesDistance } from "../../contract/distances.js";
import { applies } from "../../contract/option-spec.js";
import { type Design, isStructured } from "../../design/design.js";
import { describeDesign } from "../../design/summary.js";
import { areMatrices, edgesOfMatrices, matricesOf } from "../../input/networks/matrix-files.js";
import type { Roles } from "../../input/types.js";
import { columnsInRoles } from "../../input/where.js";
import { Refusal } from "../../refusal.js";
import { columnNamed } from "../../table/find-column.js";
import { labelsOf } from "../../table/labels.js";
import type { Table } from "../../table/table.js";
import { counted, formatDuration, listedInQuotes } from "../../wording.js";
import { planRun, secondsOf } from "../limits.js";
import type { Registered } from "../registry.js";
import { resolveOptionsUnder } from "../run/design-request.js";
import { type Survey, survey } from "./profile.js";
import {
  costWith,
  doubtAboutTime,
  exactIfQuick,
  landmarksIfSlow,
  scalingFor,
  type SetUp,
  setUp,
  SLOW_SECONDS,
} from "./set-up.js";

export type Assessment =
  | { readonly obstacle: string }
  | {
      readonly obstacle?: undefined;
      readonly roles: Roles;
      readonly align?: boolean;
      /** Whether it takes each row as a set of measurements, as opposed to an edge, a comparison or a ranking. */
      readonly measurements: boolean;
      /** Absent if the test makes no offer, or could not run without more from the user. */
      readonly advice?: Advice;
    };

// An outside test was loaded for a purpose, so it is offered even if it gives no advice.
const OUTSIDE_SCORE = 0.65;
const PATIENT_SECONDS = 2;
const LARGE_CELLS = 1e6;

type Surveyed = (Omit<SetUp, "input"> & { readonly found: Survey; readonly design: Design }) | Refusal;

function surveyFor(test: Registered, tables: readonly Table[], given: Roles): Surveyed {
  const { input, ...chosen } = setUp(test, tables, given);
  const obstacle = doubtAboutTime(chosen.roles, given, tables[0]) ?? input;
  if (obstacle instanceof Refusal) return obstacle;
  return { ...chosen, found: survey(obstacle, tables[0]), design: obstacle.design };
}

/** A sentence, with a space before it, if the roles leave some groups out. */
function groupsLeftOut({ group, levels = [] }: Roles, table: Table): string {
  const column = group === undefined ? undefined : columnNamed(table, group);
  const all = column ? labelsOf(table, column, { most: 1000 }).levels.length : 0;
  return levels.length > 0 && all > levels.length
    ? ` It takes only ${listedInQuotes(levels)} of the ${counted(all, "group")}.`
    : "";
}

/** A sentence, with a space before it, if some columns have no role. */
function columnsLeftOut(tables: readonly Table[], roles: Roles): string {
  if (matricesOf(tables[0])) return "";
  const unused = tables.flatMap((table) => {
    const used = columnsInRoles(table, roles);
    return table.columns.filter((column) => !used.has(column)).map(({ name }) => name);
  });
  return unused.length > 0 ? ` It leaves out ${listedInQuotes([...new Set(unused)], "and", 4)}.` : "";
}

function assess(test: Registered, surveyed: Surveyed, tables: readonly Table[]): Assessment {
  if (surveyed instanceof Refusal) return { obstacle: surveyed.message };
  const { roles, align, found, unsuited, design } = surveyed;
  const { profile, measurements } = found;
  if (!found.varies) return { obstacle: "No column varies." };
  const able = { roles, ...(align && { align }), measurements };

  const unadvised = test.plugin && !test.advice ? { score: OUTSIDE_SCORE, reason: test.summary } : undefined;
  const offer: Advice | undefined = test.advice?.(profile) ?? unadvised;
  const advised = { ...surveyed.options, ...scalingFor(test, found), ...offer?.options };
  if (Object.entries(test.options).some(([name, { required }]) => required && !(name in advised))) return able;

  const input = { size: profile, design };
  const landmarks = landmarksIfSlow(test, input, roles, advised);
  const options = { ...advised, ...exactIfQuick(test, input, roles, advised), ...landmarks };
  const cost = costWith(test, profile, roles, options);
  try {
    resolveOptionsUnder(test, roles, options, () => {});
    planRun(test.id, profile, cost, 1);
  } catch (error) {
    if (error instanceof Refusal) return { obstacle: error.message };
    throw error;
  }
  const values = {
    ...Object.fromEntries(Object.entries(test.options).map(([name, spec]) => [name, spec.default])),
    ...options,
  };
  const lacksChoice = Object.entries(test.options).some(
    ([name, spec]) => spec.mustChoose && !spec.orTable && !(name in options) && applies(spec, values),
  );
  if (!offer || unsuited || lacksChoice) return able;
  const [partial, seconds] = [groupsLeftOut(roles, tables[0]), secondsOf(cost)];
  const designNote = isStructured(design) ? ` It allows for the design (${describeDesign(design)}).` : "";
  const slow = seconds > SLOW_SECONDS ? ` It is slow here: about ${formatDuration(seconds)} on one core.` : "";
  const shortcut = Object.values(landmarks).map(
    (count) => ` To save time, it compares each row with ${counted(Number(count), "landmark")} and not with all rows.`,
  );
  const notes = [partial, columnsLeftOut(tables, roles), designNote, ...shortcut, slow];
  const score = offer.score * (partial ? 0.7 : 1) * Math.min(1, (PATIENT_SECONDS / seconds) ** 0.25);
  return {
    ...able,
    advice: { score, reason: offer.reason + notes.join(""), options },
  };
}

function assessOnMatrices(test: Registered, files: readonly Table[], given: Roles): Assessment {
  try {
    const tables = [edgesOfMatrices(files)];
    return assess(test, surveyFor(test, tables, given), tables);
  } catch (error) {
    if (error instanceof Refusal) return { obstacle: error.message };
    throw error;
  }
}

/** By the tests' ids. */
export function assessAll(tests: readonly Registered[], tables: readonly Table[], given: Roles) {
  // Most tests take the same input, but for its fewest rows. On a large table it is built once for them all.
  const large = tables.some(({ rows, columns }) => rows * columns.length > LARGE_CELLS && rows > 10_000);
  const shared = new Map<string, Surveyed>();
  return Object.fromEntries(
    tests.map((test) => {
      if (areMatrices(tables, given, test.input.spec)) return [test.id, assessOnMatrices(test, tables, given)];
      const takes = test.designs?.takes ?? [];
      // A refusal of a design names the test.
      const refuses = designRolesIn(test.input.spec, given).some((role) => !takes.includes(role));
      const key =
        large && !refuses ? JSON.stringify([test.input.spec.roles, takes, takesDistance(test.options)]) : test.id;
      if (!shared.has(key)) shared.set(key, surveyFor(test, tables, given));
      return [test.id, assess(test, shared.get(key)!, tables)];
    }),
  );
}
