// From the input and the options to what is tested, and what may be learned from.
import { type Context, counted, type Networks, Refusal, type StreamKey } from "nullbench/plugin";
import type { Settings } from "./about.js";
import {
  type EdgeKind,
  endsOf,
  type Layout,
  maskedPairs,
  resolveEdgeKind,
  resolveSets,
  type TestedSet,
} from "./edges.js";
import { ignoredOn } from "./learn.js";

/** All that does not depend on the groups, as plain data. */
export interface Study {
  readonly nodeNames: readonly string[];
  readonly layout: Layout;
  readonly edges: EdgeKind;
  readonly settings: Settings;
  /** Each with N, the directions that the correction ignores. */
  readonly sets: readonly (TestedSet & { readonly ignored: readonly Float64Array[] })[];
  readonly hidden: Uint8Array;
  /** The stream of `projection=random`. */
  readonly patternKey: StreamKey;
}

function hide(pairs: readonly number[], layout: Layout): Uint8Array {
  const hidden = new Uint8Array(layout.nodes ** 2);
  for (const pair of pairs) {
    const [i, j] = endsOf(layout, pair);
    hidden[pair] = 1;
    if (!layout.directed) hidden[j * layout.nodes + i] = 1;
  }
  return hidden;
}

export function studyOf(input: Networks, settings: Settings, { random }: Context): Study {
  const { projection, correction, dimension, directed, selfLoops } = settings;
  const layout = { nodes: input.nodes.length, directed, selfLoops };
  const edges = resolveEdgeKind(input, settings.edges);
  const sets = resolveSets(input, layout, settings.rows, settings.cols);
  if (dimension >= layout.nodes && projection !== "block" && projection !== "none") {
    throw new Refusal(
      `dimension must be below the number of nodes, and there are ${counted(layout.nodes, "node")}. Lower it.`,
    );
  }
  return {
    nodeNames: input.nodes,
    layout,
    edges,
    settings,
    sets: sets.map((set) => ({ ...set, ignored: ignoredOn(set.pairs, layout, correction) })),
    hidden: hide([...sets.flatMap(({ pairs }) => pairs), ...maskedPairs(input, layout)], layout),
    patternKey: random.fork("patterns").key,
  };
}
