import {
  type Diagnostic,
  evenlySpaced,
  formatCount,
  mean,
  normalQuantilePlot,
  type Point,
  quoted,
  thinRows,
  type TwoSamples,
} from "nullbench/plugin";
import { type BlockScores, usable } from "./scores.js";

// The squared radius of a standard normal point in the plane exceeds -2 ln(p) with chance p.
const RADIUS = Math.sqrt(-2 * Math.log(0.05));
const MOST_IN_ORDER = 200;

const labelOf = (block: number) => `Block ${formatCount(block + 1)}`;

const shownNote = (shown: number, blocks: number) =>
  shown < blocks ? ` These are a random ${formatCount(shown)} of the ${formatCount(blocks)} blocks.` : "";

function ring(radius: number) {
  const angles = evenlySpaced(0, 2 * Math.PI, 73);
  return { x: angles.map((angle) => radius * Math.cos(angle)), y: angles.map((angle) => radius * Math.sin(angle)) };
}

function scoreCloud({ x, y }: TwoSamples, { location, spread }: BlockScores): Diagnostic {
  const shown = thinRows(location.length);
  const points = Array.from(shown, (block): Point => ({ x: location[block], y: spread[block], label: labelOf(block) }));
  const [meanLocation, meanSpread] = [location, spread].map((scores) => mean(usable(scores)) || 0);
  return {
    kind: "scatter",
    title: "Location or spread?",
    caption:
      "Each point compares the groups within one block of rows. By chance, their mean stays in the small ring. It drifts " +
      `right if the groups lie in different places, up if ${quoted(x.name, 24)} is more tightly packed, and down if ` +
      `${quoted(y.name, 24)} is.${shownNote(shown.length, location.length)}`,
    x: { label: "Location score" },
    y: { label: "Spread score" },
    points: [
      ...points.filter((point) => Number.isFinite(point.x + point.y)),
      { x: meanLocation, y: meanSpread, label: "Mean", marked: true },
    ],
    lines: [
      { name: "A block by chance (95%)", ...ring(RADIUS), style: "reference" },
      { name: "The mean by chance (95%)", ...ring(RADIUS / Math.sqrt(location.length)) },
    ],
  };
}

export function blockCharts(samples: TwoSamples, scores: BlockScores, shuffled: boolean): Diagnostic[] {
  const blocks = scores.location.length;
  const lists = [
    { name: "Location", values: scores.location, labelOf },
    { name: "Spread", values: scores.spread, labelOf },
  ];
  const shown = [...thinRows(blocks, MOST_IN_ORDER)];
  const order = shuffled
    ? "The rows were shuffled, so the order means nothing; with shuffle=false it shows where in the file the groups differ."
    : "The blocks follow the file, so a stretch away from 0 shows where in it the groups differ.";
  return [
    scoreCloud(samples, scores),
    {
      kind: "lines",
      title: "Block by block",
      caption: `By chance, both scores scatter about 0, mostly within 2 of it. ${order}${shownNote(shown.length, blocks)}`,
      x: { label: "Block" },
      y: { label: "Score" },
      lines: lists.flatMap(({ name, values }) => {
        const kept = shown.filter((block) => Number.isFinite(values[block]));
        const line = { name, x: kept.map((block) => block + 1), y: kept.map((block) => values[block]) };
        return kept.length === 0 ? [] : [{ ...line, style: "dotted" as const }];
      }),
      rules: [{ axis: "y", value: 0, label: "No difference" }],
    },
    normalQuantilePlot(lists, {
      title: "The scores against chance",
      caption:
        "Each kind of score, sorted. A whole run above or below the dashed line shows a difference that all blocks share; " +
        "a few points that leave it at one end, that a few blocks carry the result.",
      label: "Score",
    }),
  ];
}
