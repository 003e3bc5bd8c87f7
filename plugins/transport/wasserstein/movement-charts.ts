import {
  columnBars,
  coordinatesOf,
  type Diagnostic,
  dot,
  groupNameOf,
  type Line,
  type Matrix,
  quoted,
  range,
  rowOf,
  type Scatter,
  thinGroups,
  thinningNote,
  type TwoSamples,
} from "nullbench/plugin";

// Each row of the first group carries a line, and more would only be a thicket.
const MOST_ROWS = 200;

function movementMap(samples: TwoSamples, points: Matrix, plan: Matrix): Scatter {
  const all = { columns: samples.columns, data: samples.pooled };
  const [across, up] = coordinatesOf(all, points, range(points.rows), 2);
  const shown = [...thinGroups(samples.groups, MOST_ROWS)];
  const moveOf = (row: number): Line => {
    const [x, y] = [across, up].map(({ values }) => [
      values[row],
      plan.rows * dot(rowOf(plan, row), values.subarray(plan.rows)),
    ]);
    return { name: `Move of row ${row + 1}`, x, y, style: "faint" };
  };
  return {
    kind: "scatter",
    title: "How one group turns into the other",
    caption:
      `A line leads from each row of ${quoted(samples.x.name)} to its mean destination among the rows of ${quoted(samples.y.name)}. ` +
      "Long lines that run side by side show the difference; short ones in all directions are chance. Smoothing draws them towards the middle." +
      thinningNote(shown.length, points.rows),
    x: across.axis,
    y: up.axis,
    points: shown.map((row) => ({
      x: across.values[row],
      y: up.values[row],
      group: groupNameOf(samples, row),
      row: samples.origin(row),
    })),
    lines: shown.filter((row) => row < plan.rows).map(moveOf),
  };
}

/** Σ P_ij (x_ik - y_jk)² for each column k. */
function squaredMovements({ columns, values }: Matrix, plan: Matrix): Float64Array {
  const totals = new Float64Array(columns);
  plan.values.forEach((mass, route) => {
    if (mass === 0) return;
    const from = columns * Math.floor(route / plan.columns);
    const to = columns * (plan.rows + (route % plan.columns));
    for (let k = 0; k < columns; k++) totals[k] += mass * (values[from + k] - values[to + k]) ** 2;
  });
  return totals;
}

/** Nothing for a single column, whose quantiles say more. */
export function movementCharts(samples: TwoSamples, points: Matrix, plan: Matrix): Diagnostic[] {
  if (points.columns === 1) return [];
  return [
    movementMap(samples, points, plan),
    columnBars(samples.columns, squaredMovements(points, plan), {
      title: "Which columns move most",
      caption:
        "How far the rows move along each column, after standardizing if that is on. Rows move even between groups that do not differ, and more so in a column with a wide spread, so look for a bar that stands out.",
      label: "Mean squared movement",
    }),
  ];
}
