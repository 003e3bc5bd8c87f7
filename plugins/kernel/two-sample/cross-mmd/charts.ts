import {
  binned,
  type Diagnostic,
  mean,
  type Matrix,
  quoted,
  rowMap,
  thinRows,
  type TwoSamples,
  typicalRowTables,
} from "nullbench/plugin";
import type { Scored } from "./scores.js";

const SHOWN_OF_EACH_GROUP = 300;

export function scoreHistogram({ groups }: TwoSamples, { byGroup }: Scored): Diagnostic {
  const [x, y] = groups.map(({ name }) => quoted(name, 24));
  return {
    kind: "histogram",
    title: "Scores of the held-out rows",
    caption:
      `Half of the rows taught a score, the witness, that is high for rows like ${x} and low for rows like ${y}. ` +
      `These are the scores of the other half. If the groups differ, ${x} lies to the right.`,
    x: { label: "Witness" },
    y: { label: "Share of the group" },
    ...binned(
      groups.map(({ name }, side) => ({ name, values: byGroup[side] })),
      "shares",
    ),
    rules: [x, y].map((name, side) => ({ axis: "x", value: mean(byGroup[side]), label: `Mean of ${name}` })),
  };
}

export function scoredRowCharts(samples: TwoSamples, points: Matrix, scored: Scored): Diagnostic[] {
  const [x, y] = samples.groups.map(({ name }) => quoted(name, 24));
  const shown = scored.byGroup.flatMap(({ length }, side) =>
    Array.from(thinRows(length, SHOWN_OF_EACH_GROUP), (index) => index + side * scored.byGroup[0].length),
  );
  const map = rowMap(
    samples,
    points,
    { rows: shown.map((index) => scored.rows[index]), scores: shown.map((index) => scored.scores[index]) },
    {
      title: "Where the groups differ",
      caption: `Each point is a held-out row. The witness is positive where the other half had more of ${x}, and negative where it had more of ${y}.`,
      color: { label: `Witness (− ${y}, + ${x})`, scheme: "diverging" },
    },
  );
  return [map, ...typicalRowTables(samples, scored)];
}
