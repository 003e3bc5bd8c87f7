// The patterns in which the groups differ, learned without a look at the hidden pairs (§2.5).
import {
  type Context,
  createMatrix,
  dot,
  type Matrix,
  mean,
  type Random,
  range,
  Refusal,
  remedied,
  sum,
  takeColumns,
  takeRows,
  transpose,
} from "nullbench/plugin";
import { endsOf, type Layout } from "./edges.js";
import { leadingSingular, type SingularTriple, strongestDirections, timesVector } from "./subspaces.js";

export type Projection = "impute" | "one-step" | "split" | "random" | "block" | "none";

export type Reporter = Pick<Context, "warn" | "progress">;

export interface Lesson extends Layout {
  readonly difference: Matrix;
  /** 1 for each entry that may not be looked at, mirrored if undirected. */
  readonly hidden: Uint8Array;
  readonly dimension: number;
  readonly centred: boolean;
}

/** U and V, as their columns. */
export interface Patterns {
  readonly senders: readonly Float64Array[];
  readonly receivers: readonly Float64Array[];
  readonly iterations?: number;
}

const MOST_ROUNDS = 100;

const patternsOf = (triples: readonly SingularTriple[]): Patterns => ({
  senders: triples.map(({ left }) => left),
  receivers: triples.map(({ right }) => right),
});

export function withHiddenZeroed({ difference, hidden }: Lesson): Matrix {
  return { ...difference, values: difference.values.map((value, at) => (hidden[at] ? 0 : value)) };
}

function impute(
  { difference, hidden, nodes, selfLoops, dimension, centred }: Lesson,
  { warn, progress }: Reporter,
): Patterns {
  const missing = hidden.map((hide, at) => hide | Number(!selfLoops && at % (nodes + 1) === 0));
  const seen = difference.values.filter((_, at) => !missing[at]);
  const shift = centred && seen.length > 0 ? mean(seen) : 0;
  function fit(filling: Float64Array) {
    const filled = {
      ...difference,
      values: difference.values.map((value, at) => (missing[at] ? filling[at] : value - shift)),
    };
    const triples = leadingSingular(filled, dimension);
    const values = new Float64Array(filling.length);
    for (const { value, left, right } of triples) {
      for (let i = 0; i < nodes; i++)
        for (let j = 0; j < nodes; j++) values[i * nodes + j] += value * left[i] * right[j];
    }
    return { triples, values };
  }
  let current = fit(new Float64Array(missing.length));
  for (let iterations = 1; ; iterations++) {
    progress("Learning the patterns", iterations / MOST_ROUNDS);
    const previous = current.values;
    current = fit(previous);
    const change = current.values.map((value, at) => value - previous[at]);
    const settled = dot(change, change) <= 1e-5 * dot(previous, previous);
    if (!settled && iterations === MOST_ROUNDS)
      warn(
        `The patterns had not settled after ${MOST_ROUNDS} rounds. That can cost power, not the level; try a lower dimension.`,
      );
    if (settled || iterations === MOST_ROUNDS) return { ...patternsOf(current.triples), iterations };
  }
}

function oneStep({ difference, hidden, nodes, dimension, centred }: Lesson): Patterns {
  const freeRows = range(nodes).filter((i) => range(nodes).every((j) => !hidden[i * nodes + j]));
  const freeColumns = range(nodes).filter((j) => range(nodes).every((i) => !hidden[i * nodes + j]));
  if (Math.min(freeRows.length, freeColumns.length) <= dimension) {
    throw new Refusal(
      remedied(
        `projection=one-step needs more than ${dimension} nodes outside the tested and masked pairs.`,
        "lower dimension",
        {
          words: "set projection=impute or split",
          offers: [{ options: { projection: "impute" } }, { options: { projection: "split" } }],
        },
      ),
    );
  }
  const parts = [
    takeColumns(difference, freeColumns),
    takeRows(difference, freeRows),
    takeRows(takeColumns(difference, freeColumns), freeRows),
  ];
  const shift = centred
    ? sum(parts.map(({ values }) => sum(values))) / sum(parts.map(({ values }) => values.length))
    : 0;
  const [columns, rows, core] = parts.map((part) => ({ ...part, values: part.values.map((value) => value - shift) }));
  const triples = leadingSingular(core, dimension);
  return {
    senders: strongestDirections(triples.map(({ right }) => timesVector(columns, right))),
    receivers: strongestDirections(triples.map(({ left }) => timesVector(transpose(rows), left))),
  };
}

