// Smaller studies with the same design: whole subjects from each class in proportion, or a stretch of a series.
import type { Random } from "../numerics/random.js";
import { sum } from "../numerics/vectors.js";
import { groupLabels, type StructuredDesign } from "./design.js";
import { isSeries, type SeriesDesign, stretchesOf } from "./series.js";
import { classesOf, rowsOfSubjects, type SubjectClass } from "./units.js";

export interface Subsamples {
  /** What a size counts. */
  readonly unit: "subjects" | "rows" | "consecutive rows";
  /** How many of those each group has. */
  readonly available: readonly number[];
  /** The rows of a study with `size` in each group. */
  readonly draw: (size: number, random: Random) => Int32Array;
}

/** Whole shares of `total` in proportion to the weights. Chance decides which are rounded up. */
function apportion(total: number, weights: readonly number[], random: Random): number[] {
  const all = sum(weights);
  const start = all > 0 ? random.integer(all) : 0;
  let passed = 0;
  const upTo = () => (all > 0 ? Math.floor((passed * total + start) / all) : 0);
  return weights.map((weight) => {
    const before = upTo();
    passed += weight;
    return upTo() - before;
  });
}

function stretches(design: SeriesDesign): Subsamples {
  const [labels, all] = [groupLabels(design.sizes), stretchesOf(design)];
  const byGroup = design.sizes.map((_, group) => all.filter(([first]) => labels[first] === group));
  const drawFrom = (own: readonly Int32Array[], size: number, random: Random) =>
    apportion(
      size,
      own.map(({ length }) => length),
      random,
    ).flatMap((count, place) => {
      const start = random.integer(own[place].length - count + 1);
      return Array.from(own[place].subarray(start, start + count));
    });
  return {
    unit: "consecutive rows",
    available: design.sizes,
    draw: (size, random) => Int32Array.from(byGroup.flatMap((own) => drawFrom(own, size, random))),
  };
}

function wholeSubjects(design: StructuredDesign): Subsamples {
  const classes = classesOf(design);
  const count = ({ subjects }: SubjectClass) => subjects.length;
  const shared = classes.filter(({ groups }) => groups.length > 1);
  const available = design.sizes.map((_, group) =>
    sum(classes.filter(({ groups }) => groups.includes(group)).map(count)),
  );
  return {
    unit: design.structure.roles.includes("subject") ? "subjects" : "rows",
    available,
    draw(size, random) {
      const taken = new Map<SubjectClass, number>();
      const take = (some: readonly SubjectClass[], total: number) =>
        apportion(total, some.map(count), random).forEach((share, place) => taken.set(some[place], share));
      // Subjects of several groups count in each, and those of one group fill it up.
      take(shared, Math.round((sum(shared.map(count)) * size) / Math.min(...available)));
      available.forEach((_, group) => {
        const already = sum(shared.map((own) => (own.groups.includes(group) ? taken.get(own)! : 0)));
        take(
          classes.filter(({ groups }) => groups.length === 1 && groups[0] === group),
          Math.max(0, size - already),
        );
      });
      const subjects = [...taken].flatMap(([{ subjects }, share]) =>
        Array.from(random.sample(subjects.length, share), (place) => subjects[place]),
      );
      return rowsOfSubjects(design, subjects);
    },
  };
}

export function subsamplesOf(design: StructuredDesign): Subsamples {
  return isSeries(design) ? stretches(design) : wholeSubjects(design);
}
