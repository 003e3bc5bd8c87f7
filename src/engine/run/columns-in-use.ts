// Which columns a run needs, so that a format which stores each column apart can leave the others unread.
import { DISTANCES_TABLE } from "../../geometry/distance-names.js";
import { isGiven } from "../../input/roles.js";
import type { ColumnFilter } from "../../table/formats/format.js";
import { looseKey } from "../../table/spelling.js";
import type { Registered } from "../registry.js";
import type { RunRequest } from "../requests.js";

/** The parts of a request whose need of columns is known here. With any other, everything is read. */
const UNDERSTOOD: readonly string[] = [
  "test",
  "data",
  "reading",
  "tables",
  "roles",
  "where",
  "options",
  "align",
  "seed",
  "alpha",
  "threads",
  "diagnostics",
  "rowScores",
  "rehearse",
] satisfies (keyof RunRequest)[];

const isSet = (value: unknown) => Boolean(value) && !(Array.isArray(value) && value.length === 0);

/** Absent unless the request names its variables. An outside test may read any column. */
export function columnsInUse(test: Registered, request: RunRequest): ColumnFilter | undefined {
  const { roles = {}, where, options } = request;
  const isUnderstood = Object.entries(request).every(([key, value]) => UNDERSTOOD.includes(key) || !isSet(value));
  // Ready-made distances are matched to the first column, whatever its name.
  if (request.tables?.[DISTANCES_TABLE]) return undefined;
  if (test.plugin || !isUnderstood || !(isGiven(roles.columns) || isGiven(roles.blocks))) return undefined;
  const names = [...Object.values(roles).flat(2), ...Object.keys(where ?? {})].map((name) => looseKey(String(name)));
  const stems = names.filter((name) => name.includes("*")).map((pattern) => pattern.split("*")[0]);
  // emb_3 and timing.load are stored as parts of emb and timing.
  const keys = new Set(
    names.flatMap((name) => [name, ...[...name.matchAll(/[._]/g)].map(({ index }) => name.slice(0, index))]),
  );
  // An option may be a formula that names columns.
  const formulas = Object.values(options ?? {}).flatMap((value) => (typeof value === "string" ? looseKey(value) : []));
  return (name) => {
    const key = looseKey(name);
    const fitsPattern = stems.some((stem) => key.startsWith(stem) || stem.startsWith(key));
    return keys.has(key) || fitsPattern || formulas.some((formula) => formula.includes(key));
  };
}
