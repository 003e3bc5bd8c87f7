// From a design to the units that a classical test counts: one for each subject in each group.
import { type Context, counted, type Design, mean, type Outcome, range, Refusal } from "nullbench/plugin";
import {
  designOfRows,
  isStructured,
  kindOf,
  membersOf,
  partitionBy,
  setsOf,
  tallyOf,
  unitsOf,
} from "nullbench/unstable";

/** The units stand group after group. When they are paired, every group has the same subjects in the same order. */
export interface Units {
  readonly sizes: readonly number[];
  readonly paired: boolean;
  /** Each unit's first row. Absent if the units are the rows. */
  readonly rows?: Int32Array;
  /** Of the units, for permuting them. */
  readonly design: Design;
  /** Of all the rows behind them, for the result. */
  readonly kept: Design;
  /** Present with `--subject`. */
  readonly subjectsDropped?: number;
  /** Each unit's mean, from one value for each row. */
  average(values: Float64Array): Float64Array;
}

/** Drops the subjects that lack a group if any are paired, and warns of that and of averaging. */
export function unitsFor({ design, warn }: { design: Design } & Pick<Context, "warn">): Units {
  if (!isStructured(design) || !design.structure.roles.includes("subject"))
    return { sizes: design.sizes, paired: false, design, kept: design, average: (values) => values };

  const { items, itemOfRow, groupOfItem, subjectOfItem } = unitsOf(design);
  const { subjects, subjectOf } = design.structure;
  const groups = design.sizes.length;
  const paired = ["paired", "mixed"].includes(kindOf(design));
  const groupsOfSubject = tallyOf(subjectOfItem, subjects);
  const stays = (subject: number) => !paired || groupsOfSubject[subject] === groups;
  const subjectsDropped = range(subjects).filter((subject) => !stays(subject)).length;
  if (subjectsDropped === subjects) {
    throw new Refusal(
      `Some subjects are in several groups, so the test is a paired one, but none is in all ${groups}. Choose groups that share their subjects with --levels.`,
    );
  }
  if (subjectsDropped > 0)
    warn(
      `Dropped ${counted(subjectsDropped, "subject")} that ${subjectsDropped > 1 ? "are" : "is"} not in every group, since a paired test needs each subject in all of them.`,
    );

  const order = range(items).filter((item) => stays(subjectOfItem[item]));
  if (paired) order.sort((a, b) => groupOfItem[a] - groupOfItem[b] || subjectOfItem[a] - subjectOfItem[b]);
  const rowsByItem = partitionBy({ codes: itemOfRow, count: items });
  const rows = order.map((item) => rowsByItem.members[rowsByItem.starts[item]]);
  const keptRows = range(subjectOf.length).filter((row) => stays(subjectOf[row]));
  const repeats = keptRows.length > rows.length;
  if (repeats)
    warn(
      `Each subject's rows${groups > 1 ? " in a group" : ""} were averaged, which makes ${counted(rows.length, "value")} of ${counted(keptRows.length, "row")}.`,
    );
  const own = designOfRows(design, rows);
  return {
    sizes: own.sizes,
    paired,
    rows,
    design: own,
    kept: subjectsDropped > 0 ? designOfRows(design, keptRows) : design,
    subjectsDropped,
    average: (values) =>
      repeats
        ? Float64Array.from(order, (item) => mean(Array.from(membersOf(rowsByItem, item), (row) => values[row])))
        : Float64Array.from(rows, (row) => values[row]),
  };
}

/** The units of each paired subject or, failing those, of each stratum. Absent if there are neither. */
export function blocksOf({ design: { structure }, paired }: Units): Int32Array[] | undefined {
  if (!structure || !(paired || structure.roles.includes("strata"))) return undefined;
  const [codes, count] = paired ? [structure.subjectOf, structure.subjects] : [structure.stratumOf, structure.strata];
  return setsOf(partitionBy({ codes, count }));
}

/** For the outcome. `enumerated` says that the p-value counts every arrangement. */
export const designUsed = ({ kept }: Units, enumerated = false): Outcome["designUsed"] => ({
  design: kept,
  enumerated,
});
