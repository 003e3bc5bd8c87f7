// What the tests on a tree of intervals share: the options, the domain, and the decisions that hold all at once.
import {
  type Clock,
  columnOf,
  type Context,
  extent,
  formatTime,
  type Matrix,
  options,
  quoted,
  Refusal,
  warnWithRemedy,
} from "nullbench/plugin";
import type { ResampledTree } from "./combine.js";
import { type Cell, firstAt, levelOf, type Tree } from "./tree.js";

export const treeOptions = () => ({
  partition: options.choice(["quantile", "equal"], {
    default: "quantile",
    label: "Where intervals are cut",
    help: "Where an interval is cut: at its middle event, or at its midpoint.",
  }),
  domain: options.texts({
    default: [],
    label: "Window that was watched",
    help: "The start and end of the period or region that was watched. Write low,high: numbers or dates, and one such pair for each coordinate. Default: from the first event to the last.",
  }),
  combine: options.choice(["fisher", "min"], {
    default: "fisher",
    label: "How intervals are combined",
    help: "How the evidence from intervals of one length is combined. fisher suits a widespread effect, and min one narrow spike.",
  }),
});

export interface Located {
  readonly points: Matrix;
  readonly columns: readonly string[];
  readonly clock: Clock;
  refuseRow(row: number, message: string): Refusal;
}

/** A value of the clock as a reader would write it. Numbers get just the digits that tell values within `span` apart. */
function stateTime({ isDate }: Clock, value: number, span: number): string {
  if (isDate) return formatTime(value, span);
  const decimals = 2 - Math.floor(Math.log10(span || Math.abs(value) || 1));
  return String(Number(decimals > 100 ? value.toPrecision(4) : value.toFixed(Math.max(0, decimals))));
}

export function resolveDomain(domain: readonly string[], events: Located): Pick<Cell, "lower" | "upper"> {
  const { points, columns, clock } = events;
  const ranges = columns.map((_, axis) => extent(columnOf(points, axis)));
  if (ranges.every(([low, high]) => low === high)) {
    throw new Refusal(
      `All events are at the same ${quoted(columns.join(", "))}, so there is nothing to cut into intervals. Check the column.`,
    );
  }
  if (domain.length === 0) return { lower: ranges.map(([low]) => low), upper: ranges.map(([, high]) => high) };
  const [lower, upper] = [0, 1].map((side) =>
    domain.filter((_, at) => at % 2 === side).map((text) => clock.parse(text)),
  );
  if (domain.length !== 2 * columns.length || lower.some((low, axis) => low >= upper[axis])) {
    throw new Refusal(
      `The option domain takes a low and then a higher value for each coordinate, ${2 * columns.length} in all, not ${quoted(domain.join(","))}.`,
    );
  }
  const outside = points.values.findIndex(
    (value, at) => value < lower[at % columns.length] || value > upper[at % columns.length],
  );
  if (outside >= 0) {
    throw events.refuseRow(
      Math.floor(outside / columns.length),
      `this event lies outside the domain ${domain.join(",")}. Widen the domain, or delete the row.`,
    );
  }
  return { lower, upper };
}

export interface NodeDecision {
  readonly minP: number;
  readonly rawP: number;
  readonly adjustedP: number;
  /** Whether it and all its ancestors pass. */
  readonly reject: boolean;
}

/** Without `resampled`, by Bonferroni's bound over the levels. A node at level s pays a factor of 2^min(s, `deepestFactor`). */
export function decideNodes(
  minP: Float64Array,
  resampled: ResampledTree | undefined,
  deepestFactor: number,
  { alpha, warn }: Pick<Context, "alpha" | "warn">,
): NodeDecision[] {
  const depth = levelOf(minP.length - 1);
  if (resampled && 2 ** deepestFactor / (1 + resampled.rootDraws.length) > alpha) {
    const needed = Math.ceil(2 ** deepestFactor / alpha);
    warnWithRemedy(
      warn,
      "With so few resamples the narrowest intervals can never be rejected.",
      { options: { resamples: needed }, or: "more" },
      "lower depth",
    );
  }
  const decisions: NodeDecision[] = [];
  minP.forEach((least, node) => {
    const rawP = resampled?.rawP[node] ?? Math.min(1, (depth - levelOf(node) + 1) * least);
    const adjustedP = Math.min(1, rawP * 2 ** Math.min(levelOf(node), deepestFactor));
    decisions.push({
      minP: least,
      rawP,
      adjustedP,
      reject: adjustedP <= alpha && (node === 0 || decisions[(node - 1) >> 1].reject),
    });
  });
  return decisions;
}

/** A node's place in the tree and in the domain, for `details`. Dates are written out. */
export function describeNode({ cells }: Tree, node: number, { isDate }: Clock) {
  const [lower, upper] = [cells[node].lower, cells[node].upper].map((corner) =>
    corner.length > 1 ? corner : isDate ? formatTime(corner[0]) : corner[0],
  );
  return { level: levelOf(node), index: node - firstAt(levelOf(node)) + 1, lower, upper };
}

/** The rejected nodes with no rejected child, from left to right. */
export function narrowestRejected(decisions: readonly NodeDecision[], node = 0): number[] {
  if (!decisions[node]?.reject) return [];
  const below = [1, 2].flatMap((child) => narrowestRejected(decisions, 2 * node + child));
  return below.length > 0 ? below : [node];
}

export interface Stretch extends Pick<Cell, "lower" | "upper"> {
  readonly label?: string;
}

/** Those nodes, with neighbours on a line joined where `labelOf` says the same of both. */
export function stretchesOf({ cells }: Tree, nodes: readonly number[], labelOf?: (node: number) => string): Stretch[] {
  const stretches: Stretch[] = [];
  for (const node of nodes) {
    const [{ lower, upper }, label, last] = [cells[node], labelOf?.(node), stretches.at(-1)];
    const continues = last && lower.length === 1 && last.upper[0] === lower[0] && last.label === label;
    if (continues) stretches.pop();
    stretches.push({ lower: continues ? last.lower : lower, upper, label });
  }
  return stretches;
}

/** `from 3 to 4.5`, or `with x from 0 to 1 and y from 2 to 3`. */
export function stateStretch(
  { lower, upper }: Stretch,
  { columns, clock }: Pick<Located, "columns" | "clock">,
): string {
  const spans = columns.map((_, axis) =>
    [lower[axis], upper[axis]].map((value) => stateTime(clock, value, upper[axis] - lower[axis])),
  );
  const phrases = spans.map(([low, high]) => `from ${low} to ${high}`);
  return columns.length === 1
    ? phrases[0]
    : `with ${phrases.map((phrase, axis) => `${columns[axis]} ${phrase}`).join(" and ")}`;
}
