// A witness is a function of a row that is positive where X is denser than Y, and negative where Y is.
import type { Field, Lines, RowTable, Scatter } from "../../contract/diagnostics.js";
import type { ScaledColumns } from "../../geometry/scale.js";
import type { TwoSamples } from "../../input/types.js";
import { columnOf, createMatrix, type Matrix, takeRows, toNested } from "../../numerics/matrix.js";
import { range } from "../../numerics/random.js";
import { evenlySpaced, extent, largestIndices } from "../../numerics/vectors.js";
import { quoted } from "../../wording.js";
import { isEuclidean, type Placed } from "./principal-coordinates.js";
import { groupNameOf, rowMap, rowTable, type ScoredRows } from "./row-maps.js";
import { thinGroups, thinningNote } from "./thinning.js";

const CURVE_POINTS = 200;
const FIELD_SIDE = 36;
const TABLE_ROWS = 10;
const TITLE = "Where the groups differ";

/** Takes rows on the scale of `ScaledColumns.points`. */
export type Witness = (at: Matrix) => Float64Array;

function paddedRange(values: Float64Array): [number, number] {
  const [low, high] = extent(values);
  const margin = (high - low || Math.abs(high) || 1) / 20;
  return [low - margin, high + margin];
}

function witnessCurve(samples: TwoSamples, inOwnUnits: Witness, rows: Int32Array, note: string): Lines {
  const { x, y, pooled, columns } = samples;
  const grid = evenlySpaced(...paddedRange(takeRows(pooled, rows).values), CURVE_POINTS);
  return {
    kind: "lines",
    title: TITLE,
    caption:
      `Above 0, values like these are more common in ${quoted(x.name)}; below 0, in ${quoted(y.name)}. ` +
      `The ticks are the rows.${note}${thinningNote(rows.length, pooled.rows)}`,
    x: { label: columns[0] },
    y: { label: "Witness" },
    lines: [{ name: "Witness", x: grid, y: [...inOwnUnits(createMatrix(grid.length, 1, (i) => grid[i]))] }],
    rules: [{ axis: "y", value: 0, label: "Equally common" }],
    rug: Array.from(rows, (row) => ({
      x: pooled.values[row],
      group: groupNameOf(samples, row),
      row: samples.origin(row),
    })),
  };
}

function witnessField(shown: Matrix, inOwnUnits: Witness): Field {
  const [x, y] = [0, 1].map((column) => paddedRange(columnOf(shown, column)));
  const centreOf = ([low, high]: [number, number], cell: number) => low + ((cell + 0.5) * (high - low)) / FIELD_SIDE;
  const cells = createMatrix(FIELD_SIDE ** 2, 2, (cell, column) =>
    column === 0 ? centreOf(x, cell % FIELD_SIDE) : centreOf(y, Math.floor(cell / FIELD_SIDE)),
  );
  return { x, y, values: toNested({ rows: FIELD_SIDE, columns: FIELD_SIDE, values: inOwnUnits(cells) }) };
}

/** A curve for one column, a map under the rows for two, and coloured rows for more or under a chosen distance. `note` ends the caption. */
export function witnessChart(
  samples: TwoSamples,
  space: ScaledColumns & Partial<Placed>,
  witness: Witness,
  note = "",
): Lines | Scatter {
  const { points, rescale } = space;
  const rows = thinGroups(samples.groups);
  const inOwnUnits: Witness = (at) => witness(rescale(at));
  const ending = note && ` ${note}`;
  if (isEuclidean(space) && points.columns === 1) return witnessCurve(samples, inOwnUnits, rows, ending);

  const [x, y] = [quoted(samples.x.name, 24), quoted(samples.y.name, 24)];
  const map = rowMap(
    samples,
    space,
    { rows, scores: witness(takeRows(points, rows)) },
    {
      title: TITLE,
      caption: `Each point is a row. The witness is positive where such rows are more common in ${x}, and negative where they are more common in ${y}.${ending}`,
      color: { label: `Witness (− ${y}, + ${x})`, scheme: "diverging" },
    },
  );
  return isEuclidean(space) && points.columns === 2
    ? { ...map, field: witnessField(takeRows(samples.pooled, rows), inOwnUnits) }
    : map;
}

/** The rows of X with the highest scores, and those of Y with the lowest: the most typical of each. */
export function typicalRowTables(samples: TwoSamples, { rows, scores }: ScoredRows, score = "Witness"): RowTable[] {
  return [samples.x, samples.y].map((group, side) => {
    const own = range(rows.length).filter((at) => rows[at] >= samples.y.start === (side === 1));
    const ranked = largestIndices(
      Float64Array.from(own, (at) => (side === 0 ? scores[at] : -scores[at])),
      TABLE_ROWS,
    );
    const chosen = ranked.map((place) => own[place]);
    const other = samples.groups[1 - side];
    return rowTable(
      samples,
      { rows: chosen.map((i) => rows[i]), scores: chosen.map((i) => scores[i]) },
      {
        title: `Most typical of ${quoted(group.name)}`,
        caption: `These are the rows of ${quoted(group.name)} that are least like those of ${quoted(other.name)}.`,
        score,
      },
      { rows, scores },
    );
  });
}
