// The rows as their design holds them together: pairs joined, subjects' means over their rows, strata apart, a series in time.
import type { Line, Point, Scatter } from "../../contract/diagnostics.js";
import type { DesignCells } from "../../design/build.js";
import { groupLabels, type StructuredDesign } from "../../design/design.js";
import { membersOf, numbered, partitionBy, setsOf } from "../../design/partition.js";
import { kindOf, unitsOf } from "../../design/units.js";
import type { Blocks, Roles, Samples } from "../../input/types.js";
import { columnOf } from "../../numerics/matrix.js";
import { mean } from "../../numerics/vectors.js";
import { formatCount, listed } from "../../wording.js";
import { MOST_POINTS, thinningNote, thinRows } from "./thinning.js";

const MOST_SUBJECTS = 60;
const MOST_STRATA = 20;
const MOST_COLOURS = 8;

/** A design, with what its columns said. */
export interface Study {
  readonly design: StructuredDesign;
  readonly cells: DesignCells;
  readonly roles: Roles;
}

/** One variable of grouped rows. */
interface Shown extends Study {
  readonly samples: Samples;
  readonly name: string;
  readonly values: Float64Array;
  readonly groupOf: Uint16Array;
}

const scatter = (chart: Omit<Scatter, "kind">): Scatter => ({ kind: "scatter", ...chart });

const meanOver = (values: Float64Array, rows: Int32Array) => mean(Float64Array.from(rows, (row) => values[row]));

/** The `index`-th of `count` places side by side, about 0 and within this width. */
const beside = (index: number, count: number, width: number) => ((index + 0.5) / count - 0.5) * width;

function pointAt({ samples, values, groupOf, cells }: Shown, row: number, x: number): Point {
  const label = cells.subject?.levels[cells.subject.codes[row]];
  return { x, y: values[row], group: samples.groups[groupOf[row]].name, label, row: samples.origin(row) };
}

const groupAxis = ({ groupColumn = "Group", groups }: Samples) => ({
  label: groupColumn,
  names: groups.map(({ name }) => name),
});

function subjectChart(shown: Shown): Scatter {
  const { design, samples, values, name, cells } = shown;
  const { itemOfRow, items, itemsBySubject, groupOfItem } = unitsOf(design);
  const rowsByItem = partitionBy({ codes: itemOfRow, count: items });
  const subjects = Array.from(thinRows(design.structure.subjects, MOST_SUBJECTS));
  const bySubject = subjects.map((subject) => Array.from(membersOf(itemsBySubject, subject)));
  const drawn = bySubject.flat();
  const isJoined = kindOf(design) !== "clustered";
  const hasMeans = items < itemOfRow.length;

  const marks = new Map(
    drawn.map((item) => {
      const neighbours = drawn.filter((other) => groupOfItem[other] === groupOfItem[item]);
      const x = groupOfItem[item] + beside(neighbours.indexOf(item), neighbours.length, hasMeans ? 0.8 : 0.12);
      return [item, { x, y: meanOver(values, membersOf(rowsByItem, item)) }];
    }),
  );
  const points = drawn.flatMap((item) => {
    const [rows, { x, y }] = [membersOf(rowsByItem, item), marks.get(item)!];
    const own = Array.from(thinRows(rows.length, Math.ceil(MOST_POINTS / drawn.length)), (at) =>
      pointAt(shown, rows[at], x),
    );
    return hasMeans ? [...own, { x, y, group: own[0].group, marked: true }] : own;
  });
  const lines = bySubject.flatMap((own, place): Line[] => {
    const [x, y] = (["x", "y"] as const).map((axis) => own.map((item) => marks.get(item)![axis]));
    return own.length > 1 ? [{ name: cells.subject!.levels[subjects[place]], x, y, style: "faint" }] : [];
  });
  const sentences = [
    hasMeans ? "Each upright strip is one subject's rows, and the large mark is their mean." : "Each point is a row.",
    isJoined
      ? "A line joins the same subject across the groups. Lines that mostly slope one way show a difference."
      : "The subjects, and not the rows, are what the test counts.",
    subjects.length < design.structure.subjects &&
      `A random ${subjects.length} of the ${formatCount(design.structure.subjects)} subjects are shown.`,
  ];
  return scatter({
    title: `${name}, subject by subject`,
    caption: sentences.filter(Boolean).join(" "),
    x: groupAxis(samples),
    y: { label: name },
    points,
    lines,
  });
}

