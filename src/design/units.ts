// What moves as a whole under a design: subjects, their items, and the classes of subjects that are alike in kind.
import { type DesignKind, groupLabels, type Structure, type StructuredDesign } from "./design.js";
import { membersOf, numbered, type Partition, partitionBy, setsOf, sizeOf, tallyOf } from "./partition.js";

/** An item is one subject's rows in one group. Items are numbered by their first rows, so their groups go upwards. */
export interface Units {
  readonly items: number;
  readonly itemOfRow: Int32Array;
  readonly groupOfItem: Uint16Array;
  readonly subjectOfItem: Int32Array;
  readonly itemsBySubject: Partition;
  /** In file order within each group. */
  readonly rowsBySubject: Partition;
  readonly stratumOfSubject: Int32Array;
}

const known = new WeakMap<Structure, Units>();

function findUnits({ sizes, structure }: StructuredDesign): Units {
  const { subjectOf, subjects, stratumOf } = structure;
  const labels = groupLabels(sizes);
  const itemOfRow = new Int32Array(labels.length);
  const [groupOfItem, subjectOfItem] = [new Uint16Array(labels.length), new Int32Array(labels.length)];
  const [latestItem, stratumOfSubject] = [new Int32Array(subjects).fill(-1), new Int32Array(subjects)];
  let items = 0;
  for (let row = 0; row < labels.length; row++) {
    const subject = subjectOf[row];
    if (latestItem[subject] < 0 || groupOfItem[latestItem[subject]] !== labels[row]) {
      groupOfItem[items] = labels[row];
      subjectOfItem[items] = subject;
      latestItem[subject] = items++;
    }
    itemOfRow[row] = latestItem[subject];
    stratumOfSubject[subject] = stratumOf[row];
  }
  return {
    items,
    itemOfRow,
    groupOfItem: groupOfItem.subarray(0, items),
    subjectOfItem: subjectOfItem.subarray(0, items),
    itemsBySubject: partitionBy({ codes: subjectOfItem.subarray(0, items), count: subjects }),
    rowsBySubject: partitionBy({ codes: subjectOf, count: subjects }),
    stratumOfSubject,
  };
}

export function unitsOf(design: StructuredDesign): Units {
  const units = known.get(design.structure) ?? findUnits(design);
  known.set(design.structure, units);
  return units;
}

/** How many subjects, or runs, each group has. */
export const itemsInGroups = (design: StructuredDesign): number[] =>
  tallyOf(unitsOf(design).groupOfItem, design.sizes.length);

export const isInSeveralGroups = ({ itemsBySubject }: Units, subject: number): boolean =>
  sizeOf(itemsBySubject, subject) > 1;

/** How many subjects are seen in more than one group. */
export function pairedSubjects(design: StructuredDesign): number {
  const units = unitsOf(design);
  return units.stratumOfSubject.reduce((count, _, subject) => count + Number(isInSeveralGroups(units, subject)), 0);
}

export function kindOf(design: StructuredDesign): DesignKind {
  const { series, subjects, subjectOf } = design.structure;
  if (series) return "series";
  const paired = pairedSubjects(design);
  if (paired > 0) return paired === subjects ? "paired" : "mixed";
  return subjects < subjectOf.length ? "clustered" : "independent";
}

/** The subjects of one stratum that are seen in the same groups. */
export interface SubjectClass {
  readonly stratum: number;
  readonly groups: readonly number[];
  /** In the order of their first rows: in the file or, for a series, in time. */
  readonly subjects: Int32Array;
}

export function classesOf(design: StructuredDesign): SubjectClass[] {
  const { subjects, subjectOf, series } = design.structure;
  const { itemsBySubject, groupOfItem, stratumOfSubject } = unitsOf(design);
  const groupsOf = (subject: number) => Array.from(membersOf(itemsBySubject, subject), (item) => groupOfItem[item]);
  const classes = numbered(subjects, (subject) => `${stratumOfSubject[subject]} ${groupsOf(subject).join()}`);
  const inTime = series && Int32Array.from(new Set(series.order.map((row) => subjectOf[row])));
  return setsOf(partitionBy(classes, inTime)).map((members) => ({
    stratum: stratumOfSubject[members[0]],
    groups: groupsOf(members[0]),
    subjects: members,
  }));
}

/** All rows of these subjects, upwards. */
export function rowsOfSubjects(design: StructuredDesign, subjects: Iterable<number>): Int32Array {
  const { rowsBySubject } = unitsOf(design);
  const rows: number[] = [];
  for (const subject of subjects) for (const row of membersOf(rowsBySubject, subject)) rows.push(row);
  return Int32Array.from(rows).sort();
}
