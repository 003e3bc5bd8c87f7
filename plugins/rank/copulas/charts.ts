// Charts of the dependence among several columns or blocks.
import { type Block, type Design, type HeatMap, type Lines, permutationsOf, Random } from "nullbench/plugin";
import { arranger, independentRows } from "nullbench/unstable";

const MOST_NAMES = 12;

/** Short enough for an axis. */
export function blockName({ columns }: Pick<Block, "columns">): string {
  return columns.length > 2 ? `${columns[0]} + ${columns.length - 1} more` : columns.join(" and ");
}

/** Nothing, for a single bandwidth. */
export function scalePValueChart(bandwidths: readonly number[], pValues: readonly number[], alpha: number): Lines[] {
  if (bandwidths.length < 2) return [];
  const order = [...bandwidths.keys()].sort((a, b) => bandwidths[a] - bandwidths[b]);
  return [
    {
      kind: "lines",
      title: "At which scale",
      caption:
        "Each bandwidth's own p-value, not adjusted for their number. Small at the right: a relation that mostly rises or falls. Small only at the left: a local pattern.",
      x: { label: "Bandwidth, as a share of the ranks", scale: "log" },
      y: { label: "p-value", scale: "log", domain: [Math.min(alpha, ...pValues) / 2, 1] },
      lines: [
        {
          name: "p-value",
          x: order.map((scale) => bandwidths[scale]),
          y: order.map((scale) => pValues[scale]),
          style: "dotted",
        },
      ],
      rules: [{ axis: "y", value: alpha, label: `p = ${alpha}` }],
    },
  ];
}

// Few rows lift these measures well above 0, so the strongest pairs are set against shuffles of themselves.
const PAIRS_TO_SHUFFLE = 6;
const SHUFFLES = 99;
const FEWEST_SHUFFLES = 19;

/** For each shuffle that the design allows, the partners of `rows`. */
function shufflesOf(design: Design, rows: Int32Array): Int32Array[] {
  // Some of the rows need not have the design of all, so under a design all rows move and only these are looked at.
  const moving = design.structure ? { ...design, blocks: 2 } : independentRows([rows.length], 2);
  const draws = permutationsOf(moving, SHUFFLES, Random.fromSeed(0));
  const arrange = arranger(draws);
  const shuffles = Array.from({ length: draws.count }, (_, index) => {
    const [partners] = arrange(1 + index).partners();
    return design.structure ? rows.map((row) => partners[row]) : partners.map((place) => rows[place]);
  });
  // A design with few arrangements often draws the observed one, which no pair can beat.
  return design.structure ? shuffles.filter((partners) => partners.some((row, at) => row !== rows[at])) : shuffles;
}

/**
 * A measure for each pair among the first few blocks: the pair for which it is largest, and a way to draw them all.
 * `measure` must set the first block's `rows` against the second block's `partners`.
 */
export function measurePairs(
  blocks: readonly Block[],
  { design, rows }: { readonly design: Design; readonly rows: Int32Array },
  measure: (first: number, second: number, partners: Int32Array) => number,
) {
  const names = blocks.slice(0, MOST_NAMES).map(blockName);
  const pairs = names
    .flatMap((_, second) =>
      names.slice(0, second).map((_, first) => ({ first, second, value: measure(first, second, rows) })),
    )
    .sort((a, b) => b.value - a.value);

  function outlines() {
    const shuffles = shufflesOf(design, rows);
    if (shuffles.length < FEWEST_SHUFFLES)
      return { marked: [], meaning: "The design allows too few shuffles to tell which of them beat chance." };
    const marked = pairs
      .slice(0, PAIRS_TO_SHUFFLE)
      .filter(({ first, second, value }) =>
        shuffles.every((partners) => measure(first, second, partners) < value - 1e-9),
      );
    const among = pairs.length > PAIRS_TO_SHUFFLE ? ` among the ${PAIRS_TO_SHUFFLE} strongest` : "";
    const meaning =
      `An outline marks one${among} that beats all of ${shuffles.length} shuffles. ` +
      "If the test rejects and none does, the dependence may involve three or more at once.";
    return { marked, meaning };
  }

  function map(label: string, note = ""): HeatMap[] {
    if (blocks.length < 3) return [];
    const values = names.map(() => names.map((): number | null => null));
    for (const { first, second, value } of pairs) values[first][second] = values[second][first] = value;
    const { marked, meaning } = outlines();
    const caption = [
      `Each pair on its own. ${meaning}`,
      ...(blocks.length > names.length ? [`Only the first ${MOST_NAMES} are shown.`] : []),
    ];
    return [
      {
        kind: "heatmap",
        title: "Which pairs are related",
        caption: caption.join(" ") + note,
        x: { label: "Variable", names },
        y: { label: "Variable", names },
        values,
        marked: marked.flatMap(({ first, second }) => [[first, second] as const, [second, first] as const]),
        color: { label, scheme: "sequential", domain: [0, Math.max(1, pairs[0].value)] },
      },
    ];
  }
  return { strongest: pairs[0], map };
}
