import assert from "node:assert/strict";
import { normalNullChart, normalQuantilePlot } from "nullbench/plugin";
import { assertClose } from "../kit/assertions.js";
import { seeded } from "../kit/data.js";

const WORDS = { title: "Scores", caption: "Sorted.", label: "Score" };

describe("charts against the normal law", () => {
  it("shades from the critical value, and widens the axis for a statistic unless it is far out", () => {
    const [near, far] = [7, 400].map((statistic) => normalNullChart(statistic, "Z", 0.05));
    assertClose(near.bands[0].x[0], 1.6448536269514722);
    assert.ok(near.x.domain[1] > 7 && far.x.domain[1] === 4 && far.rules[0].value === 400);
  });

  it("sorts the finite scores and keeps their labels", () => {
    const { points } = normalQuantilePlot([{ name: "t", values: [3, NaN, -1], labelOf: (i) => "abc"[i] }], WORDS);
    assertClose(points, [
      { x: -0.6744897501960817, y: -1, label: "c" },
      { x: 0.6744897501960817, y: 3, label: "a" },
    ]);
  });

  it("thins a long list, but not its ends", () => {
    const { points } = normalQuantilePlot([{ name: "t", values: seeded(1).permutation(5000) }], WORDS);
    assert.ok(points.length <= 600);
    assert.deepEqual(
      [0, 1, -2, -1].map((at) => points.at(at).y),
      [0, 1, 4998, 4999],
    );
  });
});
