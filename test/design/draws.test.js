import assert from "node:assert/strict";
import fc from "fast-check";
import { arranger } from "../../src/design/arrangements.ts";
import { designFrom, designOfGroups } from "../../src/design/build.ts";
import { countOrders } from "../../src/design/combinations.ts";
import { groupLabels, independentRows } from "../../src/design/design.ts";
import { batchOfDraws, countArrangements, permutationsOf } from "../../src/design/draws.ts";
import { visitPermutedSums } from "../../src/design/group-sums.ts";
import { splitSubjects } from "../../src/design/hold-out.ts";
import { splitsOf } from "../../src/design/splits.ts";
import { subsamplesOf } from "../../src/design/subsample.ts";
import { chiSquaredTail } from "../../src/numerics/distributions.ts";
import { splitSums } from "../../src/numerics/pairs/split-sums.ts";
import { isInX } from "../../src/numerics/pairs/splits.ts";
import { thisThread } from "../../src/numerics/threads.ts";
import { assertClose } from "../kit/assertions.js";
import { matrixOf, normalRows, seeded } from "../kit/data.js";
import * as plain from "../kit/plain.js";
import { holdsFor } from "../kit/properties.js";

function labelled(names) {
  const levels = [...new Set(names)];
  return { levels, codes: Int32Array.from(names, (name) => levels.indexOf(name)) };
}

/** From each group's subjects, one entry for each row. A subject's stratum is its number modulo `strata`. */
function designOf(groups, { strata = 1, blocks = 1 } = {}) {
  const subjects = groups.flat();
  const cells = { subject: labelled(subjects), strata: labelled(subjects.map((subject) => subject % strata)) };
  return designFrom(
    independentRows(
      groups.map(({ length }) => length),
      blocks,
    ),
    cells,
  );
}

const subjectLists = fc.array(fc.array(fc.nat(6), { minLength: 1, maxLength: 4 }), { minLength: 2, maxLength: 3 });
const designs = fc
  .tuple(subjectLists, fc.integer({ min: 1, max: 2 }))
  .map(([groups, strata]) => designOf(groups, { strata }));

const allOf = (draws, form) => {
  const arrange = arranger(draws);
  return Array.from({ length: draws.count + 1 }, (_, draw) => form(arrange(draw)));
};

/** Every labelling of the rows that the rules allow, found by trying them all. */
function allowedLabellings({ sizes, structure: { subjectOf, stratumOf } }) {
  const observed = Array.from(groupLabels(sizes));
  const items = [...new Set(observed.map((group, row) => `${subjectOf[row]} ${group}`))].map((key) =>
    key.split(" ").map(Number),
  );
  const setOf = ([subject]) =>
    items.filter(([other]) => other === subject).length > 1
      ? `s${subject}`
      : `b${stratumOf[subjectOf.indexOf(subject)]}`;
  const signature = (groups) =>
    items
      .map((item, at) => `${setOf(item)} ${groups[at]}`)
      .sort()
      .join();
  const wanted = signature(items.map(([, group]) => group));
  const every = items.reduce((all) => all.flatMap((some) => sizes.map((_, group) => [...some, group])), [[]]);
  const itemOf = observed.map((group, row) => items.findIndex(([s, g]) => s === subjectOf[row] && g === group));
  return every
    .filter((groups) => signature(groups) === wanted)
    .map((groups) => itemOf.map((item) => groups[item]).join(""));
}

describe("a design's draws", () => {
  it("list each arrangement of groups once, the observed one first", () =>
    holdsFor(
      [designs.filter(({ structure }) => structure.subjectOf.length <= 8)],
      async (design) => {
        const listed = allOf(permutationsOf(design, 1e6, seeded(1)), (one) => one.labels().join(""));
        assert.equal(listed[0], groupLabels(design.sizes).join(""));
        assert.deepEqual(listed.toSorted(), allowedLabellings(design).sort());
      },
      40,
    ));

  it("are the same in batches, and as bits, lists or sides", () => {
    const draws = permutationsOf(
      designOf([
        [0, 0, 1, 2, 3, 3],
        [0, 1, 4, 5, 5],
      ]),
      99,
      seeded(1),
    );
    const inX = allOf(draws, (one) => [...one.labels().keys()].filter((row) => one.labels()[row] === 0).join());
    assert.deepEqual(
      allOf(draws, (one) => one.sides()[0].join()),
      inX,
    );
    assert.deepEqual(
      allOf(draws, (one) => one.groups()[0].sort().join()),
      inX,
    );
    const batches = [0, 1, 2].map((batch) => splitsOf(batchOfDraws(draws, batch, 10)));
    const fromBits = batches.flatMap((splits) =>
      Array.from({ length: splits.draws - 1 }, (_, draw) =>
        [...Array(11).keys()].filter((row) => isInX(splits, draw + 1, row)).join(),
      ),
    );
    assert.deepEqual(fromBits, inX.slice(1));
  });

  const times = Float64Array.from({ length: 20 }, (_, row) => (7 * row) % 20);
  const small = {
    "pairs and clusters": [
      designOf([
        [0, 1, 2, 2, 3],
        [0, 1, 4, 5],
      ]),
      (one) => one.labels(),
    ],
    "three groups": [
      designOf([
        [0, 1],
        [0, 2],
        [0, 3],
      ]),
      (one) => one.labels(),
    ],
    "one large stratum": [designOf([[0], Array.from({ length: 29 }, (_, row) => row + 1)]), (one) => one.labels()],
    "subjects in three blocks": [designOf([[0, 1, 0, 1, 2, 3, 4]], { blocks: 3 }), (one) => one.partners()],
    "a series in two strata": [
      designFrom(independentRows([20], 2), { series: times, strata: labelled([...times].map((time) => time < 4)) }),
      (one) => one.partners(),
    ],
  };
  for (const [name, [design, form]] of Object.entries(small)) {
    it(`are uniform over the listed arrangements of ${name}`, () => {
      const listed = allOf(permutationsOf(design, 1e6, seeded(1)), (one) => String(form(one)));
      assert.equal(new Set(listed).size, countArrangements(design));
      const tally = new Map(listed.map((key) => [key, 0]));
      const drawn = allOf({ design, count: 40 * listed.length, enumerated: false, key: seeded(2).key }, (one) =>
        String(form(one)),
      );
      for (const key of drawn.slice(1)) tally.set(key, tally.get(key) + 1);
      assert.equal(tally.size, listed.length);
      assert.ok(
        chiSquaredTail(plain.total([...tally.values()].map((count) => (count - 40) ** 2 / 40)), listed.length - 1) >
          0.001,
      );
    });
  }

  it("are counted exactly below 2^53, and no further than 1e300", () => {
    assert.equal(countOrders([[28, 28]]), 7648690600760440);
    assert.equal(
      countOrders([
        [2, 1, 1],
        [1, 1],
      ]),
      24,
    );
    assert.equal(countOrders([[500_000, 500_000]]), 1e300);
  });

  it("give a pair of groups the design of its own rows", () => {
    const pair = designOfGroups(
      designOf([
        [0, 1, 2],
        [0, 3],
        [1, 2, 4],
      ]),
      [0, 2],
    );
    assert.deepEqual([pair.sizes, pair.structure.subjects, countArrangements(pair)], [[3, 3], 4, 8]);
  });
});

