// A slow, plain version of every design: list the arrangements by hand, and run the test on each without the design.
import assert from "node:assert/strict";
import { run, tableFrom } from "nullbench";
import { assertClose } from "./assertions.js";
import { seeded } from "./data.js";

/** Every different order of the items. */
export function ordersOf(items) {
  if (items.length < 2) return [items];
  return [...new Set(items)].flatMap((first) =>
    ordersOf(items.toSpliced(items.indexOf(first), 1)).map((rest) => [first, ...rest]),
  );
}

const product = (lists) => lists.reduce((all, list) => all.flatMap((some) => list.map((one) => [...some, one])), [[]]);

export const tableOfRecords = (records) =>
  tableFrom(Object.fromEntries(Object.keys(records[0]).map((name) => [name, records.map((record) => record[name])])));

// Each item is a subject, its site, its group and its rows. Items of unequal size make the groups' sizes vary.
const ITEMS = [
  ["p1", "north", "x", 4],
  ["p1", "north", "y", 3],
  ["p2", "south", "y", 5],
  ["p2", "south", "x", 3],
  ["s1", "north", "x", 3],
  ["s2", "north", "y", 5],
  ["s3", "north", "y", 4],
  ["s4", "south", "x", 5],
  ["s5", "south", "y", 3],
];
const EXCHANGES = [
  [0, 1],
  [2, 3],
  [4, 5, 6],
  [7, 8],
];

/** A mixed design in two strata, with 24 arrangements. `cellsOf(random, isY)` gives one row's other columns. */
export function mixedStudy(cellsOf, seed = 1) {
  const random = seeded(seed);
  const rows = ITEMS.flatMap(([subject, site, group, count], item) =>
    Array.from({ length: count }, () => ({
      item,
      record: { subject, site, group, ...cellsOf(random, group === "y") },
    })),
  );
  random.shuffle(rows);
  const arranged = product(EXCHANGES.map((items) => ordersOf(items.map((item) => ITEMS[item][2])))).map((orders) =>
    rows.map(({ item, record }) => ({ ...record, group: orders.flat()[item] })),
  );
  return {
    records: rows.map(({ record }) => record),
    arranged,
    roles: { group: "group", levels: ["x", "y"] },
    design: { subject: "subject", strata: ["site"] },
  };
}

/** Subjects of 3, 3, 3, 4, 4, 2 and 2 rows, in two blocks: 24 arrangements. */
function blockStudy(seed = 1) {
  const random = seeded(seed);
  const subjects = [3, 3, 3, 4, 4, 2, 2].map((rows, subject) =>
    Array.from({ length: rows }, () => {
      const a = random.normal();
      return { subject: `s${subject}`, a, b: 0.3 * a + random.normal() };
    }),
  );
  const arranged = product(
    [
      [0, 1, 2],
      [3, 4],
      [5, 6],
    ].map(ordersOf),
  ).map((orders) =>
    orders.flat().flatMap((from, to) => subjects[to].map((row, at) => ({ ...row, b: subjects[from][at].b }))),
  );
  return { records: subjects.flat(), arranged, roles: { blocks: [["a"], ["b"]] }, design: { subject: "subject" } };
}

/**
 * The test's p-value under the study's design must be the share of its arrangements whose `evidence`, from a plain run,
 * is at least that of the data. So this suits a statistic that depends on the labelled rows alone.
 */
export async function assertCountsArrangements(
  test,
  study,
  { options = {}, roles: more = {}, evidence = ({ statistic }) => statistic } = {},
) {
  const roles = { ...study.roles, ...more };
  const plain = (records) =>
    run(test, tableOfRecords(records), { roles, options: { ...options, resamples: 1 }, diagnostics: false });
  const designed = await run(test, tableOfRecords(study.records), { roles: { ...roles, ...study.design }, options });
  const observed = await plain(study.records);
  assertClose(designed.statistic, observed.statistic, { relative: 1e-7, absolute: 1e-10 });

  const least = evidence(observed) - 1e-9 * Math.abs(evidence(observed));
  let reached = 0;
  for (const records of study.arranged) if (evidence(await plain(records)) >= least) reached++;
  const count = study.arranged.length;
  assertClose(designed.pValue, reached / count);
  assert.deepEqual([designed.design.arrangements, designed.design.enumerated], [count, true]);
  assert.equal(designed.details.resamples ?? count - 1, count - 1);
}

/** For a test of two groups. `columns` is how many variables it gets. */
export function assertFollowsGroupDesign(test, { columns = 2, seed, ...settings } = {}) {
  const names = Array.from({ length: columns }, (_, column) => `v${column}`);
  const cellsOf = (random, isY) => Object.fromEntries(names.map((name) => [name, random.normal() + 0.3 * isY]));
  return assertCountsArrangements(test, mixedStudy(cellsOf, seed), { ...settings, roles: { columns: names } });
}

/** For a test of independence. */
export const assertFollowsBlockDesign = (test, { seed, ...settings } = {}) =>
  assertCountsArrangements(test, blockStudy(seed), settings);
