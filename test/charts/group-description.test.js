import assert from "node:assert/strict";
import fc from "fast-check";
import { run, tableFrom } from "nullbench";
import { largestGap } from "../../src/sdk/charts/group-description.js";

describe("the columns by group", () => {
  it("have the gap that a plain count gives, also with ties and several groups", () => {
    const samples = fc.array(fc.array(fc.integer({ min: 0, max: 6 }), { minLength: 1 }), {
      minLength: 2,
      maxLength: 4,
    });
    const property = fc.property(samples, (lists) => {
      const sharesAt = (at) => lists.map((list) => list.filter((value) => value <= at).length / list.length);
      const plain = Math.max(...lists.flat().map((at) => Math.max(...sharesAt(at)) - Math.min(...sharesAt(at))));
      assert.equal(largestGap(lists.map((list) => Float64Array.from(list).sort())), plain);
    });
    fc.assert(property, { seed: 1 });
  });

  it("come with a two-sample result, ordered by gap whatever their units, and marked as description", async () => {
    const table = tableFrom({
      g: [..."aaabbb"],
      large: [100.5, 300, 500, 200, 400, 600],
      small: [1.5, 2.5, 3.5, 5, 7, 9],
    });
    const { diagnostics } = await run("energy", table, { roles: { group: "g" } });
    const [described, ...boxes] = diagnostics.filter(({ descriptive }) => descriptive);
    assert.deepEqual(described.columns, ["Column", "Gap", "Mean, a", "Mean, b", "SD, a", "SD, b"]);
    assert.deepEqual(described.rows[0].cells, ["small", 1, 2.5, 7, 1, 2]);
    assert.deepEqual(
      boxes.map(({ y }) => y.label),
      ["small", "large"],
    );
  });
});
