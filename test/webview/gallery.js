// A made-up result that uses every field of every kind of diagnostic, with awkward names and numbers.
export const MARKUP = "<img src=x onerror=alert(1)> &lt; </script>";

const range = (length, at) => Array.from({ length }, (_, i) => at(i));
const wobble = (i) => Math.sin(i * 12.9898) + Math.sin(i * 78.233) + Math.sin(i * 3.7);
const bell = (x) => Math.exp(-x * x);
const grid = range(60, (i) => -3 + i / 10);
const long = "Concentration of dissolved organic carbon at the second sampling station";
const about = (title) => ({ title, caption: `How to read "${title}", in a sentence or two.` });
const points = range(240, (i) => ({
  x: wobble(i) + (i < 120 ? -1 : 1),
  y: wobble(i * 1.7 + 5),
  group: i < 120 ? "control" : "treated",
  row: { file: 0, line: i + 2 },
}));

export const charts = {
  nullHistogram: {
    kind: "histogram",
    ...about("Statistic under the null"),
    x: { label: "Statistic" },
    y: { label: "Permutations" },
    edges: range(31, (i) => (i - 10) * 1e-26),
    series: [{ name: "Permuted", heights: range(30, (i) => Math.round(120 * bell((i - 10) / 6))) }],
    rules: [{ axis: "x", value: 3.1e-25, label: "Observed" }],
  },
  overlapping: {
    kind: "histogram",
    ...about("Times by group"),
    x: { label: "Time in milliseconds" },
    y: { label: "Density" },
    edges: range(21, (i) => 1.7e12 + i * 50),
    series: [
      { name: "treated", heights: range(20, (i) => bell((i - 12) / 4)) },
      { name: "control", heights: range(20, (i) => bell((i - 7) / 3)) },
    ],
    lines: [{ name: "Expected", style: "reference", x: [1.7e12, 1.7e12 + 1000], y: [0.3, 0.3] }],
    rules: [{ axis: "x", value: 1.8e12, label: "Deadline" }],
  },
  field: {
    kind: "scatter",
    ...about("Where the groups differ"),
    x: { label: MARKUP },
    y: { label: long },
    color: { label: "Witness", scheme: "diverging" },
    field: {
      x: [-4.5, 4.5],
      y: [-3.5, 3.5],
      values: range(30, (i) => range(40, (j) => bell((i - 15) / 10) * (bell((j - 13) / 7) - bell((j - 27) / 7)))),
    },
    points: points.map((point, i) => (i % 60 === 0 ? { ...point, marked: true, label: `Row ${i}` } : point)),
  },
  valued: {
    kind: "scatter",
    ...about("Rows by weight"),
    x: { label: "First component", domain: [-3, 3] },
    y: { label: "Second component" },
    color: { label: "Weight", scheme: "sequential" },
    points: points.map((point) => ({ ...point, value: 1e-7 * bell(point.x / 2) })),
    lines: [{ name: "Running mean", x: grid, y: grid.map((x) => Math.sin(x)) }],
  },
  witness: {
    kind: "lines",
    ...about("Witness"),
    x: { label: "Dose" },
    y: { label: "Witness" },
    lines: [
      { name: "Witness", x: grid, y: grid.map((x) => -x * bell(x)) },
      ...range(8, (k) => ({ name: "Permuted", style: "faint", x: grid, y: grid.map((x) => Math.sin(x * 2 + k) / 12) })),
    ],
    bands: [
      { name: "Witness", x: grid, low: grid.map((x) => -x * bell(x) - 0.1), high: grid.map((x) => -x * bell(x) + 0.1) },
    ],
    rug: points.map(({ x, group, row }) => ({ x, group, row })),
    rules: [{ axis: "y", value: 0, label: "No difference" }],
  },
  logarithmic: {
    kind: "lines",
    ...about("p-value by bandwidth"),
    x: { label: "Bandwidth", scale: "log" },
    y: { label: "p-value", scale: "log" },
    lines: ["gaussian", "laplace"].map((name, k) => ({
      name,
      style: "dotted",
      x: range(10, (i) => 0.02 * 2 ** i),
      y: range(10, (i) => 10 ** (-26 * bell((i - 4 - k) / 2))),
    })),
    bands: [{ name: "Chance", x: [0.02, 10.24], low: [0.001, 0.001], high: [1, 1] }],
    points: [{ x: 0.32, y: 1e-26, marked: true, label: "Best" }],
    rules: [
      { axis: "y", value: 0.05, label: "Level" },
      { axis: "x", value: 1, label: "Median" },
      { axis: "x", value: 1.2, label: "Chosen" },
    ],
  },
  bars: {
    kind: "bars",
    ...about("Share of each column"),
    x: { label: "Share" },
    y: { label: "Column" },
    bars: [
      { label: long, value: 0.62, group: "treated" },
      { label: "twin", value: 0.3, group: "control" },
      { label: "twin", value: 0.12, group: "treated" },
      { label: MARKUP, value: -0.08 },
    ],
    rules: [{ axis: "x", value: 0.25, label: "Equal shares" }],
  },
  smallMap: {
    kind: "heatmap",
    ...about("Pairs of groups"),
    x: { label: "Group", names: ["control", "treated", "treated"] },
    y: { label: "Group", names: ["control", MARKUP, long] },
    values: [
      [null, 0.8, -0.31],
      [0.8, null, 0.05],
      [-0.31, 0.05, null],
    ],
    color: { label: "Difference", scheme: "diverging" },
    marked: [
      [0, 1],
      [1, 0],
    ],
  },
  largeMap: {
    kind: "heatmap",
    ...about("Pairs of columns"),
    x: { label: "Second block", names: range(60, (j) => `sensor_${j}`) },
    y: { label: "First block", names: range(45, (i) => `gene_${i}`) },
    values: range(45, (i) => range(60, (j) => bell((i - j) / 9))),
    color: { label: "Correlation", scheme: "sequential", domain: [0, 1] },
    marked: [[30, 5]],
  },
  table: {
    kind: "table",
    ...about("Most typical rows"),
    columns: ["Group", "Time", MARKUP],
    rows: range(4, (i) => ({
      cells: ["control", 1.7e9 + i / 4, i === 2 ? null : wobble(i)],
      row: { file: 0, line: 7 + i },
    })),
  },
};

