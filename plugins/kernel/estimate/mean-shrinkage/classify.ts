// The Parzen window classifier: each query row goes to the group whose mean is nearest.
import { type Bars, counted, type HeatMap, listedInQuotes, mean } from "nullbench/plugin";
import { percent, type Use } from "./use.js";

const MOST_SHOWN = 40;
const cutNote = (count: number) => (count > MOST_SHOWN ? ` Only the first ${MOST_SHOWN} groups are shown.` : "");

function confusionTable(names: readonly string[], truths: readonly string[], predictions: readonly string[]): HeatMap {
  const all = [...new Set([...names, ...truths])];
  const [actual, predicted] = [all.slice(0, MOST_SHOWN), names.slice(0, MOST_SHOWN)];
  return {
    kind: "heatmap",
    title: "Where the query rows were put",
    caption: `The outlined cells count the rows that were put in their own group; all others are errors.${cutNote(all.length)}`,
    x: { label: "Predicted group", names: predicted },
    y: { label: "Actual group", names: actual },
    values: actual.map((truth) => {
      const given = predictions.filter((_, row) => truths[row] === truth);
      return predicted.map((name) => given.filter((prediction) => prediction === name).length);
    }),
    color: { label: "Rows", scheme: "sequential" },
    marked: predicted.map((_, index) => [index, index] as const),
  };
}

function predictionBars(names: readonly string[], predictions: readonly string[]): Bars {
  return {
    kind: "bars",
    title: "Where the query rows were put",
    caption: `How many of them lie nearest to each group's mean.${cutNote(names.length)}`,
    x: { label: "Rows" },
    y: { label: "Predicted group" },
    bars: names
      .slice(0, MOST_SHOWN)
      .map((label) => ({ label, value: predictions.filter((name) => name === label).length })),
  };
}

export const classify: Use = ({ samples, means, query }, _, { warn }) => {
  const table = samples.tables.query!;
  const names = means.map(({ name }) => name);
  const scores = Array.from({ length: table.points.rows }, (_, row) =>
    means.map(({ squaredNorm }, group) => squaredNorm - 2 * query!.values[group][row]),
  );
  const predictions = scores.map((ofRow) => names[ofRow.indexOf(Math.min(...ofRow))]);
  const done = `Put ${counted(predictions.length, "query row")} in the group with the nearest mean`;

  const { groupColumn } = samples;
  if (groupColumn === undefined || !table.has(groupColumn))
    return {
      finding: `${done}.`,
      details: { predictions, scores },
      diagnostics: () => [predictionBars(names, predictions)],
    };

  const truths = table.labels(groupColumn);
  const strangers = [...new Set(truths)].filter((truth) => !names.includes(truth));
  if (strangers.length > 0)
    warn(`${table.name} has rows of ${listedInQuotes(strangers)}, which the data lack. They all count as errors.`);
  const errorRate = mean(truths.map((truth, row) => Number(truth !== predictions[row])));
  return {
    finding: `${done}, ${percent(errorRate)} of them wrongly.`,
    details: { predictions, scores, errorRate },
    diagnostics: () => [confusionTable(names, truths, predictions)],
  };
};
