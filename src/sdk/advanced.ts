// The rest of "nullbench/plugin": the pieces from which the built-in tests are made.

// Declaring a test. The parts of a declaration, by name.
export type { Detail } from "../contract/define.js";
export type { About, Citation, Example, Guide, Question } from "../contract/description.js";
export type { Profile } from "../contract/advice.js";
export type { OptionSpec, OptionValue } from "../contract/option-spec.js";
export type { Option, OptionFile } from "../contract/options.js";
export type { Publication } from "../contract/description.js";
export type { Effect, Interval } from "../contract/result.js";

// Inputs. The further kinds of data, and the parts of each.
export type {
  Block,
  Group,
  Input,
  InputSize,
  Model,
  NullData,
  Roles,
  RowOrigin,
  RowSpan,
  SideTable,
  Term,
} from "../input/types.js";
export type { SamplesDeclaration, TwoSamplesDeclaration, VariableChoice } from "../input/samples-spec.js";
export type { BlocksDeclaration } from "../input/blocks.js";
export type { Comparisons, Preferences, Rankings } from "../input/preferences/types.js";
export type { Clock, Events, Interactions, NetworkRows, Networks } from "../input/networks/types.js";
export { withPooled } from "../input/regroup.js";

// Designs. Draws in the forms that the fast loops take.
export type { DesignSupport } from "../contract/designs.js";
export { definePermuted } from "../design/arrangements.js";
export { splitsOf } from "../design/splits.js";

// Shared steps. What many tests do, with the same warnings and refusals in each.
export type { DistanceName } from "../geometry/distance-names.js";
export { type ScaledColumns, warnIfFarFromZero } from "../geometry/scale.js";
export { warnIfOrdered } from "./row-order.js";
export { rowOrder, type ShuffledGroups, shuffleWithinGroups } from "../design/shuffle.js";
export { splitGroups } from "../design/split.js";
export { groupPoints, holdOut, holdOutOptions, pairedTestRows, warnIfRowsRecur } from "./hold-out.js";
export { bandwidthOf, type KernelOptions, subsetMedianCost } from "../geometry/kernel.js";
export { mmdEffect } from "./effects.js";
export type { Change, Message, Remedied, Remedy } from "../message.js";
export { joinMessages, type Offer, type Way } from "../remedy.js";
export { warnIfNarrow } from "./narrow-result.js";
export { countedPValue } from "../design/p-value.js";

// Charts. Diagnostics are data. These are their shapes, and some ready-made ones.
export type {
  Axis,
  Band,
  Bars,
  Box,
  ColorScale,
  Field,
  HeatMap,
  Histogram,
  Line,
  Lines,
  Network,
  Point,
  RowTable,
  Rule,
  Scatter,
} from "../contract/diagnostics.js";
export { binned } from "./charts/histograms.js";
export { normalNullChart, normalQuantilePlot } from "./charts/normal.js";
export { type Coordinate, coordinatesOf, groupNameOf, rowMap, rowTable, TABLE_COLUMNS } from "./charts/row-maps.js";
export { typicalRowTables, type Witness, witnessChart } from "./charts/witness.js";
export { thinGroups, thinningNote, thinRows } from "./charts/thinning.js";

// Wording. Numbers, names and lists, as every message spells them.
export { didYouMean, formatCount, formatTime, listed, listedInQuotes } from "../wording.js";

// Chance and threads. Seeded streams, and work whose result is the same on any number of threads.
export type { StreamKey } from "../numerics/random.js";
export { defineDraws, observedAndNull, type Resampled, type ResamplingSettings } from "../numerics/resampling.js";
export { countBits, isInX, type Splits } from "../numerics/pairs/splits.js";
export { swappedPairSplits } from "../design/splits.js";
export { batchStage, shareCount, shareOf, type Task, thisThread, type Threads } from "../numerics/threads.js";

// Distributions. Tails that stay accurate far out, and corrections for several p-values.
export {
  binomialTail,
  chiSquaredCdf,
  criticalValue,
  normalDensity,
  normalQuantile,
} from "../numerics/distributions.js";
export { benjaminiHochberg, bonferroni, hochberg } from "../numerics/multiplicity.js";

// Vectors and matrices. Plain arithmetic, in 64 bits.
export {
  addScaled,
  clamp,
  evenlySpaced,
  extent,
  largestIndices,
  selectInPlace,
  sortOrder,
} from "../numerics/vectors.js";
export { randomRanks } from "../numerics/ranks.js";
export {
  createBuffer,
  fromColumns,
  gatherBlock,
  sliceRows,
  stackRows,
  takeColumns,
  toNested,
  transpose,
} from "../numerics/matrix.js";
export {
  centreColumns,
  columnScales,
  type ColumnScales,
  rowsAreIdentical,
  standardizeColumns,
} from "../numerics/scaling.js";

