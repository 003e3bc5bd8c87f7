// Whether the blocks are enough for the normal limit.
import {
  type Context,
  counted,
  formatCount,
  joinMessages,
  type Matrix,
  mean,
  normalQuantile,
  quantile,
  Refusal,
  remedied,
  warnWithRemedy,
  waysOut,
} from "nullbench/plugin";
import { warnIfLiberal } from "../normal-limit/cautions.js";
import { mmdSkewness, skewedTail } from "../normal-limit/skewness.js";
import { type Blocked, type BlockScores, usable } from "./scores.js";

const FEW_BLOCKS = 10;
const EXACT = waysOut({ test: "mmd", note: "which is exact at any size" });

/** The rate of false alarms to expect, given how skewed the two sums of scores are. */
function expectedLevel({ kernel, layout }: Blocked, points: Matrix, scores: BlockScores, alpha: number): number {
  const [withLocation, withSpread] = [usable(scores.location).length, usable(scores.spread).length];
  let level = 0;
  if (withLocation > 0) {
    const typical = { name: kernel, bandwidth: quantile(usable(scores.bandwidths), 0.5) };
    const ofOneBlock = mmdSkewness(
      typical,
      points,
      layout.cuts.map(({ size }) => size),
    );
    level += skewedTail(-normalQuantile(alpha / 2), ofOneBlock / Math.sqrt(withLocation));
  }
  if (withSpread > 0) {
    const skew = mean(usable(scores.spreadSkewness)) / Math.sqrt(withSpread);
    for (const side of [1, -1]) level += skewedTail(-normalQuantile(alpha / 4), side * skew);
  }
  return level;
}

export function checkBlocks(blocked: Blocked, points: Matrix, scores: BlockScores, context: Context): void {
  const { blocks } = blocked.layout;
  const counts = [usable(scores.location).length, usable(scores.spread).length];
  if (counts.every((count) => count === 0)) {
    throw new Refusal(
      remedied(
        "No block is usable: within each, all pairs of rows look equally alike. Either the rows hardly vary, or the " +
          "bandwidth does not suit their scale.",
        { words: "leave bandwidth at median", offers: [{ options: { bandwidth: "median" } }] },
        { test: "mmd" },
      ),
    );
  }
  ["location", "spread"].forEach((name, index) => {
    if (counts[index] === blocks) return;
    context.warn(
      `The ${name} score is left out for ${formatCount(blocks - counts[index])} of ${counted(blocks, "block")}, where ` +
        "it has variance 0, as when nearly all rows are identical.",
    );
  });
  const fewest = Math.min(...counts.filter((count) => count > 0));
  if (fewest < FEW_BLOCKS) {
    warnWithRemedy(
      context.warn,
      joinMessages(
        `The p-value rests on a normal approximation over only ${counted(fewest, "block")}, fewer than ${FEW_BLOCKS}, and may be too small.`,
        EXACT,
      ),
    );
    return;
  }
  const cause = `the blocks' scores are skewed and ${formatCount(fewest)} blocks are too few to even that out`;
  warnIfLiberal(expectedLevel(blocked, points, scores, context.alpha), { cause, advice: EXACT }, context);
}
