// What every test of preferences must do: the counterparts of the checks on numeric columns.
import assert from "node:assert/strict";
import { assertClose } from "./assertions.js";
import { repeated, runComparisons, runRankings } from "./preferences.js";

export const takesPreferences = ({ input }) => input.roles.some(({ name }) => name === "winner" || name === "ranking");

export function preferenceChecks({ id, input }, { unlessRefused, assertFindsNothing }) {
  const weighted = input.roles.some(({ name }) => name === "winner");
  const runOn = weighted ? runComparisons : runRankings;
  const runHere = (groups, settings) => runOn(id, groups, {}, { diagnostics: true, ...settings });
  const [usual, upset] = [
    ["a", "b"],
    ["b", "a"],
  ];
  const plain = [repeated(120, usual), repeated(120, upset)];

  it("never gives p = 0, however plain the effect", async () => {
    const { pValue, reject, warnings } = await runHere(plain);
    assert.deepEqual([reject, pValue > 0, warnings], [true, true, []]);
  });

  it("never finds an effect when everyone agrees", async () => {
    assert.ok(!(await unlessRefused(runHere([repeated(120, usual), repeated(70, usual)])))?.reject);
  });

  it("takes a pair that everyone agrees on beside one that differs", async () => {
    assert.ok((await runHere(plain.map((rows) => [...rows, ...repeated(50, ["c", "d"])]))).reject);
  });

  it("loses no tie to rounding", async () => {
    // With one upset in equal groups, every resample equals the data.
    for (const count of [10, 120]) {
      const groups = [[upset, ...repeated(count - 1, usual)], repeated(count, usual)];
      assert.equal((await assertFindsNothing((seed) => runHere(groups, { seed }))).pValue, 1);
    }
  });

  it("keeps items apart whose names are integers past 53 bits", async () => {
    const renamed = plain.map((rows) =>
      rows.map((row) => row.map((item) => `9007199254740${item === "a" ? 992 : 993}`)),
    );
    const [near, far] = [await runHere(plain), await runHere(renamed)];
    assertClose(far, { statistic: near.statistic, pValue: near.pValue });
  });

  if (!weighted) return;
  it("counts weights past 32 bits", async () => {
    const tallies = (lead) => [
      [...usual, 7.5e12 + lead],
      [...upset, 7.5e12 - lead],
    ];
    assert.ok(!(await runHere([tallies(0), tallies(1e6)])).reject);
    const { reject, pValue } = await runHere([tallies(0), tallies(2e7)]);
    assert.ok(reject && pValue > 0);
  });
}
