import assert from "node:assert/strict";
import { tableFrom } from "../../src/table/from.ts";
import { inputs } from "../../src/input/index.ts";
import { nullDataOf } from "../../src/engine/studies/worker/null-data.ts";
import { prepare } from "../../src/engine/run/prepare.ts";
import { subsamplerOf } from "../../src/engine/studies/worker/subsample.ts";
import { Random } from "../../src/numerics/random.ts";
import { packTables, unpackTables } from "../../src/engine/queue/packing.ts";
import { CELLS, makeUp } from "../../src/testing/made-up-data.ts";

const random = Random.fromSeed(1);
const build = (input, tables, roles) => prepare({ input }, { tables, sideTables: {}, roles }, () => {});
const sorted = (items) => Array.from(items, String).sort();
const cells = (length, cell) => Array.from({ length }, (_, row) => cell(row));

function madeUp(input) {
  const { table, roles } = makeUp(input.spec, { sizes: [36, 48], cell: CELLS.normal, effect: true }, random);
  return { input, tables: [table], built: build(input, [table], roles) };
}

function subsample({ input, tables, built }, size, stream = random) {
  const drawn = subsamplerOf(built, tables).draw(size, stream);
  return build(input, drawn.tables, drawn.roles);
}

describe("redrawing an input", () => {
  const kinds = {
    samples: [inputs.twoSamples({ minRows: 2 }), ({ pooled }) => [...pooled.values]],
    blocks: [inputs.blocks({ min: 2, minRows: 2 }), ({ blocks }) => [...blocks[1].data.values]],
    comparisons: [
      inputs.comparisons({ minRows: 1 }),
      ({ winners, losers }) => Array.from(winners, (winner, row) => [winner, losers[row]]),
    ],
    rankings: [
      inputs.rankings({ minRows: 1 }),
      ({ ranked, starts }) => cells(starts.length - 1, (row) => ranked.slice(starts[row], starts[row + 1])),
    ],
    networks: [inputs.networks(), ({ groups }) => groups.flatMap(({ networks }) => networks.map(({ rows }) => rows))],
  };
  for (const [kind, [input, unitsOf]] of Object.entries(kinds)) {
    it(`moves whole units of ${kind}, loses none, and draws as many as are asked for`, () => {
      const made = madeUp(input);
      const before = structuredClone(unitsOf(made.built.data));
      const after = unitsOf(nullDataOf(made.built.data).draw(random));
      assert.notDeepEqual(after, before);
      assert.deepEqual(sorted(after), sorted(before));
      assert.deepEqual(unitsOf(made.built.data), before);
      const { size } = subsample(made, 5);
      assert.deepEqual(kind === "blocks" ? [size.rows, size.rows] : size.groups, [5, 5]);
    });
  }

  it("draws each row equally often, from its own file", () => {
    const input = inputs.twoSamples({ minRows: 2 });
    const tables = [0, 100].map((first) => tableFrom({ x: cells(10, (row) => first + row + 0.5) }));
    const made = { input, tables, built: build(input, tables, {}) };
    const counts = new Map();
    for (let draw = 0; draw < 1000; draw++) {
      const { x, y, pooled } = subsample(made, 3, random.fork(draw)).data;
      assert.ok(x.data.values.every((value) => value < 100) && y.data.values.every((value) => value > 100));
      assert.equal(new Set(pooled.values).size, 6);
      for (const value of pooled.values) counts.set(value, (counts.get(value) ?? 0) + 1);
    }
    assert.equal([...counts.values()].filter((count) => Math.abs(count - 300) < 55).length, 20);
  });

  it("tosses a coin for each event, and keeps a difference of counts when it thins them", () => {
    const input = inputs.events();
    const tables = [tableFrom({ g: cells(400, (row) => (row < 360 ? "a" : "b")), t: cells(400, Math.sin) })];
    const built = build(input, tables, { group: "g", time: "t" });
    const counts = cells(50, () => nullDataOf(built.data).draw(random).x.data.rows);
    assert.ok(counts.every((count) => Math.abs(count - 200) < 40) && new Set(counts).size > 10);
    const [many, few] = subsample({ input, tables, built }, 100).size.groups;
    assert.ok(many + few === 200 && few < 35);
  });

  it("takes a counted row for so many outcomes", () => {
    const input = inputs.comparisons({ minRows: 1 });
    const tables = [tableFrom({ g: ["a", "b"], w: ["tea", "milk"], l: ["milk", "tea"], n: [300, 100] })];
    const built = build(input, tables, { group: "g", winner: "w", loser: "l", weight: "n" });
    const [teaInX, milkInX, teaInY, milkInY] = nullDataOf(built.data).draw(random).weights;
    assert.deepEqual([teaInX + milkInX, teaInX + teaInY, milkInX + milkInY], [300, 300, 100]);
    assert.ok(Math.abs(teaInX - 225) < 15);
    assert.deepEqual(subsample({ input, tables, built }, 50).size.groups, [50, 50]);
  });

  it("shuffles only among rows that agree in the given columns", () => {
    const input = inputs.model({ minRows: 1 });
    const table = tableFrom({
      g: cells(40, (row) => "ab"[row % 2]),
      batch: cells(40, (row) => (row < 20 ? "early" : "late")),
      x: cells(40, (row) => row + 0.5),
      age: cells(40, Math.sin),
    });
    const given = (name) => build(input, [table], { group: "g", columns: ["x"], given: [name] }).data;
    const data = given("batch");
    const { pooled } = nullDataOf(data).draw(random);
    assert.notDeepEqual(pooled.values, data.pooled.values);
    pooled.values.forEach((value, row) => assert.equal(value < 20, data.given[0].values[row] === 0));
    assert.throws(() => nullDataOf(given("age")), /40 different values/);
  });

  it("gives interactions new pairs at the old times, with nobody meeting itself", () => {
    const { data } = madeUp(inputs.interactions({ minNodes: 4 })).built;
    const { from, to, times } = nullDataOf(data).draw(random);
    assert.equal(times, data.times);
    assert.ok(from.every((node, event) => node !== to[event]));
    const side = (node) => data.nodes[node].slice(1) % 2;
    assert.ok(from.filter((node, event) => side(node) !== side(to[event])).length > 0.4 * from.length);
  });
});

describe("tables packed for a queue", () => {
  it("come back as they were, less their folder", () => {
    const table = tableFrom({ array: ["é", null, "b"], folder: [-0, NaN, 1e-310] });
    const tables = { tables: [{ ...table, lines: Uint32Array.of(2, 3, 5) }], sideTables: { folder: table } };
    const packed = packTables({ ...tables, tables: [{ ...tables.tables[0], folder: "/home/someone" }] });
    assert.ok(!packed.includes("someone"));
    const back = unpackTables(packed);
    assert.deepEqual(back.sideTables.folder.columns[1].values, table.columns[1].values);
    assert.deepEqual(back.tables[0].lines, tables.tables[0].lines);
    assert.deepEqual(packTables(back), packed);
  });
});