describe("sums over pairs of rows that move as a few wholes", () => {
  const kernel = { name: "gaussian", bandwidth: 1.5 };
  // Subjects of unequal size, whose rows take turns.
  const subjectsFrom = (first, rows) => Array.from({ length: rows }, (_, row) => first + (row % 7 < 5 ? row % 3 : 3));

  for (const precision of [64, 32]) {
    it(`are the same by item as by row, in ${precision} bits`, () => {
      const splits = splitsOf(permutationsOf(designOf([subjectsFrom(0, 650), subjectsFrom(3, 530)]), 99, seeded(1)));
      const points = matrixOf(normalRows(seeded(2), 1180, 3));
      const settings = { threads: thisThread, precision: precision === 64 ? 64 : "auto" };
      const [byItem, byRow] = [splits, { ...splits, items: undefined }].map(
        (own) => splitSums([kernel], points, own, settings)[0],
      );
      assert.ok(new Set(byItem.sizesX).size > 1);
      for (const part of ["withinX", "withinY", "between", "towardsX"])
        assertClose([...byItem[part]], [...byRow[part]], { relative: 1e-12 });
    });
  }

  for (const rowsEach of [7, 70]) {
    it(`match the plain sums for three groups of ${rowsEach} rows`, () => {
      const draws = permutationsOf(designOf([0, 3, 6].map((first) => subjectsFrom(first, rowsEach))), 3, seeded(1));
      const rows = normalRows(seeded(2), 3 * rowsEach, 2);
      const gram = plain.gram(plain.plainKernel(kernel), rows);
      const labellings = allOf(draws, (one) => one.labels());
      visitPermutedSums(kernel, matrixOf(rows), draws, thisThread, ({ values }, draw, sizes) => {
        const [labels, expected] = [labellings[draw], Array(9).fill(0)];
        gram.forEach((row, i) =>
          row.forEach((entry, j) => (expected[3 * labels[i] + labels[j]] += i === j ? 0 : entry)),
        );
        assertClose([...values], expected);
        assert.deepEqual(
          sizes,
          [0, 1, 2].map((group) => labels.filter((label) => label === group).length),
        );
      });
    });
  }
});

describe("holding out and subsampling under a design", () => {
  const subjectsIn = ({ structure }, rows) => new Set(Array.from(rows, (row) => structure.subjectOf[row]));

  it("never puts a subject on both sides, and loses no row", () =>
    holdsFor(
      [designs, fc.nat()],
      async (design, seed) => {
        const parts = splitSubjects(design, 0.5, seeded(seed));
        const [training, test] = parts.map((rows) => subjectsIn(design, rows));
        assert.equal(training.size + test.size, design.structure.subjects);
        assert.equal(parts[0].length + parts[1].length, design.structure.subjectOf.length);
      },
      40,
    ));

  it("keeps whole a stratum that has a lone subject in some group", () => {
    const design = designOf(
      [
        [0, 1, 2, 3],
        [4, 5, 6, 7],
      ],
      { strata: 4 },
    );
    const [training] = splitSubjects(design, 0.5, seeded(1));
    assert.equal(training.length, 4);
    assert.equal(new Set(Array.from(training, (row) => design.structure.stratumOf[row])).size, 2);
  });

  it("draws whole subjects, as many in each group as are asked for, and pairs in proportion", () => {
    const twice = (subjects) => subjects.flatMap((subject) => [subject, subject]);
    const design = designOf([twice([0, 1, 2, 3, 4, 5, 6, 7]), twice([0, 1, 2, 3, 8, 9, 10, 11, 12, 13])]);
    const rows = subsamplesOf(design).draw(4, seeded(1));
    assert.deepEqual([rows.filter((row) => row < 16).length, rows.length, subjectsIn(design, rows).size], [8, 16, 6]);
  });
});