// Linear algebra. Products, decompositions and least squares.
export { crossProducts, squaredCrossProducts } from "../numerics/cross-products.js";
export { factorInPlace, solveLower, solveUpper } from "../numerics/cholesky.js";
export { solvePositiveDefinite } from "../numerics/solve.js";
export { type Basis, leverages, orthonormalBasis, residualOf } from "../numerics/least-squares.js";
export { type Eigenpairs, leadingEigenpairs, symmetricEigen, symmetricEigenCost } from "../numerics/eigen.js";
export { largestEigenvalue } from "../numerics/largest-eigenvalue.js";

// Kernels and distances. Their values, their matrices and their features.
export {
  EUCLIDEAN_DISTANCE,
  kernelAt,
  kernelBetween,
  kernelDiagonal,
  type ListedDistances,
  measureBetween,
  measureOf,
  type Metric,
  minkowski,
  type RadialKernelName,
} from "../numerics/kernels.js";
export { pairContrast, pairDistance, pairKernel, zeroIfRounding } from "../numerics/pairs/pair-values.js";
export { medianDistance, medianDistanceCost, PairDistances } from "../numerics/pairs/distances.js";
export { kernelProduct, kernelSumsAt } from "../numerics/pairs/kernel-products.js";
export { landmarkSums } from "../numerics/pairs/landmark-sums.js";
export {
  type AnchorSettings,
  centreWithin,
  combineFeatures,
  momentEigenpairs,
  nystromAnchors,
  nystromFeatures,
  partialCholesky,
  pivotedCholesky,
} from "../numerics/features.js";

// Sums over all pairs. The fast loops behind resampling. None holds the matrix of all pairs.
export { splitSums, type SplitSums, splitSumsCost } from "../numerics/pairs/split-sums.js";
export {
  biasedMmd,
  meansOverPairs,
  pairedMmd,
  unbiasedMmd,
  witnessAtRows,
  witnessFunction,
} from "../numerics/pairs/discrepancy.js";
export { kernelMeanGaps, meanGaps } from "../numerics/pairs/split-gaps.js";
export { groupSumsCost } from "../design/group-sums.js";
export {
  type PairedKernel,
  pairedMoments,
  pairedMomentsCost,
  signedPairSums,
} from "../numerics/pairs/paired-moments.js";
export {
  blockMedian,
  blockSums,
  type BlockSums,
  blockSumsCost,
  defineBlockTask,
  FEW_BLOCK_ROWS,
} from "../numerics/pairs/small-blocks.js";
export {
  type CentredKernel,
  centredKernelMatrix,
  centredProducts,
  type CentredProducts,
  centreKernel,
} from "../numerics/pairs/centred-kernel.js";
export { permutedProductsCost, productTolerance } from "../numerics/pairs/permuted-products.js";
export { bootstrapForms, steinSums } from "./independent-draws.js";
export { bootstrapFormsCost } from "../numerics/forms/weighted-forms.js";
export type { ScoredPoints, SteinKernel } from "../numerics/stein/panels.js";
export {
  steinBetween,
  steinColumnShares,
  type SteinSums,
  steinSumsCost,
  steinWitness,
} from "../numerics/stein/discrepancy.js";
export { rankProductSums } from "../numerics/pairs/rank-products.js";

// Graphs and transport. Which rows lie near each other, and what it costs to move them.
export type { Edges, GraphSettings } from "../numerics/graphs/edges.js";
export { nearestNeighbours, nearestNeighboursCost } from "../numerics/graphs/neighbours.js";
export { spanningTrees, spanningTreesCost } from "../numerics/graphs/spanning-trees.js";
export {
  entropicCosts,
  type EntropicCosts,
  entropicSelfTransport,
  entropicTransport,
  entropicTransportCost,
  MOST_SINKHORN_ROUNDS,
} from "../numerics/transport/entropic.js";

// Learning. Networks and deep kernels, with their gradients.
export { Adam } from "../numerics/adam.js";
export { neuronGradients } from "../numerics/neurons.js";
export { logLoss, sigmoid } from "../numerics/learning/logits.js";
export { perColumnUnit, trainingScales, zScores } from "../numerics/learning/z-scores.js";
export {
  applyNetwork,
  networkInputGradient,
  type NeuralNetwork,
  parameterCount,
} from "../numerics/learning/network.js";
export { fitPerceptron, type LearningCurve } from "../numerics/learning/perceptron.js";
export {
  type DeepKernel,
  deepWitness,
  deepWitnessGradients,
  factorBandwidth,
  gaussianTerms,
  mixingOf,
} from "../numerics/learning/deep-kernel.js";
export { criterionFromSums, powerCriterion, withPowerCriterion } from "../numerics/learning/power-criterion.js";
export { type BoxSearch, type CellBounds, type Loss, searchBox } from "../numerics/learning/box-search.js";
export { type FactorPlan, powerCriterionCost, startDeepKernel, trainDeepKernel } from "./kernel-training.js";
