// Stein's identity needs a density that fades at its edges, so a bounded law is tested on the whole line: by the
// logarithm if it has one edge, and by the logit if it has two.
import {
  type Context,
  counted,
  createMatrix,
  type Matrix,
  quoted,
  Refusal,
  type Samples,
  sigmoid,
} from "nullbench/plugin";
import type { ModelSettings } from "./options.js";
import { statedVector } from "./parameters.js";

/** Where a law's values lie, in each column. */
export interface Support {
  readonly lower: Float64Array;
  /** Infinite for a law of positive values. */
  readonly upper: Float64Array;
  /** The places on the line that stand for a value on the lower edge, and on the upper one. */
  readonly standIns: readonly Float64Array[];
}

type Edges = Pick<Support, "lower" | "upper">;

const POSITIVE = ["log-normal", "exponential", "gamma"];
const BOUNDED = ["beta", "uniform"];

/** Their density stays above 0 up to the edge, so that rounding puts values there. */
const REACH_THEIR_EDGES = ["exponential", "uniform"];

// What is rounded onto an edge lay within half a step of it, and so a quarter of a step away on average.
const LOG_QUARTER = Math.log(1 / 4);

function edgesOf({ model, ...settings }: ModelSettings, columns: number): Edges | undefined {
  if (POSITIVE.includes(model))
    return { lower: new Float64Array(columns), upper: new Float64Array(columns).fill(Infinity) };
  if (!BOUNDED.includes(model)) return undefined;
  const [lower, upper] = (["lower", "upper"] as const).map((name) => statedVector(name, settings[name], columns));
  const empty = lower.findIndex((edge, k) => !(edge < upper[k]));
  if (empty < 0) return { lower, upper };
  throw new Refusal(`The option lower is ${lower[empty]}, and upper is ${upper[empty]}. Set upper above lower.`);
}

/** A value's place on the line. It is infinite on an edge and beyond it. */
export function placeOnLine({ lower, upper }: Edges, column: number, value: number): number {
  const above = Math.log(Math.max(0, value - lower[column]));
  return upper[column] === Infinity ? above : above - Math.log(Math.max(0, upper[column] - value));
}

export function valueAt({ lower, upper }: Edges, column: number, place: number): number {
  if (upper[column] === Infinity) return lower[column] + Math.exp(place);
  return lower[column] + (upper[column] - lower[column]) * sigmoid(place);
}

const mapCells = ({ rows, columns, values }: Matrix, change: (column: number, value: number) => number) =>
  createMatrix(rows, columns, (i, k) => change(k, values[i * columns + k]));

export function toLine(support: Support | undefined, rows: Matrix): Matrix {
  if (!support) return rows;
  return mapCells(rows, (column, value) => {
    const place = placeOnLine(support, column, value);
    return Number.isFinite(place) ? place : support.standIns[Number(place > 0)][column];
  });
}

export const fromLine = (support: Support | undefined, rows: Matrix): Matrix =>
  support ? mapCells(rows, (column, place) => valueAt(support, column, place)) : rows;

/** The index of the first of the rows' values that is beyond an edge, or on one if those are not `allowed`. */
export function firstOutside({ lower, upper }: Edges, { columns, values }: Matrix, edges?: "allowed"): number {
  return values.findIndex((value, at) => {
    const room = Math.min(value - lower[at % columns], upper[at % columns] - value);
    return edges ? room < 0 : room <= 0;
  });
}

function requireInside(data: Samples, edges: Edges, model: string): void {
  const { columns, values } = data.pooled;
  const isClosed = REACH_THEIR_EDGES.includes(model);
  const at = firstOutside(edges, data.pooled, isClosed ? "allowed" : undefined);
  if (at < 0) return;
  const column = at % columns;
  const [lower, upper] = [edges.lower[column], edges.upper[column]];
  const [span, way] =
    upper === Infinity
      ? [isClosed ? `of ${lower} or more` : `above ${lower}`, "choose another model"]
      : [isClosed ? `from ${lower} to ${upper}` : `strictly between ${lower} and ${upper}`, "set lower and upper"];
  const place = { file: data.files[0], line: data.origin(Math.floor(at / columns)).line };
  throw new Refusal(
    `${place.file}, line ${place.line}: ${quoted(data.columns[column])} is ${values[at]}, but model=${model} has only ` +
      `values ${span}. Correct the row, or ${way}.`,
    place,
  );
}

/** The support of a bounded law. Rows outside it are refused. */
export function supportOf(data: Samples, settings: ModelSettings, warn: Context["warn"]): Support | undefined {
  const { columns, values } = data.pooled;
  const edges = edgesOf(settings, columns);
  if (!edges) return undefined;
  requireInside(data, edges, settings.model);

  const [least, most] = [Infinity, -Infinity].map((start) => new Float64Array(columns).fill(start));
  let onEdges = 0;
  values.forEach((value, at) => {
    const k = at % columns;
    const place = placeOnLine(edges, k, value);
    if (Number.isFinite(place)) [least[k], most[k]] = [Math.min(least[k], place), Math.max(most[k], place)];
    else onEdges++;
  });
  const hollow = least.indexOf(Infinity);
  if (hollow >= 0) {
    throw new Refusal(
      `Every value of ${quoted(data.columns[hollow])} lies on an edge of model=${settings.model}, which is for continuous data. Leave that column out.`,
    );
  }
  if (onEdges > 0) {
    const { line } = data.origin(Math.floor(firstOutside(edges, data.pooled) / columns));
    warn(
      `The law's edge is met exactly by ${counted(onEdges, "value")}, first on line ${line}. Such a value is taken as ` +
        "rounded, and is tested a little inside the edge. Coarse rounding can itself make the test reject.",
    );
  }
  return { ...edges, standIns: [least.map((place) => place + LOG_QUARTER), most.map((place) => place - LOG_QUARTER)] };
}
