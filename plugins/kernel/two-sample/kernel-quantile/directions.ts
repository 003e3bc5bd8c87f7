// A direction is a function of a row, u(t) = Σ_j λ_j k(z_j, t), scaled to a norm of 1 in the kernel's space.
import {
  columnOf,
  createMatrix,
  dot,
  type Kernel,
  kernelMatrix,
  type Matrix,
  quantile,
  quoted,
  type Random,
  Refusal,
  remedied,
  rowOf,
  type ScaledColumns,
  type SideTable,
  takeRows,
} from "nullbench/plugin";

export interface Directions {
  readonly landmarks: Matrix;
  /** For each direction, the landmarks' coefficients. */
  readonly coefficients: readonly Float64Array[];
  /** Which rows the landmarks are, if they are rows. */
  readonly rows?: Int32Array;
}

/** The coefficients over their function's norm; undefined if that is 0, or so small that it is mostly rounding. */
function normalized(gram: Matrix, coefficients: Float64Array): Float64Array | undefined {
  let [square, uncancelled] = [0, 0];
  coefficients.forEach((coefficient, j) => {
    square += coefficient * dot(rowOf(gram, j), coefficients);
    uncancelled += coefficient ** 2 * gram.values[j * gram.columns + j];
  });
  if (!Number.isFinite(square))
    throw new Refusal(
      remedied("The kernel's values are too large to compute with.", { options: { standardize: true } }),
    );
  return square > 1e-14 * uncancelled ? coefficients.map((coefficient) => coefficient / Math.sqrt(square)) : undefined;
}

const MOST_ATTEMPTS = 2000;

/**
 * The same `random` always gives the same λ. Where a norm is 0 all is drawn again, as the landmarks may be at fault.
 * `gramOf` gives the kernel matrix of what was picked.
 */
export function drawDirections<Picked>(
  count: number,
  random: Random,
  pickLandmarks: (random: Random) => Picked,
  gramOf: (picked: Picked) => Matrix,
): Picked & Pick<Directions, "coefficients"> {
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const stream = random.fork(attempt);
    const picked = pickLandmarks(stream.fork("landmarks"));
    const gram = gramOf(picked);
    const drawn = Array.from({ length: count }, () => new Float64Array(gram.rows).map(() => stream.normal()));
    const coefficients = drawn.map((lambda) => normalized(gram, lambda));
    if (coefficients.every((lambda) => lambda !== undefined)) return { ...picked, coefficients };
  }
  throw new Refusal(
    remedied(
      "The landmarks keep falling on 0, where the linear kernel gives no direction.",
      { words: "set more landmarks with reference=pooled", offers: [{ options: { reference: "pooled" } }] },
      "choose another kernel",
    ),
  );
}

/** Landmarks at random places in the list of rows. */
export function pooledLandmarks(points: Matrix, count: number) {
  return (random: Random) => {
    const rows = random.sample(points.rows, count);
    return { landmarks: takeRows(points, rows), rows };
  };
}

// The interquartile range of a standard normal.
const NORMAL_QUARTILE_RANGE = 1.349;

/** Landmarks from a cloud about the columns' medians. */
export function cloudLandmarks(points: Matrix, count: number, shape: "gaussian" | "uniform") {
  const columns = Array.from({ length: points.columns }, (_, column) => {
    const values = columnOf(points, column);
    return { centre: quantile(values, 0.5), width: quantile(values, 0.75) - quantile(values, 0.25) };
  });
  return (random: Random) => {
    const draw = () => (shape === "gaussian" ? random.normal() / NORMAL_QUARTILE_RANGE : 2 * random.uniform() - 1);
    return { landmarks: createMatrix(count, points.columns, (_, k) => columns[k].centre + columns[k].width * draw()) };
  };
}

export function directionsFromTable(
  table: SideTable,
  variables: readonly string[],
  kernel: Kernel,
  { rescale }: ScaledColumns,
): Directions {
  const count = table.columnNames.filter((name) => /^c[1-9]\d*$/i.test(name)).length;
  const names = Array.from({ length: Math.max(1, count) }, (_, index) => `c${index + 1}`);
  const clash = variables.find((name) => /^c[1-9]\d*$/i.test(name));
  if (clash) throw new Refusal(`The variable ${quoted(clash)} is named like a direction of ${table.name}. Rename it.`);
  const missing = names.find((name) => !table.has(name));
  if (missing) {
    throw new Refusal(
      `${table.name} has no column ${quoted(missing)}. Give each direction's coefficients in columns c1, c2 and so on, without gaps.`,
    );
  }
  const landmarks = rescale(table.points);
  const gram = kernelMatrix(kernel, landmarks);
  const coefficients = names.map((name) => {
    const lambda = normalized(gram, table.numbers(name));
    if (lambda) return lambda;
    throw new Refusal(
      `Direction ${quoted(name)} of ${table.name} has a norm of 0. Change its coefficients, or remove it.`,
    );
  });
  return { landmarks, coefficients };
}
