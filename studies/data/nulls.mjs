// Data on which the null hypothesis is true. Each function gives their `size` in words, and a way to draw each kind
// of data that applies: normal, heavy, tied and unbalanced.
import {
  dot,
  exponential,
  independent,
  logNormal,
  normal,
  pick,
  poisson,
  rating,
  repeat,
  student,
  studentRows,
} from "./laws.mjs";
import { NORMAL, ratedGroups, shiftedGroups, shiftedModel, STUDENT } from "./margins.mjs";
import { asBlocks, asGroups, asNetworks, asRoles, asSample, nodeNames, rowsOf } from "./shapes.mjs";

const LAWS = { normal, heavy: student(3), tied: rating };

const forEachLaw = (drawWith) => Object.fromEntries(Object.entries(LAWS).map(([kind, law]) => [kind, drawWith(law)]));

const even = (rows) => [rows / 2, rows / 2];
const uneven = (rows) => [rows / 5, (4 * rows) / 5];

/** Skew is what makes unequal groups hard for a limit law, so the unbalanced data are log-normal. */
const forGroups = (rows, drawWith) => ({
  ...forEachLaw((law) => drawWith(even(rows), law)),
  unbalanced: drawWith(uneven(rows), logNormal),
});

const groupsOf = (columns) => (sizes, law) => (random) =>
  asGroups(sizes.map((size) => rowsOf(random, size, independent(columns, law))));

export const groups = (rows, columns = 3) => ({ size: `${rows} × ${columns}`, ...forGroups(rows, groupsOf(columns)) });

/** One column. The second part of the rows is cut in two. */
export const threeGroups = (rows) => ({
  size: `${rows} × 1, in three groups`,
  ...forGroups(rows, ([first, rest], law) => groupsOf(1)([first, rest / 2, rest / 2], law)),
});

/** Two groups with an outcome of so many labels: equally likely ones, or in unequal groups each half as likely as the last. */
export function labels(rows, count) {
  const law = (ratio) => (random) =>
    `c${pick(
      random,
      repeat(count, (label) => ratio ** label),
    )}`;
  return {
    size: `${rows}, ${count} labels`,
    tied: groupsOf(1)(even(rows), law(1)),
    unbalanced: groupsOf(1)(uneven(rows), law(0.5)),
  };
}

/** Counts of 12 species, whose means scatter by the law. The first is always present, so that no row is empty. */
export const communities = (rows) => ({
  size: `${rows} × 12 counts`,
  ...forGroups(rows, (sizes, law) => (random) => {
    const count = () => Math.floor(Math.abs(3 * law(random)));
    return asGroups(sizes.map((size) => repeat(size, () => [1 + count(), ...repeat(11, count)])));
  }),
});

/** A batch moves every column and is more common in one group. It is allowed for. */
export const groupsInBatches = (rows) => ({
  size: `${rows} × 3, given a batch`,
  ...forGroups(rows, (sizes, law) => (random) => {
    const drawn = sizes.flatMap((size, group) =>
      repeat(size, () => {
        const batch = Number(random.uniform() < (group === 0 ? 0.3 : 0.7));
        return [`g${group}`, `b${batch}`, ...repeat(3, () => law(random) + batch)];
      }),
    );
    const { table } = asRoles(["group", "batch", "a", "b", "c"], drawn);
    return { table, roles: { group: "group", given: ["batch"], columns: ["a", "b", "c"] } };
  }),
});

/** Background, signal and observed rows, of which none is signal. */
export function simulations(background, signal, observed) {
  const drawWith = (law) => (random) =>
    asGroups(
      [background, signal, observed].map((size, group) =>
        rowsOf(
          random,
          size,
          independent(2, () => law(random) + Number(group === 1)),
        ),
      ),
    );
  return {
    size: `${background} + ${signal} + ${observed} × 2`,
    ...forEachLaw(drawWith),
    unbalanced: drawWith(logNormal),
  };
}

export const blocks = (rows, columns = 2) => ({
  size: `${rows} × (${columns} + ${columns})`,
  ...forEachLaw((law) => (random) => asBlocks(repeat(rows, () => rowsOf(random, 2, independent(columns, law))))),
});

/** Both blocks follow a third, which is allowed for. */
export const blocksWithCause = (rows) => ({
  size: `${rows} × (1 + 1), given 1`,
  ...forEachLaw((law) => (random) => {
    const drawn = rowsOf(random, rows, law).map((cause) => [[cause + law(random)], [cause + law(random)], [cause]]);
    return asBlocks(drawn, { given: true });
  }),
});

