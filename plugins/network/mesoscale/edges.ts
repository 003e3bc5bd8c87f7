// From the rows of the file to each network's values, and the pairs that are tested or hidden.
import {
  type Context,
  counted,
  createBuffer,
  createMatrix,
  formatNumber,
  joinMessages,
  type Matrix,
  type NetworkRows,
  type Networks,
  quoted,
  Refusal,
  remedied,
  warnWithRemedy,
} from "nullbench/plugin";

export type EdgeKind = "gaussian" | "binary" | "count";

export interface Layout {
  readonly nodes: number;
  readonly directed: boolean;
  readonly selfLoops: boolean;
}

/** A pair (i, j) is the number i·n + j. An undirected one has i ≤ j. */
export const pairOf = ({ nodes, directed }: Layout, i: number, j: number): number =>
  directed || i <= j ? i * nodes + j : j * nodes + i;
export const endsOf = ({ nodes }: Layout, pair: number): [number, number] => [Math.floor(pair / nodes), pair % nodes];

export interface TestedSet {
  readonly name: string;
  readonly pairs: readonly number[];
}

export function resolveEdgeKind(input: Networks, chosen: EdgeKind | "auto"): EdgeKind {
  const firstUnfit = (fits: (value: number) => boolean) => input.weights.findIndex((value) => !fits(value));
  const notBinary = firstUnfit((value) => value === 0 || value === 1);
  if (chosen === "auto") return notBinary < 0 ? "binary" : "gaussian";
  const unfit = {
    gaussian: -1,
    binary: notBinary,
    count: firstUnfit((value) => Number.isInteger(value) && value >= 0),
  }[chosen];
  if (unfit < 0) return chosen;
  const wanted = chosen === "binary" ? "0 or 1" : "a whole number from 0 up";
  throw input.refuseRow(
    unfit,
    remedied(`the weight ${formatNumber(input.weights[unfit])} is not ${wanted}, as edges=${chosen} needs.`, {
      options: { edges: "gaussian" },
    }),
  );
}

export function resolveSets(
  input: Networks,
  layout: Layout,
  rows: readonly string[],
  cols: readonly string[],
): TestedSet[] {
  const { pairs: table } = input.tables;
  if (table ? rows.length + cols.length > 0 : rows.length === 0) {
    throw new Refusal(
      "Say which part to test, chosen before you looked at it: either nodes in the option rows (and cols), or pairs with --table pairs=FILE.",
    );
  }
  const named = new Map<string, Set<number>>();
  const owners = new Map<number, string>();
  function add(name: string, i: number, j: number): void {
    const [pair, own] = [pairOf(layout, i, j), named.get(name) ?? new Set<number>()];
    named.set(name, own);
    if (i === j && !layout.selfLoops) return;
    const owner = owners.get(pair) ?? name;
    if (owner !== name)
      throw new Refusal(
        `The pair ${quoted(input.nodes[i])}, ${quoted(input.nodes[j])} is in both sets ${quoted(owner)} and ${quoted(name)}. Keep it in one.`,
      );
    owners.set(pair, name);
    own.add(pair);
  }
  table?.from.forEach((i, row) => add(table.sets?.[row] ?? "", i, table.to[row]));
  const columnNodes = (cols.length > 0 ? cols : rows).map((name) =>
    input.findNode(name, cols.length > 0 ? "cols" : "rows"),
  );
  for (const name of rows) for (const j of columnNodes) add("", input.findNode(name, "rows"), j);

  const masked = new Set(maskedPairs(input, layout));
  return [...named].map(([name, pairs]) => {
    const kept = [...pairs].filter((pair) => !masked.has(pair)).sort((a, b) => a - b);
    if (kept.length > 0) return { name, pairs: kept };
    throw new Refusal(
      remedied(
        `The ${name ? `set ${quoted(name)}` : "chosen part"} holds no pair to test.`,
        "name two or more nodes",
        "unmask some pairs",
        { options: { selfLoops: true } },
      ),
    );
  });
}

export function maskedPairs({ tables: { masked } }: Networks, layout: Layout): number[] {
  return masked ? Array.from(masked.from, (i, row) => pairOf(layout, i, masked.to[row])) : [];
}

