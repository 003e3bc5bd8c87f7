import assert from "node:assert/strict";
import { inputs } from "../../src/input/index.js";
import { assertRefused } from "../kit/assertions.js";
import { read } from "../table/reading.js";
import { build, csv } from "./building.js";

const columns = {
  arm: ["a", "b", "a", "b", "a", "b"],
  batch: ["p", "q", "q", "p", "", "r"],
  age: [31, 45, 27, 52, 38, 40],
  x: [1.5, 0.2, 3.1, 2.2, 0.7, 1.1],
  y: [2.5, 4.2, 0.1, 1.2, 3.7, 0.4],
};
const file = csv(columns);
const guess = async (input, cells) => input.guess([await read(csv(cells), {}, "a.csv")]);

describe("blocks with given columns", () => {
  const input = inputs.blocks({ min: 2, max: 2, minRows: 2, given: true });

  it("keeps them out of the default blocks, codes text and drops incomplete rows", async () => {
    const { data, roles, rowsDropped, size } = await build(input, file, { given: ["AGE", "batch"] });
    assert.deepEqual(roles, { blocks: [["x"], ["y"]], given: ["age", "batch"] });
    assert.deepEqual(data.given.columns, ["age", "batch=p", "batch=q", "batch=r"]);
    assert.deepEqual([data.blocks.length, data.rows, rowsDropped, size.given], [2, 5, 1, 4]);
  });

  it("refuses a column in two roles", () =>
    assertRefused(build(input, file, { blocks: [["x"], ["y"]], given: ["x"] }), /both --block and --given/));

  it("guesses them by name", async () =>
    assert.deepEqual(await guess(input, columns), { blocks: [["x"], ["y"]], given: ["batch", "age"] }));
});

describe("the input of a model", () => {
  const input = inputs.model({ minRows: 2 });

  it("lines the terms up with the pooled rows", async () => {
    const { data, roles } = await build(input, file, { group: "arm", given: ["batch", "age"] });
    assert.deepEqual(roles.columns, ["x", "y"]);
    assert.deepEqual(data.given, [
      { name: "batch", values: Float64Array.of(0, 1, 1, 0, 2), levels: ["p", "q", "r"] },
      { name: "age", values: Float64Array.of(31, 27, 45, 52, 40) },
    ]);
  });

  it("matches labels across files", async () => {
    const files = [csv({ batch: ["p", "q"], x: [0.5, 2.5] }), csv({ batch: ["q", "p"], x: [1.5, 0.1] })];
    const { data } = await build(input, files, { given: ["batch"] });
    assert.deepEqual([...data.given[0].values], [0, 1, 1, 0]);
  });

  it("takes a covariate in place of groups", async () => {
    const { data, roles } = await build(input, file, { covariate: "age" });
    assert.deepEqual([[...data.covariate.values], roles], [columns.age, { columns: ["x", "y"], covariate: "age" }]);
  });

  it("refuses roles that clash", async () => {
    await assertRefused(build(input, file, {}), /needs a term to test/);
    await assertRefused(build(input, file, { group: "arm", covariate: "age" }), /not both/);
    await assertRefused(build(input, file, { covariate: "arm" }), /holds text/);
    await assertRefused(build(input, file, { group: "arm", given: ["arm"] }), /both --group and --given/);
    await assertRefused(build(input, file, { group: "arm", given: ["x"], columns: ["x"] }), /--given and --columns/);
  });

  it("guesses what to allow for, and a covariate where there are no groups", async () => {
    const { age, x, y } = columns;
    const expected = { group: "arm", levels: ["a", "b"], columns: ["x", "y"], given: ["batch", "age"] };
    assert.deepEqual(await guess(input, columns), expected);
    assert.deepEqual(await guess(input, { age, x, y }), { columns: ["x", "y"], covariate: "age" });
  });
});