export function learnPatterns(
  projection: Exclude<Projection, "none">,
  lesson: Lesson,
  random: Random,
  reporter: Reporter,
): Patterns {
  const { nodes, dimension, directed } = lesson;
  const drawn = () =>
    strongestDirections(Array.from({ length: dimension }, () => createMatrix(nodes, 1, () => random.normal()).values));
  const constant = [new Float64Array(nodes).fill(1 / Math.sqrt(nodes))];
  const patterns = {
    impute: () => impute(lesson, reporter),
    "one-step": () => oneStep(lesson),
    split: () => patternsOf(leadingSingular(lesson.difference, dimension)),
    random: () => ({ senders: drawn(), receivers: drawn() }),
    block: () => ({ senders: constant, receivers: constant }),
  }[projection]();
  return directed ? patterns : { ...patterns, receivers: patterns.senders };
}

/** The columns of Z: each pattern of senders times each of receivers, on the pairs. */
export function onPairs({ senders, receivers }: Patterns, pairs: readonly number[], layout: Layout): Float64Array[] {
  const ends = pairs.map((pair) => endsOf(layout, pair));
  return senders.flatMap((u) =>
    receivers.map((v) =>
      Float64Array.from(ends, ([i, j]) => (layout.directed ? u[i] * v[j] : (u[i] * v[j] + u[j] * v[i]) / 2)),
    ),
  );
}

/** Z for pairs that all share one node (§2.5.1), of which nothing can be learned; undefined for any other set. */
export function onOneNodesPairs(
  lesson: Lesson,
  pairs: readonly number[],
): { columns: Float64Array[]; patterns: Patterns } | undefined {
  const { nodes, directed, dimension } = lesson;
  const ends = pairs.map((pair) => endsOf(lesson, pair));
  const side = [0, 1].find((at) =>
    ends.every((pair) => (directed ? pair[at] === ends[0][at] : pair.includes(ends[0][at]))),
  );
  if (side === undefined) return undefined;
  const node = ends[0][side];
  const { values } = withHiddenZeroed(lesson);
  const isOwn = (i: number, j: number) => (directed ? [i, j][side] === node : i === node || j === node);
  const patterns = patternsOf(
    leadingSingular(
      createMatrix(nodes, nodes, (i, j) => (isOwn(i, j) ? 0 : values[i * nodes + j])),
      dimension,
    ),
  );
  const others = ends.map(([i, j]) => (i === node ? j : i));
  return {
    patterns,
    columns: (side === 0 ? patterns.receivers : patterns.senders).map((vector) =>
      Float64Array.from(others, (other) => vector[other]),
    ),
  };
}

/** N: an orthonormal basis of what the correction ignores on the pairs (A.2). */
export function ignoredOn(
  pairs: readonly number[],
  layout: Layout,
  correction: "none" | "density" | "degree",
): Float64Array[] {
  if (correction !== "degree")
    return correction === "none" ? [] : [new Float64Array(pairs.length).fill(1 / Math.sqrt(pairs.length))];
  const ends = pairs.map((pair) => endsOf(layout, pair));
  const indicators = (layout.directed ? [[0], [1]] : [[0, 1]]).flatMap((sides) => {
    const nodes = new Set(ends.flatMap((pair) => sides.map((side) => pair[side])));
    return [...nodes].map((node) =>
      Float64Array.from(ends, (pair) => Number(sides.some((side) => pair[side] === node))),
    );
  });
  return strongestDirections(indicators);
}
