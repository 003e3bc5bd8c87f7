import {
  counted,
  listedInQuotes,
  normalTail,
  quoted,
  type Rankings,
  Refusal,
  remedied,
  type RunContext,
} from "nullbench/plugin";
import { isStructured, itemsInGroups } from "nullbench/unstable";

// The chance of a needless warning, over all the items or all the lengths.
const PLAINLY = 0.001;

/** The round robin gives every pair the same number of comparisons, at least two, only from enough full rankings. */
export function requireSchedule({ items, starts, x, y, origin }: Rankings): void {
  const advice = {
    words: "set breaking=complete or breaking=random",
    offers: [{ options: { breaking: "complete" } }, { options: { breaking: "random" } }],
  };
  for (let row = 0; row < x.rows + y.rows; row++) {
    const length = starts[row + 1] - starts[row];
    if (length === items.length) continue;
    throw new Refusal(
      remedied(
        `breaking=deterministic needs full rankings, with all ${items.length} items in every list, but the one on ` +
          `line ${origin(row).line} (${quoted((row < y.start ? x : y).name)}) has ${length}.`,
        advice,
      ),
    );
  }
  const small = [x, y].find(({ rows }) => rows < 2 * items.length);
  if (!small) return;
  throw new Refusal(
    remedied(
      `breaking=deterministic needs at least ${2 * items.length} rankings in each group, twice the number of items, ` +
        `but ${quoted(small.name)} has ${small.rows}.`,
      advice,
    ),
  );
}

/** The null hypothesis includes that both groups were shown items in the same way. */
export function warnIfShownDifferently({ items, ranked, starts, x, y }: Rankings, { design, warn }: RunContext): void {
  // A judge may get the same items every time, and then counts only once.
  const [judgesX, judgesY] = isStructured(design) ? itemsInGroups(design) : design.sizes;
  const [inX, inY] = [x, y].map(({ start, rows }) => {
    const [holding, atMost] = [new Float64Array(items.length), new Float64Array(items.length + 1)];
    for (const item of ranked.subarray(starts[start], starts[start + rows])) holding[item]++;
    for (let row = start; row < start + rows; row++) atMost[starts[row + 1] - starts[row]]++;
    const lengths = atMost.filter((count) => count > 0).length;
    for (let length = 1; length <= items.length; length++) atMost[length] += atMost[length - 1];
    return { holding, atMost, lengths };
  });
  // Two shares compared by the normal approximation, with Yates's and Bonferroni's corrections.
  const differ = (countX: number, countY: number, tries: number) => {
    const share = (countX + countY) / (x.rows + y.rows);
    const step = 1 / judgesX + 1 / judgesY;
    const gap = Math.abs(countX / x.rows - countY / y.rows) - step / 2;
    return gap > 0 && 2 * tries * normalTail(gap / Math.sqrt(share * (1 - share) * step)) < PLAINLY;
  };
  const consequence = "The test assumes that both were shown items in the same way, and may reject for that alone.";
  if (inX.atMost.some((count, length) => differ(count, inY.atMost[length], inX.lengths + inY.lengths))) {
    warn(`The lengths of the lists differ plainly between the groups. ${consequence}`);
  }
  const uneven = items.filter((_, item) => differ(inX.holding[item], inY.holding[item], items.length));
  if (uneven.length > 0) {
    warn(
      `One group ranked ${counted(uneven.length, "item")} plainly more often than the other: ` +
        `${listedInQuotes(uneven, "and", 5)}. ${consequence}`,
    );
  }
}
