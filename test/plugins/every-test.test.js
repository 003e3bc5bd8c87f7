// What every registered test must do, today's and future ones. Most are faults that other statistics tools have shipped.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { listTests } from "nullbench";
import { assertClose, assertRefused } from "../kit/assertions.js";
import { briefOptions } from "../kit/brief.js";
import { ROOT } from "../kit/command-line.js";
import { mapCells, normalRows, rowsOf, runBlocks, runGroups, runRows, seeded } from "../kit/data.js";
import { asksOfFit, fitChecks } from "../kit/fit-checks.js";
import { networkChecks, takesEventsOrEdges } from "../kit/network-checks.js";
import { preferenceChecks, takesPreferences } from "../kit/preference-checks.js";

const ROWS = 120;
// To find a plain effect.
const LONG_ENOUGH = { resamples: 59, epochs: 20 };
const SEE_ONLY_SPREAD = ["dispersion"];

/** For a test of three groups, the last quarter of the second list is the third. */
function runThree(id, [first, second], ...rest) {
  const cut = Math.floor(0.75 * second.length);
  return runGroups(id, [first, second.slice(0, cut), second.slice(cut)], ...rest);
}

/** How to run a test on two lists of rows, and two lists in which there is plainly something to find. */
function kindOf({ id, input, question }) {
  const takesThree = input.roles.some(({ name, count }) => name === "levels" && count?.min === 3);
  if (asksOfFit({ question }) && !takesThree) return { ownChecks: fitChecks };
  if (takesPreferences({ input })) return { ownChecks: preferenceChecks };
  if (takesEventsOrEdges({ input })) return { ownChecks: networkChecks };
  const roles = input.roles.map(({ name }) => name);
  const first = normalRows(seeded(1), ROWS, 2);
  const runOnGroups = takesThree ? runThree : runGroups;
  if (SEE_ONLY_SPREAD.includes(id))
    return { runOn: runOnGroups, plain: [first, mapCells(normalRows(seeded(2), ROWS, 2), (value) => 50 * value)] };
  if (roles.includes("group")) return { runOn: runOnGroups, plain: [first, normalRows(seeded(2), ROWS, 2, 50)] };
  if (roles.includes("blocks")) return { runOn: runBlocks, plain: [first, mapCells(first, (value) => 3 * value + 1)] };
  if (roles.includes("series"))
    return {
      runOn: (id, parts, ...rest) => runRows(id, parts.flat(), ...rest),
      plain: [first, normalRows(seeded(2), ROWS, 2, 50)],
    };
  throw new Error(`These checks cannot make data for ${id}. Add its kind of input here.`);
}

/** The result, or undefined if the data were refused by a check that names the cause. */
async function unlessRefused(promise) {
  try {
    return await promise;
  } catch (error) {
    assert.equal(error.name, "Refusal", error.stack);
    assert.doesNotMatch(error.message, /NaN|Infinity|undefined/);
    return undefined;
  }
}

/** A test that shuffles, or breaks ties at random, may raise one false alarm by chance; a fault raises it on most seeds. */
async function assertFindsNothing(runWithSeed) {
  const first = await unlessRefused(runWithSeed(1));
  if (!first?.reject) return first;
  const others = await Promise.all([2, 3, 4, 5, 6, 7].map(runWithSeed));
  assert.ok(others.filter(({ reject }) => reject).length <= 1, first.verdict);
  return first;
}

