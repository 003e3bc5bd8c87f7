// The tests ME and SCF: Hotelling's statistic on the differences of paired rows' features.
import {
  Adam,
  addScaled,
  centreColumns,
  chiSquaredTail,
  type ColumnScales,
  columnScales,
  type Context,
  counted,
  createMatrix,
  crossProducts,
  dot,
  fTail,
  type Loss,
  type Matrix,
  medianDistance,
  perColumnUnit,
  Refusal,
  remedied,
  rowOf,
  sliceRows,
  solvePositiveDefinite,
  stackRows,
  thisThread,
  trainingScales,
  zScores,
} from "nullbench/plugin";
import { type FeatureMap, featuresOf } from "./features.js";

const RIDGE = 1e-8;
const LEARNING_RATE = 0.02;

export interface FeatureTest extends FeatureMap {
  readonly scales: ColumnScales;
}

/** F = D / (n - 1), and its gradient in the features of Y. That in the features of X is the negative. */
function hotelling(x: Matrix, y: Matrix) {
  const { rows, columns } = x;
  const gaps = { ...x, values: x.values.map((value, at) => value - y.values[at]) };
  const scales = columnScales(gaps);
  const centred = centreColumns(gaps, scales);
  const products = crossProducts(centred, thisThread).values;
  const covariance = createMatrix(
    columns,
    columns,
    (j, k) => products[j * columns + k] / (rows - 1) + (j === k ? RIDGE : 0),
  );
  // No feature exceeds 1, so the ridge outweighs any rounding.
  const solved = solvePositiveDefinite(covariance, scales.means)!;
  const gradient = () => {
    const slopes = createMatrix(rows, columns);
    for (let i = 0; i < rows; i++) {
      const leverage = (rows * dot(solved, rowOf(centred, i))) / (rows - 1);
      addScaled(rowOf(slopes, i), solved, (2 * (leverage - 1)) / (rows - 1));
    }
    return slopes;
  };
  return { value: (rows * dot(solved, scales.means)) / (rows - 1), gradient };
}

/** F on paired z-scores, and its gradients in the locations and in the logarithm of the bandwidth. */
function trainingCriterion(map: FeatureMap, x: Matrix, y: Matrix) {
  const [ofX, ofY] = [x, y].map((rows) => featuresOf(map, rows));
  const { value, gradient } = hotelling(ofX.values, ofY.values);
  const upstream = gradient();
  const [throughX, { inLocations, inLogBandwidth }] = [ofX, ofY].map(({ passBack }) => passBack(upstream));
  addScaled(inLocations.values, throughX.inLocations.values, -1);
  addScaled(inLogBandwidth, throughX.inLogBandwidth, -1);
  return { value, gradients: [inLocations.values, inLogBandwidth] };
}

export function requireRowsForFeatures(locations: number, trainingPairs: number, testPairs: number): void {
  const most = Math.min(Math.floor((testPairs - 2) / 2), 2 * trainingPairs);
  if (locations <= most) return;
  throw new Refusal(
    remedied(
      `With ${counted(trainingPairs, "training row")} and ${counted(testPairs, "test row")} in the smaller group, me and scf cannot use ` +
        `${counted(locations, "location")}.`,
      { options: { locations: most }, or: "fewer" },
      "leave them out of members",
    ),
  );
}

/** `history` has the criterion that each step started from. */
export function trainFeatureTest(
  name: FeatureMap["name"],
  groups: readonly Matrix[],
  { locations: count, steps }: { readonly locations: number; readonly steps: number },
  { random, threads, progress }: Context,
): { test: FeatureTest; history: number[] } {
  const pooled = stackRows(...groups);
  const scales = trainingScales(pooled);
  const median = medianDistance(zScores(pooled, scales), { threads });
  if (median.value === 0 || median.ofPositive) {
    throw new Refusal(
      `Most pairs of training rows are identical, so their median distance is 0 and ${name} has no bandwidth to start from. Choose columns that vary more.`,
    );
  }
  const pairs = Math.min(...groups.map(({ rows }) => rows));
  const scores = groups.map((rows) => zScores(sliceRows(rows, 0, pairs), scales));
  const frequencies = random.fork("frequencies");
  const locations = createMatrix(count, pooled.columns, (j, k) =>
    name === "me" ? rowOf(scores[j % 2], Math.floor(j / 2))[k] : frequencies.normal(),
  );
  const test = { name, scales, locations, logBandwidth: Float64Array.of(Math.log(median.value)) };

  const optimisers = [locations.values, test.logBandwidth].map((part) => new Adam(part, LEARNING_RATE));
  const history = Array.from({ length: steps }, (_, step) => {
    progress(`Training ${name}`, step / steps);
    const { value, gradients } = trainingCriterion(test, scores[0], scores[1]);
    gradients.forEach((gradient, part) => optimisers[part].ascend(gradient));
    return value;
  });
  return { test, history };
}

/** F for `x` and any rows of Y, in the columns' units. */
export function featureCriterion(test: FeatureTest, x: Matrix): Loss {
  const ofX = featuresOf(test, zScores(x, test.scales)).values;
  return (y) => {
    const { values, passBack } = featuresOf(test, zScores(y, test.scales));
    const { value, gradient } = hotelling(ofX, values);
    return { value, gradient: () => perColumnUnit(passBack(gradient()).inRows, test.scales).values };
  };
}

/** The paper's p-value from the χ² limit, and that from Hotelling's F, which allows for the estimated covariance. */
export function featurePValues(test: FeatureTest, x: Matrix, y: Matrix) {
  const [pairs, freedom] = [x.rows, (test.name === "me" ? 1 : 2) * test.locations.rows];
  const { value } = featureCriterion(test, x)(y);
  return {
    pValue: chiSquaredTail((pairs - 1) * value, freedom),
    smallSamplePValue: fTail((value * (pairs - freedom)) / freedom, freedom, pairs - freedom),
  };
}
