// The whole test for one grouping of the networks: learn the patterns, and test each set of pairs within them.
import { directionFinder } from "./directions.js";
import { differenceMatrix } from "./edges.js";
import type { Lesson, Reporter } from "./learn.js";
import { testSet } from "./set-test.js";
import type { Shares } from "./shares.js";
import type { Study } from "./study.js";

export function analyse(study: Study, { teaching, testing }: Shares, reporter: Reporter) {
  const { layout, edges, settings, hidden } = study;
  const lesson: Lesson = {
    ...layout,
    hidden,
    dimension: settings.dimension,
    difference: differenceMatrix(teaching, layout, edges),
    centred: settings.correction !== "none",
  };
  const directionsFor = directionFinder(study, lesson, reporter);
  const results = study.sets.map(({ pairs, ignored }, set) => {
    const { basis, patterns } = directionsFor(pairs, ignored);
    const design = { ignored, basis, groups: testing.map((networks) => networks.map(({ onSets }) => onSets[set])) };
    return { ...testSet(design, edges, settings, reporter), design, patterns };
  });
  return { lesson, results };
}