for (const test of await listTests()) {
  const { runOn, plain, ownChecks } = kindOf(test);
  const singleColumns = test.input.roles.some(
    ({ name, shorthand, atATime }) => (name === "blocks" && shorthand) || atATime,
  );
  const fitted = (parts) => (singleColumns ? parts.map((rows) => rows.map((row) => row.slice(0, 1))) : parts);
  // An outcome that is read as labels gets three of them, or another three if its values are far from the rest.
  const takesLabels = test.input.roles.some(({ name, as }) => name === "columns" && as === "labels");
  const labelOf = (value) =>
    `${Math.abs(value - 50) < 9 && !Number.isInteger(value) ? "far" : "near"} ${((Math.round(value) % 3) + 3) % 3}`;
  const runHere = (parts, options, settings) =>
    runOn(
      test.id,
      fitted(takesLabels ? parts.map((rows) => mapCells(rows, labelOf)) : parts),
      { ...briefOptions(test, LONG_ENOUGH), ...options },
      { diagnostics: true, ...settings },
    );
  const decides = test.question !== "estimate";

  describe(`${test.id}, like every test,`, () => {
    it("has a guide, its own tests, reference cases and a page", () => {
      assert.ok(test.guide.use && test.guide.assumptions.length > 0 && test.guide.charts.length > 0);
      const needed = [
        `test/plugins/${test.family}/${test.id}.test.js`,
        `test/reference/${test.id}`,
        `docs/tests/${test.id}.md`,
      ];
      assert.deepEqual(
        needed.filter((path) => !existsSync(join(ROOT, path))),
        [],
      );
    });

    // The rest need numeric columns. An input that has none brings its own counterparts.
    if (ownChecks) return ownChecks(test, { unlessRefused, assertFindsNothing });

    it("never gives p = 0, however plain the effect", async () => {
      const { pValue, eValue, reject, warnings } = await runHere(plain);
      assert.equal(reject, decides ? true : undefined);
      assert.ok(!decides || pValue > 0 || eValue > 0);
      assert.ok(!warnings.some((warning) => /is left out, because/.test(warning)));
    });

    it("never finds an effect in constant columns", async () => {
      const constant = rowsOf(ROWS, 2, () => 0.1);
      const shapes =
        runOn === runBlocks
          ? [
              [constant, plain[0]],
              [plain[0], constant],
            ]
          : [[constant, constant]];
      for (const parts of shapes) assert.ok(!(await unlessRefused(runHere(parts)))?.reject);
    });

    it("takes a constant column beside varying ones", async () => {
      const result = await unlessRefused(runHere(plain.map((rows) => rows.map((row) => [...row, 0.1]))));
      assert.ok(!result || !decides || result.reject);
    });

    it("loses no tie to rounding", async () => {
      // With one odd row in equal groups, or two blocks of one odd row each, almost every resample equals the data.
      for (const count of [10, ROWS]) {
        const oddAt = (odd) =>
          rowsOf(count, 2, (row, column) => (row === odd && column === 0 ? 7.3 : 0.1 * (column + 1)));
        await assertFindsNothing((seed) => runHere([oddAt(2), oddAt(runOn === runBlocks ? 5 : -1)], {}, { seed }));
      }
    });

    it("works when most distances are 0, and refuses a bandwidth of 0", async () => {
      const rare = [3, 4].map((seed) => normalRows(seeded(seed), ROWS, 1).map(([value]) => [value > 1.2 ? 1 : 0]));
      const result = await assertFindsNothing((seed) => runHere(rare, {}, { seed }));
      assert.notEqual(result?.details.bandwidth, 0);
      if ("bandwidth" in test.options) await assertRefused(runHere(plain, { bandwidth: 0 }), /bandwidth cannot be "0"/);
    });

    it("gives the same answer on integers past 32 bits as near 0", async () => {
      const small = [5, 6].map((seed) =>
        mapCells(normalRows(seeded(seed), ROWS, 2), (value) => Math.round(300 * value)),
      );
      const large = small.map((rows) => mapCells(rows, (value) => value + 7.5e9));
      // A method that depends on where 0 is must say so, and agree once the columns are centred.
      const standardize = (await runHere(large)).warnings.some((warning) => /far from 0/.test(warning));
      const options = standardize ? { standardize } : {};
      const [near, far] = [await runHere(small, options), await runHere(large, options)];
      assertClose(far, { statistic: near.statistic, pValue: near.pValue }, { relative: 1e-5, absolute: 1e-9 });
    });
  });
}
