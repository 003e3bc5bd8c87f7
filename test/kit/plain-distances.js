// Each distance as its formula reads, and data that suit them all.
import { tableFrom } from "nullbench";
import { rowsOf } from "./data.js";
import { average, cityBlock, doubleCentred, euclidean, gram, inner, total } from "./plain.js";

const cosine = (x, y) => 1 - inner(x, y) / Math.sqrt(inner(x, x) * inner(y, y));
const centred = (x) => x.map((value) => value - average(x));
const rootShares = (x) => x.map((value) => Math.sqrt(value / total(x)));

function gower(rows) {
  const columns = rows[0].map((_, k) => rows.map((row) => row[k]));
  const ranges = columns.map((values) => Math.max(...values) - Math.min(...values));
  return (x, y) =>
    average(
      x.map((value, k) => (value === y[k] ? 0 : typeof value === "string" ? 1 : Math.abs(value - y[k]) / ranges[k])),
    );
}

/** For each name, from all the rows to the distance of two. */
export const PLAIN_DISTANCES = {
  euclidean: () => euclidean,
  manhattan: () => cityBlock,
  cosine: () => cosine,
  correlation: () => (x, y) => cosine(centred(x), centred(y)),
  "bray-curtis": () => (x, y) => cityBlock(x, y) / (total(x) + total(y)),
  jaccard: () => (x, y) =>
    x.filter((value, k) => value > 0 !== y[k] > 0).length / x.filter((value, k) => value > 0 || y[k] > 0).length,
  hellinger: () => (x, y) => euclidean(rootShares(x), rootShares(y)),
  gower,
};

export const distanceMatrix = (name, rows) => gram(PLAIN_DISTANCES[name](rows), rows);

/** G, the centred matrix of -d²/2. */
export const gowerMatrix = (distances) => doubleCentred(distances.map((row) => row.map((d) => -(d ** 2) / 2)));

/** Amounts with many zeros, of which no row is constant. `shift` raises every other column, and `scatter` varies them all. */
export const amountRows = (random, count, columns, { shift = 0, scatter = 0.8 } = {}) =>
  rowsOf(count, columns, (_, column) =>
    column > 0 && random.uniform() < 0.3 ? 0 : Math.exp(scatter * random.normal() + shift * (column % 2)),
  );

/** A table for `--table distances`, with the labels r0, r1, … in a shuffled order. */
export function matrixTable(distances, random) {
  const [down, across] = [0, 1].map(() => random.shuffle([...distances.keys()]));
  const columns = across.map((j) => [`r${j}`, down.map((i) => (i === j ? 0 : distances[i][j]))]);
  return tableFrom({ label: down.map((i) => `r${i}`), ...Object.fromEntries(columns) });
}
