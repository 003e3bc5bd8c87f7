// The directions that the patterns give to each set of pairs.
import { listedInQuotes, Random, warnWithRemedy } from "nullbench/plugin";
import { endsOf, type Layout } from "./edges.js";
import { learnPatterns, type Lesson, onOneNodesPairs, onPairs, type Patterns, type Reporter } from "./learn.js";
import type { Study } from "./study.js";
import { strongestDirections } from "./subspaces.js";

function warnOfUnseenNodes(
  nodes: readonly string[],
  { senders, receivers }: Patterns,
  pairs: readonly number[],
  layout: Layout,
  { warn }: Reporter,
): void {
  const isUnseen = (vectors: readonly Float64Array[], node: number) =>
    vectors.every((vector) => Math.abs(vector[node]) < 1e-9);
  const unseen = new Set(
    pairs.flatMap((pair) =>
      endsOf(layout, pair).filter((node, side) => isUnseen(side === 0 ? senders : receivers, node)),
    ),
  );
  if (unseen.size > 0)
    warnWithRemedy(
      warn,
      `Nothing was learned of ${listedInQuotes([...unseen].map((node) => nodes[node]))}, so those edges are not tested.`,
      { words: "projection=split can learn from them", offers: [{ options: { projection: "split" } }] },
    );
}

/** For a set of pairs, the directions to test, outside those to ignore. Patterns that suit every set are learned once. */
export function directionFinder(
  { nodeNames, settings: { projection }, patternKey }: Study,
  lesson: Lesson,
  reporter: Reporter,
) {
  let shared: Patterns | undefined;
  return (pairs: readonly number[], ignored: readonly Float64Array[]) => {
    const oneNode = projection === "impute" || projection === "one-step" ? onOneNodesPairs(lesson, pairs) : undefined;
    const patterns =
      oneNode?.patterns ??
      (projection === "none"
        ? undefined
        : (shared ??= learnPatterns(projection, lesson, new Random(patternKey), reporter)));
    if (patterns && !oneNode) warnOfUnseenNodes(nodeNames, patterns, pairs, lesson, reporter);
    const basis = patterns && strongestDirections(oneNode?.columns ?? onPairs(patterns, pairs, lesson), ignored);
    return { basis, patterns };
  };
}
