// What the classical tests' slow, plain versions share, and ways to run a test on lists of numbers.
import { run, tableFrom } from "nullbench";
import { seeded } from "../../kit/data.js";

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const variance = (values) => sum(values.map((value) => (value - mean(values)) ** 2)) / (values.length - 1);
export const count = (values, holds) => values.filter(holds).length;
export const share = (values, holds) => count(values, holds) / values.length;
export const sorted = (values) => values.toSorted((a, b) => a - b);
export const median = (values) => (sorted(values)[(values.length - 1) >> 1] + sorted(values)[values.length >> 1]) / 2;
export const ranks = (values) =>
  values.map((value) => count(values, (other) => other < value) + (count(values, (other) => other === value) + 1) / 2);

export const normals = (random, length, shift = 0, spread = 1) =>
  Array.from({ length }, () => shift + spread * random.normal());
/** Whole numbers with many ties. */
export const ratings = (seed, length, shift = 0) =>
  normals(seeded(seed), length, shift, 1.5).map((value) => Math.round(value) + 0);

/** Every way to take `size` of the values, as the taken ones and the rest. */
export function splitsOf(values, size) {
  const picks = (mask, bit) => values.filter((_, at) => ((mask >> at) & 1) === bit);
  return Array.from({ length: 2 ** values.length }, (_, mask) => [picks(mask, 1), picks(mask, 0)]).filter(
    ([x]) => x.length === size,
  );
}

export const SIDES = ["two-sided", "less", "greater"];

/** The share of `all` that is as extreme as `observed`, where both are measured from the null's centre. */
export const shareAsExtreme = (all, observed, side) =>
  share(
    all,
    (value) =>
      ({ less: observed - value, greater: value - observed, "two-sided": Math.abs(value) - Math.abs(observed) })[
        side
      ] >= -1e-9,
  );

/** Runs a test on groups g0, g1, … `subject` or `strata` gives a row's label from its place and its group. */
export function runOn(test, groups, options = {}, { subject, strata, ...settings } = {}) {
  const cells = (cell) => groups.flatMap((values, group) => values.map((value, at) => cell(at, group, value)));
  const table = tableFrom({
    group: cells((_, group) => `g${group}`),
    v: cells((_, __, value) => value),
    ...(subject && { who: cells((at, group) => `s${subject(at, group)}`) }),
    ...(strata && { site: cells((at, group) => `b${strata(at, group)}`) }),
  });
  const roles = {
    ...(groups.length > 1 && { group: "group" }),
    columns: ["v"],
    ...(subject && { subject: "who" }),
    ...(strata && { strata: ["site"] }),
  };
  return run(test, table, { roles, options, diagnostics: false, ...settings });
}

export const PAIRED = { subject: (at) => at };
export const ONE_COLUMN = { minRows: 5, maxRows: 70, maxColumns: 1 };

/** For `assertLevel` and `assertPower`: normal groups of 20 with these means. */
export const onNormalGroups = (test, means, options, settings) => (random, seed) =>
  runOn(
    test,
    means.map((shift) => normals(random, 20, shift)),
    options,
    { seed, ...settings },
  );
