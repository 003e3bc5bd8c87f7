import assert from "node:assert/strict";
import { createBuffer, defineDraws, thisThread } from "nullbench/plugin";
import { seeded } from "../kit/data.js";

const isShared = () => createBuffer(1 << 20) instanceof SharedArrayBuffer;
const sharedInDraws = defineDraws("test/shared-in-draws", () => isShared);

describe("memory in a draw", () => {
  it("is not shared, since the collector would let it pile up", () => {
    assert.deepEqual(sharedInDraws({}, { resamples: 2, random: seeded(1), threads: thisThread }), [false, false]);
    assert.ok(isShared());
  });
});
