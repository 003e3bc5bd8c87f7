import assert from "node:assert/strict";
import { inputs } from "../../src/input/index.js";
import { toNested } from "../../src/numerics/matrix.js";
import { read, refusal } from "../table/reading.js";
import { build } from "./building.js";

const pair = inputs.blocks({ min: 2, max: 2, minRows: 3 });
const TEXT = "g,x1,x2,y\na,1.5,7,10\nb,NA,7,30\na,3.5,7,20\nb,5,7,45\n";

describe("blocks", () => {
  it("share their complete rows", async () => {
    const { data, rowsDropped, roles, size } = await build(pair, TEXT, { blocks: [["X1", "x2"], ["g"]] });
    assert.deepEqual(toNested(data.blocks[0].data), [
      [1.5, 7],
      [3.5, 7],
      [5, 7],
    ]);
    assert.deepEqual(data.blocks[1].columns, ["g=a", "g=b"]);
    assert.deepEqual([rowsDropped, data.origin(1).line, size], [1, 4, { rows: 3, columns: 4, groups: [], blocks: 2 }]);
    assert.deepEqual(roles, { blocks: [["x1", "x2"], ["g"]] });
  });

  it("are one for each column, named or by default", async () => {
    assert.deepEqual((await build(pair, TEXT, { columns: ["y", "x1"] })).subjects, { blocks: [["y"], ["x1"]] });
    assert.deepEqual((await build(pair, "id,u,v\n1,2.5,3\n2,1,7\n3,4,4\n")).subjects, { blocks: [["u"], ["v"]] });
  });

  it("are guessed from the names' stems", async () => {
    assert.deepEqual(pair.guess([await read(TEXT)]), { blocks: [["x1", "x2"], ["y"]] });
  });

  const refused = [
    [TEXT, {}, /3 numeric columns.*--block/],
    [TEXT, { blocks: [["y"]] }, /two blocks.*got 1/],
    [TEXT, { blocks: ["x1", "y"] }, /lists of column names/],
    [TEXT, { blocks: [["x1", "y"], ["Y"]] }, /"y" is in both/],
    [TEXT, { blocks: [["x2"], ["y"]] }, /"x2".*constant/],
    [TEXT, { blocks: [["x1"], ["y"]], columns: ["y"] }, /both --block and --columns/],
    [TEXT, { blocks: [["x1"], ["y"]], group: "g" }, /does not take --group/],
    [TEXT.replace("1.5", ""), { columns: ["x1", "y"] }, /2 usable rows.*at least 3/],
    [[TEXT, TEXT], { columns: ["x1", "y"] }, /one file/],
  ];
  for (const [texts, roles, pattern] of refused) {
    it(`refuse with ${pattern}`, () => assert.rejects(build(pair, texts, roles), refusal(pattern)));
  }
});

describe("either", () => {
  const input = inputs.either(inputs.twoSamples({ minRows: 1 }), pair);
  const blocks = [["x1"], ["y"]];

  it("picks by the roles and the files", async () => {
    assert.equal((await build(input, TEXT, { group: "g", blocks: [] })).data.kind, "samples");
    assert.equal((await build(input, [TEXT, TEXT])).data.kind, "samples");
    assert.equal((await build(input, TEXT, { blocks })).data.kind, "blocks");
  });

  it("refuses both and neither", async () => {
    await assert.rejects(build(input, TEXT, { group: "g", blocks }), refusal(/not both.*--group.*--block/));
    await assert.rejects(build(input, TEXT, { columns: ["x1", "y"] }), refusal(/--group.*--block/));
  });

  it("marks each role's alternative", () => {
    assert.deepEqual(
      input.spec.roles.map(({ name, alternative }) => [name, alternative]),
      [
        ["group", "Group"],
        ["levels", "Group"],
        ["blocks", "Blocks"],
        ["columns", "Group"], // For blocks it is a shorthand, which the form must not send beside them.
      ],
    );
  });

  it("guesses blocks when nothing looks like a group", async () => {
    assert.equal(input.guess([await read(TEXT)]).group, "g");
    assert.deepEqual(input.guess([await read("u,v\n1.5,2\n3,7\n4,1\n")]), { blocks: [["u"], ["v"]] });
  });
});
