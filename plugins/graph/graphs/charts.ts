import {
  type Edges,
  evenlySpaced,
  formatCount,
  groupNameOf,
  type Line,
  type Network,
  type Point,
  quoted,
  type Scatter,
  type Space,
  thinRows,
  type TwoSamples,
} from "nullbench/plugin";
import { coordinatesIn } from "nullbench/unstable";
import type { GraphScores } from "./moments.js";

const MOST_EDGES = 400;
const MOST_DRAWS = 300;

const FIRST_LAYERS = {
  knn: "those to each row's nearest neighbour",
  mst: "those of the shortest tree through all rows",
  mdp: "those of the closest pairing of all rows",
};

/** The rows with the edges of the first layer between them. Of many edges it shows a random few, with their ends. */
export function graphChart(samples: TwoSamples, space: Space, edges: Edges, graph: keyof typeof FIRST_LAYERS): Network {
  const [from, to] = [edges.from, edges.to].map((ends) => ends.filter((_, edge) => edges.layers[edge] === 1));
  const shown = thinRows(from.length, MOST_EDGES);
  const rows = [...new Set(Array.from(shown, (edge) => [from[edge], to[edge]]).flat())].sort((a, b) => a - b);
  const placeOf = new Map(rows.map((row, place) => [row, place]));
  // On one column the edges would all lie on one line, so the groups get a line each.
  const lanes = {
    axis: { label: `Group (1 is ${quoted(samples.x.name)}, 2 is ${quoted(samples.y.name)})` },
    values: rows.map((row) => (row < samples.y.start ? 1 : 2)),
  };
  const { coordinates, note } = coordinatesIn({ columns: samples.columns, data: samples.pooled }, space, rows, 2);
  const [x, y = lanes] = coordinates;
  return {
    kind: "network",
    title: "Which rows are joined",
    caption:
      `The edges are ${FIRST_LAYERS[graph]}, chosen without the labels. Where the groups are alike, they mix as the points do; patches ` +
      `of one colour are where a group keeps to itself.${note}${shown.length < from.length ? ` Drawn from a random ${shown.length} of the ${formatCount(from.length)} edges.` : ""}`,
    x: x.axis,
    y: y.axis,
    points: rows.map((row, place) => ({
      x: x.values[place],
      y: y.values[place],
      group: groupNameOf(samples, row),
      row: samples.origin(row),
    })),
    edges: Array.from(shown, (edge) => {
      const [first, second] = [groupNameOf(samples, from[edge]), groupNameOf(samples, to[edge])];
      return {
        from: placeOf.get(from[edge])!,
        to: placeOf.get(to[edge])!,
        group: first === second ? first : undefined,
      };
    }),
    neutralEdges: "Between the groups",
  };
}

/** Where a test rejects: beyond a circle, or beyond limits on the two scores. */
export type ScoreBoundary = { readonly radius: number } | { readonly weighted: number; readonly difference?: number };

function boundaryLine(boundary: ScoreBoundary): Line {
  const named = { name: "Rejects beyond this", style: "reference" } as const;
  if ("radius" in boundary) {
    const angles = evenlySpaced(0, 2 * Math.PI, 73);
    return {
      ...named,
      x: angles.map((angle) => boundary.radius * Math.cos(angle)),
      y: angles.map((angle) => boundary.radius * Math.sin(angle)),
    };
  }
  const { weighted, difference } = boundary;
  if (difference === undefined) return { ...named, x: [weighted, weighted], y: [-3, 3] };
  return { ...named, x: [-3, weighted, weighted, -3], y: [difference, difference, -difference, -difference] };
}

export interface ScorePlane {
  /** One point for each graph. */
  readonly observed: readonly (GraphScores & { readonly label: string })[];
  readonly permuted?: readonly GraphScores[];
  readonly boundary?: ScoreBoundary;
  readonly title?: string;
}

/** The two scores against one another, which tells a shift from a difference in spread. */
export function scorePlane(
  { x, y }: TwoSamples,
  { observed, permuted = [], boundary, title = "What kind of difference" }: ScorePlane,
): Scatter {
  const pointOf = ({ weighted = 0, difference = 0 }: GraphScores): Point => ({ x: weighted, y: difference });
  return {
    kind: "scatter",
    title,
    caption:
      `Far right: the groups lie in different places. Far up: ${quoted(x.name)} is the more tightly packed; far down: ` +
      `${quoted(y.name)} is. ${permuted.length > 0 ? "The small points, with permuted labels, show what chance gives." : "Chance stays near the centre."}`,
    x: { label: "Keeping to one's own group (Zw)" },
    y: { label: `Tightness of ${quoted(x.name, 16)} against ${quoted(y.name, 16)} (Zd)` },
    points: [
      ...permuted
        .slice(0, MOST_DRAWS)
        .map(pointOf)
        .filter(({ x, y }) => Number.isFinite(x + y)),
      ...observed.map((scores) => ({ ...pointOf(scores), label: scores.label, marked: true })),
    ],
    lines: boundary && [boundaryLine(boundary)],
  };
}