function strataChart(shown: Shown): Scatter {
  const { design, samples, values, name, cells, roles, groupOf } = shown;
  const { stratumOf, strata } = design.structure;
  const groups = samples.groups.length;
  const xOf = (row: number) => stratumOf[row] + beside(groupOf[row], groups, 0.7);
  const byCell = setsOf(partitionBy(numbered(values.length, (row) => stratumOf[row] * groups + groupOf[row])));
  const drawn = byCell.filter(([first]) => stratumOf[first] < MOST_STRATA);
  const points = drawn.flatMap((rows) => {
    const own = Array.from(thinRows(rows.length, Math.ceil(MOST_POINTS / drawn.length)), (at) =>
      pointAt(shown, rows[at], xOf(rows[at])),
    );
    return [...own, { x: own[0].x, y: meanOver(values, rows), group: own[0].group, marked: true }];
  });
  const rest = strata > MOST_STRATA ? ` The first ${MOST_STRATA} of the ${formatCount(strata)} strata are shown.` : "";
  return scatter({
    title: `${name}, stratum by stratum`,
    caption: `The groups are compared only within a stratum. The large marks are their means there.${rest}`,
    x: { label: listed(roles.strata!), names: cells.strata!.levels.slice(0, MOST_STRATA) },
    y: { label: name },
    points,
  });
}

const timeAxis = ({ roles, cells }: Study) => ({
  label: roles.series!,
  ...(cells.dated && { scale: "time" as const }),
});

function seriesChart(shown: Shown): Scatter {
  const { design, values, name, cells } = shown;
  const { subjectOf, subjects, series } = design.structure;
  const rows = thinRows(values.length);
  const runs = setsOf(partitionBy({ codes: subjectOf, count: subjects }, series!.order));
  const lines = Array.from(thinRows(runs.length, MOST_POINTS / 2), (run): Line => {
    const [own, level] = [runs[run], meanOver(values, runs[run])];
    return {
      name: "Mean of a run",
      x: [cells.series![own[0]], cells.series![own[own.length - 1]]],
      y: [level, level],
      style: "reference",
    };
  });
  return scatter({
    title: `${name} along the series`,
    caption: `Neighbouring rows are taken together as a run, and the runs are what the test counts.${thinningNote(rows.length, values.length)}`,
    x: timeAxis(shown),
    y: { label: name },
    points: Array.from(rows, (row) => pointAt(shown, row, cells.series![row])),
    lines,
  });
}

/** One column of the groups, in the picture that suits the design. Nothing, where that adds nothing. */
export function designChartOfGroups(study: Study, samples: Samples, column: number): Scatter[] {
  const { design, cells } = study;
  const shown = {
    ...study,
    samples,
    name: samples.columns[column],
    values: columnOf(samples.pooled, column),
    groupOf: groupLabels(design.sizes),
  };
  if (cells.series) return [seriesChart(shown)];
  if (kindOf(design) !== "independent") return [subjectChart(shown)];
  return cells.strata ? [strataChart(shown)] : [];
}

/** The first column of each of two blocks: in time, or against one another with each subject's or stratum's rows told apart. */
export function designChartsOfBlocks(study: Study, input: Blocks): Scatter[] {
  const { cells, roles } = study;
  const [x, y] = input.blocks.map(({ columns, data }) => ({ label: columns[0], values: columnOf(data, 0) }));
  const rows = Array.from(thinRows(input.rows));
  const note = thinningNote(rows.length, input.rows);
  if (cells.series) {
    return [x, y].map(({ label, values }) =>
      scatter({
        title: `${label} along the series`,
        caption: `The test shifts one series against the other, and keeps each one's own ups and downs.${note}`,
        x: timeAxis(study),
        y: { label },
        points: rows.map((row) => ({ x: cells.series![row], y: values[row], row: input.origin(row) })),
      }),
    );
  }
  const { codes, levels } = (cells.subject ?? cells.strata)!;
  const [kind, column] = cells.subject ? ["subject", roles.subject!] : ["stratum", listed(roles.strata!)];
  const isColoured = levels.length <= MOST_COLOURS;
  const sets = setsOf(partitionBy({ codes, count: levels.length }));
  const lines = Array.from(isColoured ? [] : thinRows(sets.length, MOST_SUBJECTS), (set): Line => {
    const own = Array.from(thinRows(sets[set].length, 20), (at) => sets[set][at]).sort(
      (a, b) => x.values[a] - x.values[b],
    );
    return {
      name: levels[set],
      x: own.map((row) => x.values[row]),
      y: own.map((row) => y.values[row]),
      style: "faint",
    };
  });
  const points = rows.map((row): Point => {
    const label = `${column} ${levels[codes[row]]}`;
    return {
      x: x.values[row],
      y: y.values[row],
      ...(isColoured ? { group: label } : { label }),
      row: input.origin(row),
    };
  });
  const caption = `${isColoured ? "Each colour is" : "A line joins the rows of"} one ${kind}.${note}`;
  return [
    scatter({
      title: `${y.label} against ${x.label}, ${kind} by ${kind}`,
      caption,
      x: { label: x.label },
      y: { label: y.label },
      points,
      lines,
    }),
  ];
}
