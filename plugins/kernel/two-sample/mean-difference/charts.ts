import {
  binned,
  columnBars,
  type Diagnostic,
  dot,
  normalQuantilePlot,
  quoted,
  rowOf,
  type TwoSamples,
} from "nullbench/plugin";
import { type Deviations, meanWeights } from "./moments.js";

/** Each row's place along the gap between the means, as that gap would be without the row. */
function heldOutProjections({ sizes, gap, residuals }: Deviations): Float64Array[] {
  const squaredGap = dot(gap, gap);
  return meanWeights(sizes).map((weight, side) => {
    // Leaving a row out takes its residual, times this, off the gap.
    const pull = Math.sign(weight) / (sizes[side] - 1);
    return new Float64Array(sizes[side]).map((_, j) => {
      const row = rowOf(residuals, side * sizes[0] + j);
      const [along, length] = [dot(row, gap), dot(row, row)];
      const projection = weight * (squaredGap - pull * along) + along - pull * length;
      const squaredLength = squaredGap - 2 * pull * along + pull ** 2 * length;
      return squaredLength > 1e-12 * squaredGap ? projection / Math.sqrt(squaredLength) : 0;
    });
  });
}

/** `unit` is what one unit of `deviations` is in the columns' own. */
export function meanCharts({ columns, groups }: TwoSamples, deviations: Deviations, unit: number): Diagnostic[] {
  const { sizes, gap, columnSquares } = deviations;
  const [x, y] = groups.map(({ name }) => quoted(name, 24));
  const noise = gap.map((_, k) => sizes.reduce((total, n, side) => total + columnSquares[side][k] / (n - 1) / n, 0));
  const shares = gap.map((value, k) => (value ** 2 - noise[k]) * unit * unit);
  const welch = gap.map((value, k) => value / Math.sqrt(noise[k]));
  const projections = heldOutProjections(deviations).map((values, side) => ({
    name: groups[side].name,
    values: values.map((value) => value * unit),
  }));
  return [
    normalQuantilePlot([{ name: "Columns", values: welch, labelOf: (k) => columns[k] }], {
      title: "A few columns, or many?",
      caption:
        `Each point is a column's own t statistic, positive where ${x} has the higher mean. By chance they follow the ` +
        "dashed line. A few far from it mean that a few columns differ; a steeper or shifted run, that many differ a little.",
      label: "Welch's t",
    }),
    {
      kind: "histogram",
      title: "The rows along the difference",
      caption:
        `Each row's place on the line from the mean of ${y} to that of ${x}. The line is found without the row itself, ` +
        `so ${x} tends to lie to the right only if the means differ.`,
      x: { label: "Distance from the overall mean" },
      y: { label: "Share of the group" },
      ...binned(projections, "shares"),
    },
    columnBars(columns, shares, {
      title: "Which columns' means differ most",
      caption:
        "Each column's squared difference of means, less what chance adds on average. Among many columns, some stand out by chance alone.",
      label: "Share of the squared distance",
    }),
  ];
}