function refuseAsymmetry(input: Networks, row: number, mirrored: number): Refusal {
  const { nodes, from, to, weights } = input;
  return input.refuseRow(
    row,
    joinMessages(
      remedied(
        `the matrix is not symmetric: from ${quoted(nodes[from[row]])} to ${quoted(nodes[to[row]])} it has ${weights[row]}, and back ${mirrored}.`,
        { options: { directed: true }, note: "if edges have a direction" },
      ),
      "If only one triangle was filled in, mirror it or leave the other blank.",
    ),
  );
}

function isSymmetric({ nodes }: Layout, values: Float64Array): boolean {
  return values.every((value, pair) => value === values[(pair % nodes) * nodes + Math.floor(pair / nodes)]);
}

/** Makes the function that gives one network's value for every pair. The next call overwrites it. */
function networkReader(
  input: Networks,
  layout: Layout,
  { warn }: Pick<Context, "warn">,
): (network: NetworkRows) => Float64Array {
  const loops = input.from.filter((i, row) => i === input.to[row]).length;
  if (loops > 0 && !layout.selfLoops)
    warnWithRemedy(warn, `Left out ${counted(loops, "row")} from a node to itself. To use them,`, {
      options: { selfLoops: true },
    });
  const [values, listedAt] = [new Float64Array(layout.nodes ** 2), new Int32Array(layout.nodes ** 2)];
  return ({ name, rows }) => {
    values.fill(0);
    listedAt.fill(-1);
    for (const row of rows) {
      if (input.from[row] === input.to[row] && !layout.selfLoops) continue;
      const pair = pairOf(layout, input.from[row], input.to[row]);
      if (listedAt[pair] >= 0 && values[pair] !== input.weights[row]) {
        if (input.asMatrices && !layout.directed) throw refuseAsymmetry(input, row, values[pair]);
        const other = layout.directed ? [] : [{ options: { directed: true } }];
        throw input.refuseRow(
          row,
          remedied(
            `this edge of ${quoted(name)} has another value on line ${input.origin(listedAt[pair]).line}.`,
            "keep one of them",
            ...other,
          ),
        );
      }
      listedAt[pair] = row;
      values[pair] = input.weights[row];
    }
    return values;
  };
}

/** One network as plain data: the pairs whose value is not 0, and its values on each tested set. */
export interface Network {
  readonly name: string;
  readonly pairs: Int32Array;
  readonly values: Float64Array;
  readonly onSets: readonly Float64Array[];
}

/** Each group's networks. */
export function readNetworks(
  input: Networks,
  layout: Layout,
  sets: readonly TestedSet[],
  context: Pick<Context, "warn">,
): Network[][] {
  const read = networkReader(input, layout, context);
  const rows = input.weights.length;
  const [pairs, values] = [new Int32Array(createBuffer(4 * rows)), new Float64Array(createBuffer(8 * rows))];
  let next = 0;
  let mirrored = layout.directed;
  const compact = (network: NetworkRows): Network => {
    const [all, start] = [read(network), next];
    mirrored &&= isSymmetric(layout, all);
    for (let pair = 0; pair < all.length; pair++) {
      if (all[pair] === 0) continue;
      pairs[next] = pair;
      values[next++] = all[pair];
    }
    const onSets = sets.map((set) => Float64Array.from(set.pairs, (pair) => all[pair]));
    return { name: network.name, pairs: pairs.subarray(start, next), values: values.subarray(start, next), onSets };
  };
  const groups = input.groups.map(({ networks }) => networks.map(compact));
  if (mirrored) {
    warnWithRemedy(
      context.warn,
      "Every edge is listed from both sides with the same value. With directed=true each counts twice, and the p-value can be far too small.",
      { options: { directed: false } },
    );
  }
  return groups;
}

/** Δ: the difference between the groups' mean networks, on the scale of the edges' link function. */
export function differenceMatrix(groups: readonly (readonly Network[])[], layout: Layout, edges: EdgeKind): Matrix {
  const [first, second] = groups.map((networks) => {
    const totals = new Float64Array(layout.nodes ** 2);
    for (const { pairs, values } of networks) for (let at = 0; at < pairs.length; at++) totals[pairs[at]] += values[at];
    const m = networks.length;
    return totals.map((total) =>
      edges === "gaussian"
        ? total / m
        : Math.log(edges === "binary" ? (total + 1) / (m + 1 - total) : (total + 0.5) / m),
    );
  });
  return createMatrix(layout.nodes, layout.nodes, (i, j) =>
    i === j && !layout.selfLoops ? 0 : first[pairOf(layout, i, j)] - second[pairOf(layout, i, j)],
  );
}
