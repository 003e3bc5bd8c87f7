import assert from "node:assert/strict";
import { assertCountsArrangements, tableOfRecords } from "../../kit/designs.js";
import fc from "fast-check";
import { run, tableFrom } from "nullbench";
import { assertClose, assertRefused, assertWarns } from "../../kit/assertions.js";
import { rowsOf, seeded } from "../../kit/data.js";
import { edgeRows, networksOf, nodeNames, poissonTimes, runEdges, runNetworks } from "../../kit/networks.js";
import { holdsFor, units } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";
import { plainMesoscale } from "./plain-mesoscale.js";

const test = (...rest) => runNetworks("mesoscale", ...rest);
const NODES = 14;
const PART = { rows: nodeNames(0, 4), cols: nodeNames(4, 9) };
const PART_PAIRS = rowsOf(4, 5, (i, j) => [i, j + 4]).flat();
const DEFAULTS = { edges: "gaussian", projection: "impute", correction: "none", dimension: 2 };
const CLOSE = { relative: 1e-5 };
const inPart = (i, j) => i < 4 && j >= 4 && j < 9;
const pattern = (i, j) => Math.cos(i) * Math.cos(j) + 0.5 * Math.sin(2 * i) * Math.sin(2 * j);

/** Groups that differ in two patterns, by `inside` on the part and by 1 elsewhere. */
function groupsOf(random, edges = "gaussian", inside = 1, sizes = [12, 8]) {
  const draw = {
    gaussian: (mean) => mean + random.normal(),
    binary: (mean) => Number(random.uniform() < 1 / (1 + Math.exp(-mean))),
    count: (mean) => poissonTimes(random, Math.exp(mean / 2)).length,
  }[edges];
  return networksOf(sizes, NODES, (group, i, j) => draw(group * (inPart(i, j) ? inside : 1) * pattern(i, j)));
}

const pairTable = (pairs, more) =>
  tableFrom({ from: pairs.map(([i]) => `n${i}`), to: pairs.map(([, j]) => `n${j}`), ...more });

describe("mesoscale", () => {
  const groups = groupsOf(seeded(1));

  for (const variant of [
    {},
    { directed: true, selfLoops: true, variance: "residual" },
    { directed: true, correction: "degree", variance: "orthogonal" },
    { correction: "density", dimension: 1 },
    { projection: "one-step", correction: "degree", variance: "residual" },
    { projection: "one-step", directed: true },
    { projection: "split", shuffle: false },
    { projection: "block" },
    { projection: "none", correction: "density" },
    { edges: "binary" },
    { edges: "binary", directed: true, overdispersed: true, correction: "density" },
    { edges: "count", projection: "one-step" },
    { edges: "count", projection: "none" },
  ]) {
    it(`matches the plain version with ${JSON.stringify(variant)}`, async () => {
      const own = groupsOf(seeded(2), variant.edges);
      const expected = plainMesoscale(own, PART_PAIRS, { ...DEFAULTS, variance: "projected", ...variant });
      assertClose(await test(own, { ...PART, ...variant }), expected, CLOSE);
    });
  }

  it("tests one node's edges in the patterns of all the others", async () => {
    for (const directed of [false, true]) {
      const expected = plainMesoscale(groups, rowsOf(1, 9, (i, j) => [i, j + 1])[0], {
        ...DEFAULTS,
        variance: "projected",
        directed,
      });
      assertClose(await test(groups, { rows: ["n0"], cols: nodeNames(1, 10), directed }), expected, CLOSE);
    }
  });

  it("hides masked pairs and all sets while it learns, and adjusts over the sets", async () => {
    const [masked, sets] = [[[10, 11]], [PART_PAIRS.slice(0, 10), PART_PAIRS.slice(10)]];
    const tables = {
      masked: pairTable(masked),
      pairs: pairTable(PART_PAIRS, { set: PART_PAIRS.map((_, at) => (at < 10 ? "a" : "b")) }),
    };
    const { details, pValue } = await test(groups, {}, { tables });
    const plainOf = (pairs) =>
      plainMesoscale(groups, pairs, { ...DEFAULTS, variance: "projected" }, [...masked, ...PART_PAIRS]).statistic;
    assertClose(
      details.sets.map(({ statistic }) => statistic),
      sets.map(plainOf),
      CLOSE,
    );
    const [low, high] = details.sets.map((set) => set.pValue).sort((a, b) => a - b);
    assertClose(pValue, Math.min(2 * low, high));
  });

  it("measures the noise outside the patterns when each group has one network", async () => {
    const pair = groupsOf(seeded(3), "gaussian", 1, [1, 1]);
    assertClose(
      await test(pair, PART),
      plainMesoscale(pair, PART_PAIRS, { ...DEFAULTS, variance: "orthogonal" }),
      CLOSE,
    );
  });

  it("takes an edge that is not listed as 0, and says when it leaves a self-loop out", async () => {
    const rows = edgeRows(groupsOf(seeded(4), "binary"));
    const sparse = await runEdges(
      "mesoscale",
      [...rows.filter((row) => row[4] === 1), ["g0", "s0", "n1", "n1", 1]],
      PART,
    );
    assertClose(sparse.statistic, (await runEdges("mesoscale", rows, PART)).statistic, CLOSE);
    assert.match(sparse.warnings.join(), /Left out 1 row from a node to itself/);
  });

  it("warns of heavy tails, but only in unequal groups", async () => {
    const warned = (sizes, weightOf) => {
      const random = seeded(1);
      return test(
        networksOf(sizes, NODES, () => weightOf(random.normal())),
        { ...PART, projection: "none" },
      );
    };
    assertWarns(await warned([2, 10], Math.exp), /heavy tails and the groups are unequal/);
    assert.deepEqual((await warned([6, 6], Math.exp)).warnings, []);
    assert.deepEqual((await warned([2, 10], (score) => score)).warnings, []);
  });

  it("refuses what it cannot test", async () => {
    await assertRefused(test(groups, {}), /Say which part to test/);
    await assertRefused(test(groups, { rows: ["n1"] }), /holds no pair/);
    await assertRefused(test(groups, { rows: ["n1", "m2"] }), /"m2" in \w+ is not a node/);
    await assertRefused(test(groups, { ...PART, edges: "count" }), /not a whole number/);
    await assertRefused(test(groups, { ...PART, dimension: NODES }), /below the number of nodes/);
    await assertRefused(test(groups, { rows: nodeNames(0, 12), projection: "one-step" }), /nodes outside/);
    await assertRefused(
      runEdges("mesoscale", [...edgeRows(groups), ["g0", "s0", "n1", "n0", 7]], PART),
      /directed=true/,
    );
    const apart = networksOf([4, 4], NODES, (group) => group);
    await assertRefused(test(apart, { ...PART, projection: "block" }), /does not converge/);
  });

  it("ignores the order of the rows, and so of the groups, and the unit of the weights", () =>
    holdsFor([fc.nat(), units], async (seed, [factor, origin]) => {
      const rows = edgeRows(groupsOf(seeded(seed)));
      const changed = seeded(seed).shuffle(rows.map((row) => row.with(4, factor * (row[4] + origin))));
      assertClose(
        (await runEdges("mesoscale", changed, PART)).statistic,
        (await runEdges("mesoscale", rows, PART)).statistic,
        CLOSE,
      );
    }));

  for (const [edges, projection] of [
    ["gaussian", "impute"],
    ["gaussian", "random"],
    ["binary", "one-step"],
  ]) {
    it(`holds its level on ${edges} edges with ${projection}, in unequal groups that differ elsewhere`, () =>
      assertLevel(250, (random, seed) => test(groupsOf(random, edges, 0, [10, 4]), { ...PART, projection }, { seed })));
  }

  it("finds the set that differs, and not the other", () => {
    const others = rowsOf(2, 3, (i, j) => [i + 9, j + 11]).flat();
    const pairs = pairTable([...others, ...PART_PAIRS], {
      set: [...others.map(() => "others"), ...PART_PAIRS.map(() => "part")],
    });
    return assertPower(30, 0.8, async (random) => {
      const own = networksOf(
        [12, 8],
        NODES,
        (group, i, j) => random.normal() + (i >= 9 && i < 11 && j >= 11 ? 0 : group * pattern(i, j)),
      );
      return { reject: /It shows in "part"\./.test((await test(own, {}, { tables: { pairs } })).verdict) };
    });
  });
});

