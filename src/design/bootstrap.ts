// Drawing with replacement: rows within each group or, under a design, subjects within each class.
import type { Weights } from "../numerics/forms/weighted-forms.js";
import { Random } from "../numerics/random.js";
import { mean, sum } from "../numerics/vectors.js";
import { type Design, isStructured, type StructuredDesign } from "./design.js";
import type { Draws } from "./draws.js";
import { classesOf } from "./units.js";

/** The draws of a bootstrap, which is never enumerated. */
export function bootstrapOf(design: Design, resamples: number, { key }: Random): Draws {
  return { design, count: resamples, enumerated: false, key };
}

type Counter = (counts: Int32Array, random: Random) => void;

const countRows: Counter = (counts, random) => {
  counts.fill(0);
  for (let row = 0; row < counts.length; row++) counts[random.integer(counts.length)]++;
};

/** It draws every class, whichever the group, so that a subject has the same count in all its groups. */
function subjectCounter(design: StructuredDesign, group: number): Counter {
  const classes = classesOf(design);
  const subjectOf = design.structure.subjectOf.subarray(sum(design.sizes.slice(0, group)));
  const drawn = new Int32Array(design.structure.subjects);
  return (counts, random) => {
    drawn.fill(0);
    for (const { subjects } of classes)
      for (let taken = 0; taken < subjects.length; taken++) drawn[subjects[random.integer(subjects.length)]]++;
    for (let row = 0; row < counts.length; row++) counts[row] = drawn[subjectOf[row]];
  };
}

/**
 * Makes a function that gives W: how often each row of one group comes up in a draw, numbered from 1. Under a design
 * their sum differs from draw to draw. The next call overwrites the answer.
 */
export function bootstrapCounter({ design, key }: Draws, group = 0): (draw: number) => Int32Array {
  const count = isStructured(design) ? subjectCounter(design, group) : countRows;
  const counts = new Int32Array(design.sizes[group]);
  // Released seeds depend on independent groups having streams of their own, and on those being numbered from 0.
  const streams = isStructured(design) || design.sizes.length === 1 ? new Random(key) : new Random(key).fork(group);
  return (draw) => {
    count(counts, streams.fork(draw - 1));
    return counts;
  };
}

/** nW/ΣW − 1 for the n rows of one group: each row's weight in a resample less that in the data, times n. */
export function bootstrapWeights(draws: Draws, group = 0): Weights {
  const countsIn = bootstrapCounter(draws, group);
  return {
    count: draws.count,
    fill(weights, index) {
      const counts = countsIn(index + 1);
      let drawn = 0;
      for (let row = 0; row < counts.length; row++) drawn += counts[row];
      const scale = counts.length / drawn;
      for (let row = 0; row < counts.length; row++) weights[row] = scale * counts[row] - 1;
    },
  };
}

/** A smooth stand-in for those weights, for independent rows only: standard normals less their mean. */
export function normalWeights({ count, key }: Draws): Weights {
  const streams = new Random(key);
  return {
    count,
    fill(weights, index) {
      const random = streams.fork(index);
      for (let row = 0; row < weights.length; row++) weights[row] = random.normal();
      const centre = mean(weights);
      for (let row = 0; row < weights.length; row++) weights[row] -= centre;
    },
  };
}
