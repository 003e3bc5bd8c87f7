import assert from "node:assert/strict";
import { run, tableFrom } from "../../dist/library.js";
import { diagnosticSchema } from "../../src/contract/schemas/diagnostics.js";

const column = (rows, value) => Array.from({ length: rows }, (_, row) => value(row));
const wave = (rows, pace) => column(rows, (row) => Math.sin(pace * (row + 1)));
const g = column(20, (row) => (row < 10 ? "a" : "b"));

async function pictureOf(test, columns, settings) {
  const { diagnostics } = await run(test, tableFrom(columns), settings);
  const pictures = diagnostics.filter(({ picture }) => picture);
  assert.equal(pictures.length, 1);
  return diagnosticSchema.parse(pictures[0]);
}

describe("the picture of the data", () => {
  const byGroup = { roles: { group: "g" } };

  it("has the groups side by side, in Tukey's boxes, for the column that differs most", async () => {
    const value = [1, 2, 3, 4, 5, 6, 7, 8, 9, 100, ...column(10, (row) => 20.5 + row)];
    const { y, points, boxPlots } = await pictureOf("energy", { g, noise: wave(20, 1), value }, byGroup);
    assert.equal(y.label, "value");
    assert.deepEqual(boxPlots[0], { x: 0, group: "a", y: [1, 3.25, 5.5, 7.75, 9] });
    assert.equal(points.length, 20);
    assert.ok(points.every(({ x, group }) => Math.abs(x - Number(group === "b")) < 0.25));
  });

  it("is an ordination for many columns, and joins pairs", async () => {
    const wide = { g, ...Object.fromEntries([1, 2, 3, 4, 5].map((pace) => [`v${pace}`, wave(20, pace)])) };
    assert.match((await pictureOf("energy", wide, byGroup)).x.label, /^Principal component 1/);
    const paired = { g, who: column(20, (row) => `s${row % 10}`), value: wave(20, 1) };
    assert.equal((await pictureOf("energy", paired, { roles: { group: "g", subject: "who" } })).lines.length, 10);
  });

  it("finds a bent relation among blocks, and counts ratings", async () => {
    const [x, noise] = [wave(60, 1), wave(60, 2.7)];
    const bent = await pictureOf(
      "hsic",
      { x, noise, y: x.map((value) => value ** 2) },
      { roles: { blocks: [["noise", "x"], ["y"]] } },
    );
    assert.equal(bent.title, "y against x");
    const ratings = { x: column(20, (row) => row % 2), y: column(20, (row) => Number(row % 4 === 1)) };
    const { values } = await pictureOf("hsic", ratings, { roles: { blocks: [["x"], ["y"]] } });
    assert.deepEqual(values, [
      [0, 5],
      [10, 5],
    ]);
  });

  it("lays the data over a model, alike whether that is named or a formula", async () => {
    const curveOf = async (options) =>
      (await pictureOf("ksd", { x: wave(100, 1).map((x) => 4 * x) }, { options })).lines[0].y;
    const [named, formula] = [
      await curveOf({ model: "normal" }),
      await curveOf({ model: "expression", logDensity: "-x^2/2" }),
    ];
    assert.ok(Math.max(...named) > 0.2);
    assert.ok(named.every((share, bin) => Math.abs(share - formula[bin]) < 0.01));
  });
});
