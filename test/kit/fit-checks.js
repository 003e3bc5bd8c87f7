// What every test of fit or of equivalence must do: the counterparts of the checks on tests that find differences.
import assert from "node:assert/strict";
import { assertClose, assertRefused } from "./assertions.js";
import { mapCells, normalRows, rowsOf, runGroups, seeded } from "./data.js";
import { runSample } from "./one-sample.js";

const ROWS = 200;

export const asksOfFit = ({ question }) => question === "goodness-of-fit" || question === "equivalence";

export function fitChecks({ id, question, input, options: declared }, { unlessRefused }) {
  const isEquivalence = question === "equivalence";

  /** Sets the rows against normal ones with this mean and deviation: a model, a second group, or any normal law. */
  function runHere(rows, { mean = 0, deviation = 1, ...options } = {}) {
    const settings = { diagnostics: true };
    if (input.roles.some(({ atATime }) => atATime === 1))
      return runSample(
        id,
        rows.map((row) => row.slice(0, 1)),
        options,
        settings,
      );
    if ("model" in declared)
      return runSample(id, rows, { model: "normal", mean: [mean], covariance: [deviation ** 2], ...options }, settings);
    if (!input.filePerGroup) return runSample(id, rows, options, settings);
    const normal = mapCells(
      normalRows(seeded(9), ROWS, rows[0].length),
      (value) => mean + Math.round(1e3 * deviation * value) / 1e3,
    );
    return runGroups(id, [rows, normal], options, settings);
  }
  const fitting = normalRows(seeded(1), ROWS, 2);
  const clusters = fitting.map((row, i) => row.map((value) => value + (i % 3 ? 3 : 30)));

  it("never gives p = 0, however plain the case", async () => {
    const { pValue, reject, warnings } = await (isEquivalence ? runHere(fitting, { margin: 0.8 }) : runHere(clusters));
    assert.ok(reject && pValue > 0);
    assert.ok(!warnings.some((warning) => /is left out, because/.test(warning)));
  });

  it("refuses rows that are all the same, or else takes them for a misfit", async () => {
    const result = await unlessRefused(runHere(rowsOf(ROWS, 2, () => 0.1)));
    assert.ok(!result || result.reject !== isEquivalence);
  });

  it("takes a constant column beside varying ones", async () => {
    const { reject, warnings } = await runHere(clusters.map(([value]) => [value, 0.1]));
    assert.equal(reject, !isEquivalence);
    assert.ok(!warnings.some((warning) => /is left out, because/.test(warning)));
  });

  it("works when most distances are 0, and refuses a bandwidth of 0", async () => {
    const result = await runHere(fitting.map(([value]) => [value > 1.2 ? 1 : 0]));
    if (!("bandwidth" in declared)) return assert.ok(result.reject);
    assert.ok(result.details.bandwidth > 0);
    await assertRefused(runHere(fitting, { bandwidth: 0 }), /bandwidth cannot be "0"/);
  });

  it("gives the same answer on integers past 32 bits as near 0", async () => {
    const small = mapCells(fitting, (value) => Math.round(1000 * value));
    const near = await runHere(small, { deviation: 1000 });
    const far = await runHere(
      mapCells(small, (value) => value + 7.5e9),
      { mean: 7.5e9, deviation: 1000 },
    );
    assertClose(far, { statistic: near.statistic, pValue: near.pValue }, { relative: 1e-4, absolute: 0 });
  });
}
