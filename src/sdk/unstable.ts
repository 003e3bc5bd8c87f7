// "nullbench/unstable": what only the built-in tests need so far. Any name here may change or go in any release.

// Designs.
export { alignColumns } from "../design/align.js";
export { arranger, itemGrouper } from "../design/arrangements.js";
export { bootstrapOf, bootstrapWeights } from "../design/bootstrap.js";
export { designOfGroups, designOfRows } from "../design/build.js";
export { countOrders } from "../design/combinations.js";
export { dealsOf } from "../design/deals.js";
export { groupLabels, independentRows, isStructured, type StructuredDesign } from "../design/design.js";
export { batchOfDraws } from "../design/draws.js";
export { visitPermutedSums } from "../design/group-sums.js";
export { splitSubjects } from "../design/hold-out.js";
export { smallestPValue } from "../design/p-value.js";
export { requirePermutable, splitForTuning } from "../design/parts.js";
export { productsOf } from "../design/products.js";
export { signFlipsOf, signsOf } from "../design/signs.js";
export { itemsInGroups, kindOf, unitsOf } from "../design/units.js";
export { type HeldPart, splitByDesign } from "./hold-out.js";

// Sums over pairs.
export { formsUnder } from "../numerics/forms/weighted-forms.js";
export { sizesInDraw } from "../numerics/pairs/discrepancy.js";
export { landmarkSumsBytes } from "../numerics/pairs/landmark-sums.js";
export { sizesOfSplit, splitsAmong } from "../numerics/pairs/splits.js";
export { neighbourScoreSums } from "../numerics/neighbour-scores.js";
export { lowRankProductSum } from "../numerics/pairs/rank-products.js";
export { weightedGapSums } from "../numerics/pairs/weighted-gaps.js";
export { type EntropicSolver, withEntropicSolver } from "../numerics/transport/entropic.js";
export { keptBytes } from "../numerics/tiles/kept.js";
export { remembered } from "../numerics/remembered.js";
export { steinSumsUnder, type SteinWeights } from "../numerics/stein/discrepancy.js";

// Changes along the rows.
export { warnOfShortRuns } from "../design/cautions.js";
export { signsOfDependence } from "../design/notice.js";
export { defineReordered, reorderingsOf, rowsInOrder, type Segment } from "../design/segments.js";
export { isSeries, memoryOf, runSizes } from "../design/series.js";
export { type Sequence, sequence as sequenceInput } from "../input/sequence.js";
export { changeScanCost, type Pieces, pieceScanner, type RowScan, scanRows } from "../numerics/pairs/change-scan.js";

// Events.
export { tossEvents as eventsByChance } from "../input/regroup.js";

// Geometry.
export { type Measures, measuresOf } from "../geometry/geometry.js";
export { type PrincipalAxis, principalAxes } from "../numerics/coordinates.js";
export { liesOnALine } from "../numerics/kernels.js";
export { centredOnMean } from "../numerics/pairs/centred-kernel.js";
export {
  COORDINATES_TITLE,
  groupCoordinatesChart,
  isEuclidean,
  type Placed,
  principalCoordinates,
} from "./charts/principal-coordinates.js";
export { coordinatesIn } from "./charts/row-maps.js";

// Formulas.
export { differentiate, type Formula } from "../numerics/formulas/formula.js";
export { FUNCTIONS } from "../numerics/formulas/operations.js";
export { readFormula } from "../numerics/formulas/read.js";

// Pairs of groups.
export { type ComparedPair, describePairs, pairCharts } from "./charts/pairs.js";
export {
  type GroupPair,
  groupPairs,
  pairTestsCost,
  type PermutedTest,
  type Permuting,
  testPairs,
  type TestsPairs,
} from "./group-pairs.js";

// Landmarks.
export {
  dependenceLandmarksCost,
  groupLandmarksCost,
  LANDMARK_DETAILS,
  landmarksOption,
} from "./landmarks/declaration.js";
export { dependenceByLandmarks } from "./landmarks/dependence.js";
export { permuteByLandmarks, typicalSampledRows } from "./landmarks/groups.js";

// Effects and their intervals.
export { comparisonOf } from "../design/comparison.js";
export { studentCriticalValue } from "../numerics/distributions.js";
export { noncentralChiSquared, noncentralF, noncentralInterval } from "../numerics/noncentral.js";
export { lowestOdds } from "../numerics/odds.js";
export { rootOf } from "../numerics/root.js";
export { chosenKernelEffect, squaredMmdInterval } from "./effects.js";
export { differenceOfShares, intervalAround } from "./estimates/means.js";

// Options.
export { stoppable } from "../contract/auto-resamples.js";

// The classical tests.
export { confidenceText, effectText } from "../contract/effect-text.js";
export { membersOf, partitionBy, setsOf, tallyOf } from "../design/partition.js";
export { categories as categoriesInput } from "../input/categories.js";
export type { Categories } from "../input/types.js";
export { logGamma } from "../numerics/distributions.js";
export { addHypergeometric, type Hypergeometric } from "../numerics/hypergeometric.js";
export { inOrder, radixOrder, radixSorted } from "../numerics/radix-sort.js";
export { NameIndex } from "../table/find-column.js";
