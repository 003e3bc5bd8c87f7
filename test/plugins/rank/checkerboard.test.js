import assert from "node:assert/strict";
import { assertClose, assertNearShare } from "../../kit/assertions.js";
import { normalRows, rowsOf, runBlocks, seeded } from "../../kit/data.js";
import { independenceProperties } from "../../kit/properties.js";
import { plainBandwidths, shuffledPValues } from "./plain-ranks.js";
import { followsDesigns, outlinesFollowDesigns } from "./designs.js";
import { rankSimulations } from "./simulations.js";
import * as plain from "../../kit/plain.js";

const runOn = (columns, ...rest) =>
  runBlocks(
    "checkerboard",
    columns.map((column) => column.map((value) => [value])),
    ...rest,
  );

/** The kernel's mean between two intervals of n slots, by the midpoint rule on a fine grid. */
function intervalMeans(n, bandwidth) {
  const fine = Math.ceil(600 / n);
  const kernel = (gap) => Math.exp(-((gap / (fine * n)) ** 2) / (2 * bandwidth ** 2));
  const ofSlots = Array.from({ length: n }, (_, gap) =>
    plain.average(rowsOf(fine, fine, (i, j) => kernel(gap * fine + i - j)).flat()),
  );
  const known = new Map();
  return ([a, b], [c, d]) => {
    const key = ((a * 1000 + b) * 1000 + c) * 1000 + d;
    if (!known.has(key))
      known.set(key, plain.average(rowsOf(b - a, d - c, (i, j) => ofSlots[Math.abs(a + i - c - j)]).flat()));
    return known.get(key);
  };
}

function plainMmd(columns, between) {
  const n = columns[0].length;
  const rows = columns[0].map((_, row) =>
    columns.map((column) => [
      column.filter((value) => value < column[row]).length,
      column.filter((value) => value <= column[row]).length,
    ]),
  );
  const kernel = (x, y) => x.reduce((product, interval, column) => product * between(interval, y[column]), 1);
  const whole = columns.map(() => [0, n]);
  return Math.sqrt(
    plain.average(plain.gram(kernel, rows).flat()) -
      2 * plain.average(rows.map((row) => kernel(row, whole))) +
      kernel(whole, whole),
  );
}

/** The MMD of points on the diagonal from the uniform law. */
function plainCeiling(p, bandwidth) {
  const points = Array.from({ length: 600 }, (_, at) => (at + 0.5) / 600);
  const matrix = plain.gram((a, b) => Math.exp(-((a - b) ** 2) / (2 * bandwidth ** 2)), points);
  const means = matrix.map(plain.average);
  return Math.sqrt(
    plain.average(matrix.flat().map((value) => value ** p)) -
      2 * plain.average(means.map((value) => value ** p)) +
      plain.average(means) ** p,
  );
}

describe("checkerboard", () => {
  const random = seeded(1);
  const [rating, flag] = [4, 2].map((levels) => Array.from({ length: 12 }, () => random.integer(levels)));
  const [continuous] = normalRows(random, 1, 12);

  for (const [columns, options] of [
    [[rating, flag], {}],
    [[rating, continuous, flag], { aggregate: "sum", bandwidth: [0.15, 0.4] }],
    [[continuous, rating], { aggregate: "fdr", bandwidth: "median" }],
  ]) {
    it(`matches the plain version on ${columns.length} columns with ${JSON.stringify(options)}`, async () => {
      const bandwidths = plainBandwidths(options.bandwidth, columns.length);
      const scales = bandwidths.map((bandwidth) => ({
        between: intervalMeans(12, bandwidth),
        ceiling: plainCeiling(columns.length, bandwidth),
      }));
      const statistics = (lists) => {
        const values = scales.map(({ between, ceiling }) => plainMmd(lists, between) / ceiling);
        return [options.aggregate === "sum" ? plain.total(values) : Math.max(...values), ...values];
      };
      const [statistic, ...values] = statistics(columns);
      const result = await runOn(columns, { ...options, resamples: 4999 });
      const details = {
        distinct: columns.map((column) => new Set(column).size),
        scales: values.map((dependence, at) => ({ dependence, mmd: dependence * scales[at].ceiling })),
      };
      assertClose(result, { statistic, details }, { relative: 1e-4 });
      const ours = [result.pValue, ...result.details.scales.map(({ pValue }) => pValue)];
      shuffledPValues(columns, statistics, seeded(2), 400).forEach((share, at) =>
        assertNearShare(share, ours[at], 400),
      );
    });
  }

  it("agrees with the plain version when there are too many values to tabulate", async () => {
    const columns = normalRows(seeded(3), 2, 520);
    const { details } = await runOn(columns, { bandwidth: 0.3, resamples: 1 });
    assertClose(details.scales[0].mmd, plainMmd(columns, intervalMeans(520, 0.3)), { relative: 1e-4 });
  });

  it("takes many rows of ratings, and draws which combinations are common", async () => {
    const stars = Array.from({ length: 30_000 }, () => random.integer(3));
    const { reject, diagnostics } = await runOn(
      [stars, stars.map((value) => Number(value === 1))],
      { resamples: 19 },
      { diagnostics: true },
    );
    assert.ok(reject);
    assert.deepEqual(
      diagnostics[0].values.map((line) => line.map(Math.sign)),
      [
        [-1, 1, -1],
        [1, -1, 1],
      ],
    );
  });

  independenceProperties("checkerboard", { minRows: 12, maxColumns: 1, options: { resamples: 19 } });
  rankSimulations("checkerboard", 1);

  followsDesigns("checkerboard", [{}, { aggregate: "sum" }]);
  outlinesFollowDesigns("checkerboard", 60);
});
