// The symmetric eigenproblem in two steps: reflections to a tridiagonal matrix, then implicit QL rotations. Vectors are
// kept as rows, so that every inner loop runs along memory.
import type { Matrix } from "./matrix.js";
import { type Machine, withMachine } from "./tiles/machine.js";
import { extent } from "./vectors.js";

/** A square matrix in the machine's memory. */
interface Workspace {
  readonly machine: Machine;
  readonly size: number;
  readonly entries: Float64Array;
  readonly addressOf: (row: number, column: number) => number;
  readonly progress: (fraction: number) => void;
}

interface Tridiagonal {
  readonly diagonal: Float64Array;
  /** Entry i joins the rows i and i + 1. */
  readonly beside: Float64Array;
}

// In a matrix scaled to entries of at most 1, this is far below rounding, and its square is still a normal number.
const NEGLIGIBLE = 1e-100;

/** Reads the upper triangle. Leaves in each row, right of the diagonal, the v of its reflection I - vvᵀ. */
function reduce({ machine, size, entries, addressOf, progress }: Workspace): Tridiagonal {
  const { dotVectors, addScaledVector } = machine.loops;
  const [diagonal, beside] = [new Float64Array(size), new Float64Array(size)];
  const image = machine.floats(size);
  const imageAt = (index: number) => image.byteOffset + 8 * index;
  for (let k = 0; k < size; k++) {
    progress(0.25 * (1 - (1 - k / size) ** 3));
    diagonal[k] = entries[k * size + k];
    const v = entries.subarray(k * size, (k + 1) * size);
    const [start, rest] = [addressOf(k, k + 1), size - k - 1];
    const length = Math.sqrt(dotVectors(start, start, rest));
    if (length < NEGLIGIBLE) {
      v.fill(0, k + 1);
      continue;
    }
    beside[k] = v[k + 1] > 0 ? -length : length;
    v[k + 1] -= beside[k];
    const norm = Math.sqrt(length * Math.abs(v[k + 1]));
    for (let i = k + 1; i < size; i++) v[i] /= norm;

    image.fill(0);
    for (let i = k + 1; i < size; i++) {
      image[i] += dotVectors(addressOf(i, i), addressOf(k, i), size - i);
      addScaledVector(imageAt(i + 1), addressOf(i, i + 1), v[i], size - i - 1);
    }
    addScaledVector(imageAt(k + 1), start, -dotVectors(imageAt(k + 1), start, rest) / 2, rest);
    for (let i = k + 1; i < size; i++) {
      addScaledVector(addressOf(i, i), imageAt(i), -v[i], size - i);
      addScaledVector(addressOf(i, i), addressOf(k, i), -image[i], size - i);
    }
  }
  return { diagonal, beside };
}

/** Replaces the reflections by their product, whose rows are the basis in which the matrix is tridiagonal. */
function multiplyReflections({ machine, size, entries, addressOf, progress }: Workspace): void {
  const { dotVectors, addScaledVector } = machine.loops;
  for (let k = size - 1; k >= 0; k--) {
    progress(0.25 + 0.2 * (1 - k / size) ** 3);
    const [v, rest] = [addressOf(k, k + 1), size - k - 1];
    for (let i = k + 1; i < size; i++)
      addScaledVector(addressOf(i, k + 1), v, -dotVectors(addressOf(i, k + 1), v, rest), rest);
    entries.fill(0, k * size, (k + 1) * size)[k * size + k] = 1;
  }
}

/** One QL step on the rows from `first` to `last`, with Wilkinson's shift. */
function sweep(
  { machine, size, addressOf }: Workspace,
  { diagonal, beside }: Tridiagonal,
  first: number,
  last: number,
) {
  const slope = (diagonal[first + 1] - diagonal[first]) / (2 * beside[first]);
  const shift = diagonal[first] - beside[first] / (slope + (slope < 0 ? -1 : 1) * Math.sqrt(slope * slope + 1));
  let pivot = diagonal[last] - shift;
  let [sine, cosine, moved] = [1, 1, 0];
  for (let i = last - 1; i >= first; i--) {
    const bulge = sine * beside[i];
    const link = cosine * beside[i];
    const radius = Math.sqrt(bulge * bulge + pivot * pivot);
    beside[i + 1] = i + 1 === last ? 0 : radius;
    if (radius < NEGLIGIBLE) {
      diagonal[i + 1] -= moved;
      return;
    }
    sine = bulge / radius;
    cosine = pivot / radius;
    const lower = diagonal[i + 1] - moved;
    const mixed = (diagonal[i] - lower) * sine + 2 * cosine * link;
    moved = sine * mixed;
    diagonal[i + 1] = lower + moved;
    pivot = cosine * mixed - link;
    machine.loops.rotateVectors(addressOf(i, 0), addressOf(i + 1, 0), cosine, sine, size);
  }
  diagonal[first] -= moved;
  beside[first] = pivot;
}

// Two or three are usual.
const MOST_SWEEPS = 200;

function diagonalize(workspace: Workspace, tridiagonal: Tridiagonal): void {
  const { size, progress } = workspace;
  const { beside } = tridiagonal;
  for (let first = 0; first < size; first++) {
    progress(1 - 0.55 * (1 - first / size) ** 2);
    for (let sweeps = 0; Math.abs(beside[first]) > Number.EPSILON; sweeps++) {
      if (sweeps === MOST_SWEEPS) throw new Error("The eigenvalues did not converge.");
      let last = first + 1;
      while (Math.abs(beside[last]) > Number.EPSILON) last++;
      sweep(workspace, tridiagonal, first, last);
    }
  }
}

/** All eigenpairs of a symmetric matrix of finite entries, in no order. */
export function unorderedEigenpairs({ rows: size, values }: Matrix, progress: (fraction: number) => void) {
  const unit = Math.max(0, ...extent(values).map(Math.abs)) || 1;
  return withMachine((machine) => {
    const entries = machine.floats(size * size);
    for (let at = 0; at < entries.length; at++) entries[at] = values[at] / unit;
    const { byteOffset } = entries;
    const addressOf = (row: number, column: number) => byteOffset + 8 * (row * size + column);
    const workspace = { machine, size, entries, addressOf, progress };
    const tridiagonal = reduce(workspace);
    multiplyReflections(workspace);
    diagonalize(workspace, tridiagonal);
    return Array.from(tridiagonal.diagonal, (value, row) => ({
      value: unit * value,
      vector: entries.slice(row * size, (row + 1) * size),
    }));
  });
}
