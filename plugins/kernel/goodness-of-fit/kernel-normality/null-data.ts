// Normal rows like the user's, for a calibration.
import {
  centreColumns,
  columnScales,
  type Context,
  createMatrix,
  crossProducts,
  type Matrix,
  type NullData,
  type Random,
  Refusal,
  type Samples,
  sliceRows,
  transpose,
  withPooled,
} from "nullbench/plugin";
import { products, type Spectrum, spectrumOf } from "./axes.js";
import { readStated } from "./cautions.js";
import { type Settings, withCovariance } from "./options.js";

/** A row for each direction, as long as its standard deviation. */
function factorOf({ values, directions }: Spectrum, scale = 1): Matrix {
  const side = values.length;
  return createMatrix(side, side, (a, k) => {
    const entry = directions instanceof Int32Array ? Number(directions[a] === k) : directions.values[a * side + k];
    return entry * Math.sqrt(scale * Math.max(0, values[a]));
  });
}

function fittedFactor(points: Matrix, { threads, progress }: Context): Matrix {
  const centred = centreColumns(points);
  const scale = 1 / (points.rows - 1);
  if (points.rows > points.columns) return factorOf(spectrumOf(crossProducts(centred, threads), progress), scale);
  // With many columns, the rows' inner products are the smaller matrix, and lead to the same directions.
  const { values, directions } = spectrumOf(products(centred, centred), progress);
  return products(factorOf({ values: values.map(() => 1), directions }, scale), transpose(centred));
}

export function normalRows(data: Samples, given: Settings, context: Context): NullData<Samples> {
  const settings = withCovariance(given, data.pooled.columns);
  const { rank, embedding } = settings;
  if (embedding !== "none") throw new Refusal("Embedded rows are never exactly normal. Leave out embedding.");
  if (rank === "select") throw new Refusal("rank=select tests one rank after another. Set rank to one of them.");
  const { rows, columns } = data.pooled;
  const { mean = columnScales(data.pooled).means, covariance } = readStated(settings, columns, context);
  const method = "the rows were drawn afresh from the normal law";
  if (covariance?.directions instanceof Int32Array) {
    const { values, directions } = covariance;
    const draw = (random: Random) => {
      const drawn = createMatrix(rows, columns);
      for (let at = 0; at < drawn.values.length; at += columns)
        directions.forEach(
          (k, a) => (drawn.values[at + k] = mean[k] + Math.sqrt(Math.max(0, values[a])) * random.normal()),
        );
      return withPooled(data, drawn);
    };
    return { method, draw };
  }
  const whole = covariance ? factorOf(covariance) : fittedFactor(data.pooled, context);
  const loadings = transpose(rank === "full" ? whole : sliceRows(whole, 0, Math.min(rank, whole.rows)));
  return {
    method,
    draw(random) {
      const scores = createMatrix(rows, loadings.columns, () => random.normal());
      const { values } = products(scores, loadings);
      return withPooled(
        data,
        createMatrix(rows, columns, (i, k) => mean[k] + values[i * columns + k]),
      );
    },
  };
}
