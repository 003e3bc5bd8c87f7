// The module's exports. WebAssembly has no generics, so each loop is named once for each type of entry.
import { addRows, transformSixteen } from "./landmarks";
import { accumulateRows } from "./change-scan";
import { fillUnused } from "./layout";
import { measureTile } from "./measures";
import { addWeightedSums, sumSquares } from "./products";
import { applyProfile } from "./profiles";
import { collectBetween } from "./selection";
import { addItemSums } from "./item-sums";
import { addSubsetSums } from "./subset-sums";

export { addPulls, addSignedSums, gaussianRow, weighFactors } from "./gaussian-rows";
export { addQuadraticForms, largestEntry, narrowTile } from "./forms";
export { largestCandidate, scoreCandidates } from "./change-scan";
export { addGroupSums } from "./group-sums";
export { addNeighbourScores } from "./neighbour-scores";
export { gatherEntries, multiplySymmetric, sumGatheredProducts } from "./transport";
export { addNeuronGradients } from "./neurons";
export { applyRelu, applySoftplus, multiplyMatrices, scaleEntries, transposeMatrix } from "./networks";
export { addPermutedProducts } from "./permuted-products";
export { sumRankProducts } from "./rank-products";
export { multiplyEntries, subtractShifts, sumWeightedGaps } from "./products";
export { addSteinShares, steinTile } from "./stein";
export { roundToIntegers } from "./subset-sums";
export { addScaledVector, dotVectors, rotateVectors } from "./vectors";

export function firstFreeByte(): usize {
  return __heap_base;
}

export function clear(start: usize, bytes: usize): void {
  memory.fill(start, 0, bytes);
}

export function measureTile32(
  measure: i32,
  left: usize,
  right: usize,
  rows: usize,
  columns: usize,
  variables: usize,
  tile: usize,
): void {
  measureTile<f32>(measure, left, right, rows, columns, variables, tile);
}

export function measureTile64(
  measure: i32,
  left: usize,
  right: usize,
  rows: usize,
  columns: usize,
  variables: usize,
  tile: usize,
): void {
  measureTile<f64>(measure, left, right, rows, columns, variables, tile);
}

export function applyProfile32(
  profile: i32,
  from: usize,
  to: usize,
  rows: usize,
  columns: usize,
  scale: f64,
  power: f64,
  shift: f64,
): void {
  applyProfile<f32>(profile, from, to, rows, columns, scale, power, shift);
}

export function applyProfile64(
  profile: i32,
  from: usize,
  to: usize,
  rows: usize,
  columns: usize,
  scale: f64,
  power: f64,
  shift: f64,
): void {
  applyProfile<f64>(profile, from, to, rows, columns, scale, power, shift);
}

export function fillUnused32(tile: usize, rows: usize, columns: usize, lowerOnly: bool, filler: f32): void {
  fillUnused<f32>(tile, rows, columns, lowerOnly, filler);
}

export function fillUnused64(tile: usize, rows: usize, columns: usize, lowerOnly: bool, filler: f64): void {
  fillUnused<f64>(tile, rows, columns, lowerOnly, filler);
}

export function collectBetween32(
  tile: usize,
  rows: usize,
  columns: usize,
  low: f64,
  high: f64,
  counts: usize,
  inside: usize,
): usize {
  return collectBetween<f32>(tile, rows, columns, low, high, counts, inside);
}

export function collectBetween64(
  tile: usize,
  rows: usize,
  columns: usize,
  low: f64,
  high: f64,
  counts: usize,
  inside: usize,
): usize {
  return collectBetween<f64>(tile, rows, columns, low, high, counts, inside);
}

export function addWeightedSums32(
  tile: usize,
  rows: usize,
  columns: usize,
  rowWeights: usize,
  columnWeights: usize,
  rowSums: usize,
  columnSums: usize,
): void {
  addWeightedSums<f32>(tile, rows, columns, rowWeights, columnWeights, rowSums, columnSums);
}

export function addWeightedSums64(
  tile: usize,
  rows: usize,
  columns: usize,
  rowWeights: usize,
  columnWeights: usize,
  rowSums: usize,
  columnSums: usize,
): void {
  addWeightedSums<f64>(tile, rows, columns, rowWeights, columnWeights, rowSums, columnSums);
}

export function addWeightedSumsInteger(
  tile: usize,
  rows: usize,
  columns: usize,
  rowWeights: usize,
  columnWeights: usize,
  rowSums: usize,
  columnSums: usize,
): void {
  addWeightedSums<i32>(tile, rows, columns, rowWeights, columnWeights, rowSums, columnSums);
}

export function sumSquares64(tile: usize, rows: usize, columns: usize): f64 {
  return sumSquares<f64>(tile, rows, columns);
}

export function sumSquaresInteger(tile: usize, rows: usize, columns: usize): f64 {
  return sumSquares<i32>(tile, rows, columns);
}

export function addSubsetSums64(
  tile: usize,
  rows: usize,
  columns: usize,
  lowerOnly: bool,
  rowMasks: usize,
  columnMasks: usize,
  draws: usize,
  tables: usize,
  totals: usize,
): void {
  addSubsetSums<f64>(tile, rows, columns, lowerOnly, rowMasks, columnMasks, draws, tables, totals);
}

export function addSubsetSumsInteger(
  tile: usize,
  rows: usize,
  columns: usize,
  lowerOnly: bool,
  rowMasks: usize,
  columnMasks: usize,
  draws: usize,
  tables: usize,
  totals: usize,
): void {
  addSubsetSums<i32>(tile, rows, columns, lowerOnly, rowMasks, columnMasks, draws, tables, totals);
}

export function addItemSums32(
  tile: usize,
  rows: usize,
  columns: usize,
  rowItems: usize,
  columnItems: usize,
  items: usize,
  totals: usize,
): void {
  addItemSums<f32>(tile, rows, columns, rowItems, columnItems, items, totals);
}

export function addItemSums64(
  tile: usize,
  rows: usize,
  columns: usize,
  rowItems: usize,
  columnItems: usize,
  items: usize,
  totals: usize,
): void {
  addItemSums<f64>(tile, rows, columns, rowItems, columnItems, items, totals);
}

export function addItemSumsInteger(
  tile: usize,
  rows: usize,
  columns: usize,
  rowItems: usize,
  columnItems: usize,
  items: usize,
  totals: usize,
): void {
  addItemSums<i32>(tile, rows, columns, rowItems, columnItems, items, totals);
}

export function addRows32(tile: usize, first: usize, end: usize, columns: usize, sums: usize): void {
  addRows<f32>(tile, first, end, columns, sums);
}

export function addRows64(tile: usize, first: usize, end: usize, columns: usize, sums: usize): void {
  addRows<f64>(tile, first, end, columns, sums);
}

export function transformSixteen32(from: usize, fromStep: usize, columns: usize, to: usize, toStep: usize): void {
  transformSixteen<f32>(from, fromStep, columns, to, toStep);
}

export function transformSixteen64(from: usize, fromStep: usize, columns: usize, to: usize, toStep: usize): void {
  transformSixteen<f64>(from, fromStep, columns, to, toStep);
}

export function accumulateRows32(tile: usize, sums: usize, rows: usize, columns: usize, totals: usize): void {
  accumulateRows<f32>(tile, sums, rows, columns, totals);
}

export function accumulateRows64(tile: usize, sums: usize, rows: usize, columns: usize, totals: usize): void {
  accumulateRows<f64>(tile, sums, rows, columns, totals);
}
