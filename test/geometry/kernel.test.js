import assert from "node:assert/strict";
import { thisThread } from "../../src/numerics/threads.js";
import { resolveKernel, resolveKernelOnSubset } from "../../src/geometry/kernel.js";
import { assertClose, assertWarns } from "../kit/assertions.js";
import { matrixOf, normalRows, rowsOf, seeded } from "../kit/data.js";

const MEDIAN = { kernel: "gaussian", bandwidth: "median" };

function resolved(rows, options = MEDIAN, resolve = resolveKernelOnSubset) {
  const warnings = [];
  const context = { random: seeded(1), threads: thisThread, warn: (message) => warnings.push(message) };
  return { ...resolve(options, matrixOf(rows), context), warnings };
}

describe("a bandwidth from a subset of the rows", () => {
  const sorted = [...normalRows(seeded(1), 2001, 2), ...normalRows(seeded(2), 2000, 2, 2)];

  it("is the exact median up to 4,000 rows", () => {
    assert.deepEqual(resolved(sorted.slice(1)), resolved(sorted.slice(1), MEDIAN, resolveKernel));
  });

  it("is close to it above that, in a sorted file too, and says so", () => {
    const result = resolved(sorted);
    assertClose(result.bandwidth, resolved(sorted, MEDIAN, resolveKernel).bandwidth, { relative: 0.05 });
    assertWarns(result, /2,000 of the 4,001 rows/);
  });

  it("says nothing when no median is needed", () => {
    assert.deepEqual(resolved(sorted, { ...MEDIAN, kernel: "linear" }).warnings, []);
    assert.deepEqual(resolved(sorted, { ...MEDIAN, bandwidth: 2 }).warnings, []);
  });

  it("finds the one row that differs, and refuses only if there is none", () => {
    assert.equal(resolved(rowsOf(100_000, 1, (row) => (row === 77 ? 4 : 1))).bandwidth, 3);
    assert.throws(() => resolved(rowsOf(5000, 1, () => 1)), /all identical/);
  });
});
