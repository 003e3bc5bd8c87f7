import { type Blocks, type Design, formatNumber, type HeatMap, thinningNote, thinRows } from "nullbench/plugin";
import { cubeBandwidth } from "../copulas/bandwidths.js";
import { measurePairs } from "../copulas/charts.js";
import { CheckerboardDependence } from "./copula.js";
import { codeColumn, type CodedColumn } from "./interval-kernel.js";

const ROWS_FOR_PAIRS = 400;

/** Neighbouring values merged into bins of about equal numbers of rows, if there are more of them than `most`. */
function binsOf({ edges, distinct }: CodedColumn, most: number) {
  const rows = edges[distinct.length];
  const slotOf = (code: number) => (distinct.length <= most ? code : Math.floor((most * edges[code]) / rows));
  const firsts = [...distinct.keys()].filter((code) => code === 0 || slotOf(code) !== slotOf(code - 1));
  const bins = firsts.map((first, bin) => {
    const end = firsts[bin + 1] ?? distinct.length;
    const [low, high] = [formatNumber(distinct[first]), formatNumber(distinct[end - 1])];
    return { name: end - first === 1 ? low : `${low} to ${high}`, rows: edges[end] - edges[first] };
  });
  return { bins, binOf: (code: number) => firsts.findLastIndex((first) => first <= code) };
}

function board(input: Blocks, columns: readonly CodedColumn[], first: number, second: number): HeatMap {
  // Tiles that expect only a row or two are all noise.
  const most = Math.min(20, Math.max(5, Math.floor(Math.sqrt(input.rows / 5))));
  const [across, up] = [binsOf(columns[first], most), binsOf(columns[second], most)];
  const counts = up.bins.map(() => across.bins.map(() => 0));
  for (let row = 0; row < input.rows; row++)
    counts[up.binOf(columns[second].codes[row])][across.binOf(columns[first].codes[row])]++;
  const excess = counts.map((line, i) =>
    line.map((count, j) => 100 * ((count * input.rows) / (up.bins[i].rows * across.bins[j].rows) - 1)),
  );
  return {
    kind: "heatmap",
    title: columns.length > 2 ? "The checkerboard of the most related pair" : "The checkerboard",
    caption:
      "How much more, or less, common each combination of values is than it would be for independent columns. Tiles of rare values are noisy.",
    x: { label: input.blocks[first].columns[0], names: across.bins.map(({ name }) => name) },
    y: { label: input.blocks[second].columns[0], names: up.bins.map(({ name }) => name).reverse() },
    values: excess.reverse(),
    color: { label: "% above independence", scheme: "diverging" },
  };
}

export function pairCharts(input: Blocks, columns: readonly CodedColumn[], design: Design): HeatMap[] {
  if (columns.length === 2) return [board(input, columns, 0, 1)];
  const some = thinRows(input.rows, ROWS_FOR_PAIRS);
  const codedAmong = (rows: Int32Array, column: number) =>
    codeColumn(Float64Array.from(rows, (row) => columns[column].codes[row]));
  let last: { ties: string; measure: CheckerboardDependence } | undefined;
  const { strongest, map } = measurePairs(input.blocks, { design, rows: some }, (a, b, partners) => {
    const pair = [codedAmong(some, a), codedAmong(partners, b)];
    // The tables depend on the ties alone, which a pair's shuffles mostly share.
    const ties = pair.map(({ edges }) => edges.join()).join(" ");
    if (last?.ties !== ties) last = { ties, measure: new CheckerboardDependence(pair, [cubeBandwidth(2)]) };
    return last.measure.dependence(pair.map(({ codes }) => codes))[0];
  });
  return [
    board(input, columns, strongest.first, strongest.second),
    ...map("Dependence", thinningNote(some.length, input.rows)),
  ];
}
