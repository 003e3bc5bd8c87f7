// From the cells of the design's columns to a design, and from a design to that of some of its rows.
import { takeRows } from "../numerics/matrix.js";
import { range } from "../numerics/random.js";
import { sortOrder } from "../numerics/vectors.js";
import { Refusal } from "../refusal.js";
import { remedied } from "../remedy.js";
import { counted, quoted } from "../wording.js";
import { type Design, DESIGN_ROLES, groupLabels, isStructured, rowsIn, type StructuredDesign } from "./design.js";
import { numbered, tallyOf } from "./partition.js";
import { cutIntoRuns, isSeries } from "./series.js";

/** Each row's label, as an index into `levels`, which are those in use, in order of first appearance. */
export interface RowLabels {
  readonly codes: Int32Array;
  readonly levels: readonly string[];
}

/** What the design's columns say of each row in use. A stratum's label joins those of all its columns. */
export interface DesignCells {
  readonly subject?: RowLabels;
  readonly strata?: RowLabels;
  readonly series?: Float64Array;
  /** Whether the series' values are dates, as seconds since 1970. */
  readonly dated?: boolean;
}

const FEWEST_IN_SERIES = 20;

function requireOneStratumEach(subject: RowLabels, strata: RowLabels): void {
  const first = new Int32Array(subject.levels.length).fill(-1);
  subject.codes.forEach((code, row) => {
    if (first[code] < 0) first[code] = strata.codes[row];
    if (first[code] === strata.codes[row]) return;
    const [one, other] = [first[code], strata.codes[row]].map((stratum) => quoted(strata.levels[stratum]));
    throw new Refusal(
      remedied(
        `The subject ${quoted(subject.levels[code])} is in two strata, ${one} and ${other}. If these are different ` +
          "subjects, give them different labels. If it is one subject,",
        { roles: { strata: null } },
      ),
    );
  });
}

/** The design that the cells give to these groups or blocks. A series is not yet cut into runs. */
export function designFrom(plain: Design, cells: DesignCells): StructuredDesign {
  const { subject, strata, series } = cells;
  const rows = rowsIn(plain);
  if (subject && strata) requireOneStratumEach(subject, strata);
  if (series && rows < FEWEST_IN_SERIES) {
    throw new Refusal(
      remedied(
        `A series needs at least ${FEWEST_IN_SERIES} rows to show how alike its neighbours are, and this one has ` +
          `${counted(rows, "usable row")}.`,
        "add rows",
        { roles: { series: null }, note: "if the rows are independent" },
      ),
    );
  }
  const structure = {
    roles: DESIGN_ROLES.filter((role) => cells[role]),
    subjectOf: subject?.codes ?? range(rows),
    subjects: subject?.levels.length ?? rows,
    stratumOf: strata?.codes ?? new Int32Array(rows),
    strata: strata?.levels.length ?? 1,
    ...(series && { series: { order: sortOrder(series) } }),
    aligned: false,
  };
  return { ...plain, structure };
}

/**
 * The design of some of the rows, in this order, which must stand group after group. They keep their subjects, strata
 * and runs. `sizes` gives them other groups than their own.
 */
export function designOfRows(design: Design, rows: Int32Array, sizes = sizesAmong(design, rows)): Design {
  if (!isStructured(design)) return { ...design, sizes };
  const { structure } = design;
  const [subjects, strata] = [structure.subjectOf, structure.stratumOf].map((codes) =>
    numbered(rows.length, (place) => codes[rows[place]]),
  );
  const placeOf = new Int32Array(rowsIn(design)).fill(-1);
  rows.forEach((row, place) => (placeOf[row] = place));
  const { order, runs } = structure.series ?? {};
  const series = order && {
    order: order.map((row) => placeOf[row]).filter((place) => place >= 0),
    ...(runs && { runs: { ...runs, variables: takeRows(runs.variables, rows) } }),
  };
  const parts = { subjectOf: subjects.codes, subjects: subjects.count, stratumOf: strata.codes, strata: strata.count };
  return { ...design, sizes, structure: { ...structure, ...parts, series } };
}

function sizesAmong({ sizes }: Design, rows: Int32Array): readonly number[] {
  const labels = groupLabels(sizes);
  return tallyOf(
    rows.map((row) => labels[row]),
    sizes.length,
  );
}

/** The design that these groups would have on their own, as in a test of one pair among several groups. */
export function designOfGroups(design: Design, groups: readonly number[]): Design {
  const sizes = groups.map((group) => design.sizes[group]);
  if (!isStructured(design)) return { ...design, sizes };
  const labels = groupLabels(design.sizes);
  const rows = Int32Array.from(
    groups.flatMap((group) => Array.from(range(labels.length).filter((row) => labels[row] === group))),
  );
  const own = designOfRows(design, rows, sizes) as StructuredDesign;
  return isSeries(own) && own.structure.series.runs ? cutIntoRuns(own, own.structure.series.runs.variables) : own;
}
