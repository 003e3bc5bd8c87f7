// The conditional test with whole matrices, and gradients by finite differences.
import { inverse, Matrix, pseudoInverse } from "ml-matrix";
import { chiSquaredTail, criticalValue } from "nullbench/plugin";
import { rowsOf } from "../../kit/data.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const overPairs = (rows, of) => rows.flatMap((a, i) => rows.slice(0, i).map((b) => of(a, b))).sort((a, b) => a - b);
const squares = (a, b, weights) => sum(a.map((value, k) => ((weights?.[k] ?? 1) * (value - b[k])) ** 2));
const lengths = (a, b, weights) => sum(a.map((value, k) => (weights?.[k] ?? 1) * Math.abs(value - b[k])));

function residuals(block, given, { intercept = true, regressor, ridge }) {
  const [n, design] = [block.length, new Matrix(given.map((row) => (intercept ? [1, ...row] : row)))];
  const linear = Matrix.sub(block, design.mmul(pseudoInverse(design)).mmul(block));
  if (regressor === "linear") return linear.to2DArray();
  const points = new Matrix(given).center("column").scale("column").to2DArray();
  const distances = overPairs(points, squares).map(Math.sqrt);
  const width = (distances[(distances.length - 1) >> 1] + distances[distances.length >> 1]) / 2;
  const gram = new Matrix(rowsOf(n, n, (i, j) => Math.exp(-squares(points[i], points[j]) / (2 * width ** 2))));
  return Matrix.sub(
    linear,
    gram
      .mmul(
        inverse(
          Matrix.eye(n)
            .mul(n * ridge)
            .add(gram),
        ),
      )
      .mmul(linear),
  ).to2DArray();
}

/** How many parameters a block's kernel has, and the kernel that they make. All start at 0. */
function familyOf(rows, { learn, kernel = "gaussian" }) {
  const lowerMedian = (of) =>
    ((apart) => apart[(apart.length - 1) >> 1])(overPairs(rows, of).filter((gap) => gap > 1e-12));
  const [gaussianWidth, laplaceWidth] = [Math.sqrt(lowerMedian(squares) / 2), lowerMedian(lengths)];
  const part = (name, factor, weights) => (a, b) =>
    Math.exp(
      name === "gaussian"
        ? -squares(a, b, weights) / (2 * (factor * gaussianWidth) ** 2)
        : -lengths(a, b, weights) / (factor * laplaceWidth),
    );
  const mix = (logits, parts) => (a, b) =>
    sum(parts.map((each, t) => Math.exp(logits[t]) * each(a, b))) / sum(logits.map(Math.exp));
  return {
    none: [0, () => part(kernel, 1)],
    width: [1, ([width]) => part(kernel, Math.exp(width))],
    weights: [
      1 + rows[0].length,
      ([width, ...logits]) =>
        part(
          kernel,
          Math.exp(width) / 2,
          logits.map((logit) => 1 / (1 + Math.exp(-logit))),
        ),
    ],
    mixture: [
      4,
      ([first, second, ...logits]) =>
        mix(logits, [part("gaussian", Math.exp(first)), part("laplace", Math.exp(second))]),
    ],
    select: [
      11,
      (logits) =>
        mix(
          logits,
          logits.map((_, t) => part(kernel, 2 ** (t - 5))),
        ),
    ],
  }[learn];
}

function quantities(blocks, kernels) {
  const m = blocks[0].length;
  const grams = blocks.map((rows, at) => new Matrix(rowsOf(m, m, (i, j) => kernels[at](rows[i], rows[j]))));
  const centring = Matrix.eye(m).sub(1 / m);
  const products = Matrix.mul(...grams.map((gram) => centring.mmul(gram).mmul(centring)));
  const byRow = products.mean("row");
  const [statistic, gaps] = [sum(byRow), grams.map((gram) => 1 - (gram.sum() - m) / (m * (m - 1)))];
  const offDiagonal = products.norm() ** 2 - sum(products.diag().map((value) => value ** 2));
  const scale = (offDiagonal * 2 * (m - 4) * (m - 5)) / ((m - 1) ** 2 * (m - 2) * (m - 3)) / (gaps[0] * gaps[1]);
  const tail = (value) => chiSquaredTail((2 * value) / scale, (2 * gaps[0] * gaps[1]) / scale);
  const spread = Math.sqrt((4 / m) * sum(byRow.map((part) => (part - statistic / m) ** 2)) + 1e-10);
  return { statistic, pValue: tail(statistic), objective: (statistic - criticalValue(tail, 0.05)) / spread };
}

/** Trains on the first half of the rows. */
export function plainConditional([x, y, z], options) {
  const { learn, steps, learningRate = 0.05 } = options;
  const blocks = [x, y].map((block) => residuals(block, z, options));
  const half = learn === "none" ? undefined : x.length >> 1;
  const training = blocks.map((rows) => rows.slice(0, half));
  const [[countX, kernelX], [countY, kernelY]] = training.map((rows) => familyOf(rows, options));
  const kernelsAt = (point) => [kernelX(point.slice(0, countX)), kernelY(point.slice(countX))];
  const objectiveAt = (point) => quantities(training, kernelsAt(point)).objective;
  let [point, first, second] = rowsOf(3, countX + countY, () => 0);
  const objective = [];
  for (let t = 1; learn !== "none" && t <= steps; t++) {
    objective.push(objectiveAt(point));
    const slopes = point.map(
      (value, k) => (objectiveAt(point.with(k, value + 1e-4)) - objectiveAt(point.with(k, value - 1e-4))) / 2e-4,
    );
    first = first.map((old, k) => 0.9 * old + 0.1 * slopes[k]);
    second = second.map((old, k) => 0.999 * old + 0.001 * slopes[k] ** 2);
    point = point.map(
      (value, k) =>
        value + (learningRate * first[k]) / (1 - 0.9 ** t) / (Math.sqrt(second[k] / (1 - 0.999 ** t)) + 1e-8),
    );
  }
  const { statistic, pValue } = quantities(
    blocks.map((rows) => rows.slice(half)),
    kernelsAt(point),
  );
  return { statistic, pValue, details: { objective } };
}