describe("mesoscale under a design", () => {
  const roles = { group: "group", levels: ["g0", "g1"], network: "network", from: "from", to: "to", weight: "weight" };

  /** Four subjects with a network in each group, which is named after them: 16 arrangements. */
  function pairedStudy(edges) {
    const rows = edgeRows(groupsOf(seeded(2), edges, 0.3, [4, 4]));
    const arranged = Array.from({ length: 16 }, (_, swapped) =>
      rows.map(([group, network, from, to, weight]) => {
        return { group: `g${Number(group[1]) ^ ((swapped >> Number(network[1])) & 1)}`, network, from, to, weight };
      }),
    );
    return { records: arranged[0], arranged, roles, design: { subject: "network" } };
  }
  const designed = (options, settings) =>
    run("mesoscale", tableOfRecords(pairedStudy("gaussian").records), {
      roles: { ...roles, subject: "network" },
      options,
      ...settings,
    });

  for (const variant of [
    {},
    { projection: "one-step", correction: "degree" },
    { projection: "random", variance: "residual" },
    { edges: "binary", dimension: 1 },
    { edges: "count", projection: "block", overdispersed: true },
  ]) {
    it(`learns and tests anew in each arrangement, with ${JSON.stringify(variant)}`, () =>
      assertCountsArrangements("mesoscale", pairedStudy(variant.edges ?? "gaussian"), {
        options: { ...PART, ...variant },
      }));
  }

  it("splits the networks as it does without the design, but never in file order", async () => {
    const options = { ...PART, projection: "split" };
    const [result, plain] = [await designed(options), await designed(options, { roles })];
    assert.deepEqual([result.statistic, result.details.resamples], [plain.statistic, 15]);
    await assertRefused(designed({ ...options, shuffle: false }), /shuffle=false needs independent/);
  });

  it("refuses several sets, and says that resamples need a design", async () => {
    const pairs = pairTable(PART_PAIRS, { set: PART_PAIRS.map(([i]) => (i < 2 ? "one" : "other")) });
    await assertRefused(designed({}, { tables: { pairs } }), /one set of pairs is tested at a time/);
    assertWarns(await designed({ ...PART, resamples: 99 }, { roles }), /resamples has no effect/);
  });
});