const sampleOf = (rows, law, options) => (random) => ({ ...asSample(rowsOf(random, rows, law)), options });

export const sequence = (rows) => ({
  size: `${rows} × 2`,
  ...forEachLaw((law) => sampleOf(rows, independent(2, law), {})),
});

export const normalSample = (rows, columns = 2, options = {}) => ({
  size: `${rows} × ${columns}`,
  normal: sampleOf(rows, independent(columns, normal), options),
});

export const modelSample = (rows) => ({
  ...normalSample(rows, 2, { model: "normal" }),
  heavy: sampleOf(rows, studentRows(2, 3), { model: "student-t", df: 3 }),
});

export const groupsAtMargin = (rows) => ({
  size: `${rows} × 1`,
  normal: shiftedGroups(even(rows), NORMAL, 0.6),
  heavy: shiftedGroups(even(rows), STUDENT, 0.6),
  tied: ratedGroups(even(rows), [
    [3, 3, 2, 1, 1],
    [1, 2, 2, 2, 3],
  ]),
  unbalanced: shiftedGroups(uneven(rows), NORMAL, 0.6),
});

export const sampleAtMargin = (rows) => ({
  size: `${rows} × 1`,
  normal: shiftedModel(rows, NORMAL, 0.4),
  heavy: shiftedModel(rows, STUDENT, 0.4),
});

const STRENGTHS = [1, 1.5, 2, 3, 5];

/** Plackett-Luce lists of `length` of five items. */
function preferences(rows, length, names, cellsOf) {
  const listOf = (random) =>
    Array.from(random.sample(STRENGTHS.length, length), (item) => ({
      item,
      time: exponential(random) / STRENGTHS[item],
    }))
      .sort((a, b) => a.time - b.time)
      .map(({ item }) => `item ${item}`);
  const drawWith = (sizes) => (random) =>
    asRoles(
      ["group", ...names],
      sizes.flatMap((size, group) => repeat(size, () => [`g${group}`, ...cellsOf(listOf(random))])),
    );
  return { size: `${rows} lists of ${length}`, normal: drawWith(even(rows)), unbalanced: drawWith(uneven(rows)) };
}

export const comparisons = (rows) => preferences(rows, 2, ["winner", "loser"], (list) => list);

export const rankings = (rows) => preferences(rows, 4, ["ranking"], (list) => [list.join(">")]);

/** Two Poisson streams of one rate, whose times follow the law. */
export const events = (count) => ({
  size: `about ${count} events`,
  ...forEachLaw((law) => (random) => {
    const ofGroup = (group) => repeat(poisson(random, count / 2), () => [group, law(random)]);
    return asRoles(["group", "time"], ["g0", "g1"].flatMap(ofGroup));
  }),
});

/** Meetings without communities, whose times follow the law. Unbalanced: activity varies fourfold. */
export function meetings(count, individuals, { evenOnly = false } = {}) {
  const drawWith = (law, spread = 0) => {
    const activity = repeat(individuals, (place) => 1 + (spread * place) / (individuals - 1));
    const meeting = (random) => {
      const [from, to] = repeat(2, () => pick(random, activity));
      return from === to ? meeting(random) : [`n${from}`, `n${to}`, law(random)];
    };
    return (random) => asRoles(["from", "to", "time"], rowsOf(random, count, meeting));
  };
  return {
    size: `${count} events, ${individuals} nodes`,
    ...forEachLaw(drawWith),
    ...(!evenOnly && { unbalanced: drawWith(normal, 3) }),
  };
}

const [NODES, TESTED] = [16, 6];

/** Networks around a mean of rank 2, which the groups share only among the tested nodes. Tied: edges of 0 or 1. */
export function networks(count) {
  const drawWith = (sizes, edgeOf) => (random) => {
    const shared = rowsOf(random, TESTED, independent(2, normal));
    const drawn = sizes.map((size) => {
      const places = [...shared, ...rowsOf(random, NODES - TESTED, independent(2, normal))];
      return repeat(size, () => places.map((a, i) => places.map((b, j) => (i < j ? edgeOf(random, dot(a, b)) : 0))));
    });
    return { ...asNetworks(drawn), options: { rows: nodeNames(0, TESTED) } };
  };
  const noisy = (law) => (random, mean) => mean + law(random);
  return {
    size: `${count} networks, ${NODES} nodes`,
    ...forGroups(count, (sizes, law) => drawWith(sizes, noisy(law))),
    tied: drawWith(even(count), (random, mean) => Number(random.uniform() < 1 / (1 + Math.exp(-mean)))),
  };
}