export const test = {
  id: "made-up",
  title: "A made-up test",
  family: "kernel",
  question: "two-sample",
  summary: "Do two groups differ?",
  citation: { authors: "Nobody", year: 2020, title: "A paper that does not exist" },
  input: { summary: "Two groups.", roles: [], tables: [], filePerGroup: true },
  options: {},
};

export const result = {
  test: test.id,
  statistic: 3.1e-25,
  pValue: 0.001,
  reject: true,
  alpha: 0.05,
  verdict: `The groups differ in "${MARKUP}" (p = 0.001, 120 and 120 rows).`,
  effect: { name: "Distance", value: 0.4172, help: "0 for equal groups, and at most 1." },
  details: {
    bandwidth: 1.234567891,
    scores: range(500, (i) => i / 7),
    pairs: [
      { groups: ["a", "b"], pValue: 0.01, significant: true },
      { groups: ["a", MARKUP], pValue: 0.4, significant: false },
    ],
    fit: {
      converged: true,
      covariance: [
        [1, 0.5],
        [0.5, 2],
      ],
    },
  },
  warnings: [`Column "${MARKUP}" is constant.`],
  diagnostics: Object.values(charts),
  provenance: {
    version: "0.1.0",
    seed: 1,
    options: { bandwidth: 0.123456789, resamples: 999 },
    roles: { group: "arm", levels: ["control", "treated"], columns: [MARKUP, long] },
    columns: [MARKUP, long],
    rowsUsed: 240,
    rowsDropped: 3,
    files: [{ name: `${MARKUP}.csv`, sha256: "ab".repeat(32), reading: { delimiter: ",", header: true } }],
  },
};
