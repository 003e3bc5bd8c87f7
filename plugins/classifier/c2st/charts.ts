import {
  type Bars,
  binned,
  columnBars,
  columnOf,
  dot,
  formatNumber,
  type Histogram,
  largestIndices,
  type Lines,
  type Matrix,
  quoted,
  type Random,
  sortOrder,
  stackRows,
  takeRows,
  thinningNote,
  thinRows,
  type TwoSamples,
} from "nullbench/plugin";
import { type Classifier, logitGradients, logitsOf } from "../learning/classifier.js";
import { statisticOf, type Variant } from "./statistic.js";

export function logitChart(
  { x, y }: TwoSamples,
  classifier: Classifier,
  logits: Float64Array,
  sizeX: number,
): Histogram {
  return {
    kind: "histogram",
    title: "The classifier's scores on new rows",
    caption: `The classifier never saw these rows. It takes those to the right of the line for ${quoted(y.name)}, and the others for ${quoted(x.name)}.`,
    x: { label: `Logit (higher is more like ${quoted(y.name, 24)})` },
    y: { label: "Test rows" },
    ...binned([
      { name: x.name, values: logits.subarray(0, sizeX) },
      { name: y.name, values: logits.subarray(sizeX) },
    ]),
    rules: [{ axis: "x", value: classifier.baseLogit, label: "Undecided" }],
  };
}

export function rocChart({ x, y }: TwoSamples, logits: Float64Array, sizeX: number): Lines {
  const order = sortOrder(logits).reverse();
  const [falseAlarms, hits] = [[0], [0]];
  let [fromX, area] = [0, 0];
  order.forEach((row, place) => {
    if (row < sizeX) fromX++;
    if (logits[order[place + 1]] === logits[row]) return;
    const [across, up] = [fromX / sizeX, (place + 1 - fromX) / (logits.length - sizeX)];
    area += ((across - falseAlarms.at(-1)!) * (up + hits.at(-1)!)) / 2;
    falseAlarms.push(across);
    hits.push(up);
  });
  const shown = [...new Set([0, ...thinRows(hits.length), hits.length - 1])];
  return {
    kind: "lines",
    title: "Hits against false alarms",
    caption: `The ROC curve, over every place where the scores could be cut. The area under it is ${formatNumber(area, 2)}: guessing gives 0.5, and groups that never overlap give 1.`,
    x: { label: `Share of ${quoted(x.name, 24)} taken for ${quoted(y.name, 24)}`, domain: [0, 1] },
    y: { label: `Share of ${quoted(y.name, 24)} recognised`, domain: [0, 1] },
    lines: [
      { name: "Classifier", x: shown.map((at) => falseAlarms[at]), y: shown.map((at) => hits[at]) },
      { name: "Guessing", x: [0, 1], y: [0, 1], style: "reference" },
    ],
  };
}

// Each column takes one pass through the classifier.
const MOST_SHUFFLED = 60;
const MOST_ROWS = 1000;

function steepestColumns(classifier: Classifier, points: Matrix): number[] {
  const gradients = logitGradients(classifier, points);
  const steepness = classifier.scales.deviations.map((deviation, column) => {
    const slopes = columnOf(gradients, column).map((slope) => slope * deviation);
    return dot(slopes, slopes);
  });
  return largestIndices(steepness, MOST_SHUFFLED);
}

export function importanceChart(
  { columns }: TwoSamples,
  classifier: Classifier,
  variant: Variant,
  test: readonly Matrix[],
  random: Random,
): Bars {
  const [x, y] = test.map((rows) => takeRows(rows, thinRows(rows.rows, MOST_ROWS)));
  const points = stackRows(x, y);
  const statistic = () => statisticOf(variant, classifier, logitsOf(classifier, points), x.rows);
  const setColumn = (column: number, values: Float64Array) =>
    values.forEach((value, row) => (points.values[row * points.columns + column] = value));
  // eslint-disable-next-line no-restricted-syntax -- It breaks one column to weigh it, and is no null draw.
  const [whole, order] = [statistic(), random.permutation(points.rows)];
  const tried = steepestColumns(classifier, points);
  const falls = tried.map((column) => {
    const own = columnOf(points, column);
    setColumn(
      column,
      Float64Array.from(order, (row) => own[row]),
    );
    const fall = whole - statistic();
    setColumn(column, own);
    return fall;
  });
  const note =
    tried.length < columns.length ? ` Only the ${tried.length} columns that move the logit most were tried.` : "";
  return columnBars(
    tried.map((column) => columns[column]),
    falls,
    {
      title: "Which columns the classifier relies on",
      caption:
        "How far the statistic falls when one column of the test rows is shuffled. A bar near or below 0 means that the classifier does as well without it." +
        note +
        thinningNote(points.rows, test[0].rows + test[1].rows),
      label: `Fall in ${variant.label.toLowerCase()}`,
    },
  );
}
