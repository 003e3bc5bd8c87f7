import assert from "node:assert/strict";
import fc from "fast-check";
import { calibrate, listTests, power, readTable, run, screen, suggest, tableFrom } from "nullbench";
import { besideMatrix } from "../../src/contract/distances.js";
import { geometryOf } from "../../src/geometry/geometry.js";
import { kernelBetween } from "../../src/numerics/kernels.js";
import { rowOf } from "../../src/numerics/matrix.js";
import { kernelMatrix, kernelProduct } from "../../src/numerics/pairs/kernel-products.js";
import { thisThread } from "../../src/numerics/threads.js";
import { choosePacking } from "../../src/numerics/tiles/precision.js";
import { BLANK_FORM, settingsOf } from "../../src/panel/form.js";
import { missingRole } from "../../src/panel/roles.js";
import { assertClose, assertRefused, assertWarns, chartOf } from "../kit/assertions.js";
import { nullbenchHere } from "../kit/command-line-here.js";
import { columnsOf, mapCells, matrixOf, normalRows, runBlocks, runGroups, seeded } from "../kit/data.js";
import { temporaryFolder } from "../kit/folder.js";
import { amountRows, distanceMatrix, gowerMatrix, matrixTable, PLAIN_DISTANCES } from "../kit/plain-distances.js";
import {
  average,
  doubleCentred,
  middle,
  mmdOfMatrix,
  plainEigen,
  sortedDistances,
  standardized,
  sumOfProducts,
  total,
} from "../kit/plain.js";
import { pluginSource } from "../kit/plugins.js";
import { holdsFor } from "../kit/properties.js";
import { assertLevel } from "../kit/simulation.js";

const NAMES = Object.keys(PLAIN_DISTANCES);
const OF_GROUPS = ["energy", "mmd", "mmd-fuse", "edge-count", "rise", "permanova", "dispersion"];
const OF_BLOCKS = ["hsic", "distance-covariance", "mantel"];

const PROFILES = {
  gaussian: (d, h) => Math.exp(-(d ** 2) / (2 * h ** 2)),
  laplace: (d, h) => Math.exp(-d / h),
  "laplace-l1": (d, h) => Math.exp(-d / h),
  imq: (d, h) => (1 + (d / h) ** 2) ** -0.5,
};

function spaceOf(name, rows) {
  const columns = Object.keys(columnsOf(rows));
  return geometryOf({}, { threads: thisThread, warn() {} }, false, [{ name, columns }]).space({
    columns,
    data: matrixOf(rows),
  });
}

const places = (start, end) => Array.from({ length: end - start }, (_, place) => start + place);
const statisticOf = async (result) => (await result).statistic;

describe("each distance", () => {
  for (const name of NAMES.slice(1)) {
    it(`${name} follows its formula in 64 bits, under every kernel`, () => {
      const rows = amountRows(seeded(1), 133, 13);
      const [space, distances] = [spaceOf(name, rows), distanceMatrix(name, rows)];
      const median = middle(sortedDistances(rows, PLAIN_DISTANCES[name](rows)));
      const kernels = [
        ...Object.entries(PROFILES).map(([kernel, profile]) => [
          space.kernel({ kernel, bandwidth: "median" }),
          (d) => profile(d, median),
        ]),
        [space.distance(), (d) => d],
        [space.distance({ exponent: 2 }), (d) => d * d],
        [space.distance({ exponent: 0.5, offset: 2 }), (d) => (2 + d * d) ** 0.25 - 2 ** 0.25],
      ];
      for (const [kernel, profile] of kernels) {
        const matrix = kernelMatrix(kernel, space.points);
        for (const row of [0, 127, 132])
          assertClose(
            rowOf(matrix, row),
            distances[row].map((d) => profile(d)),
          );
        assertClose(kernelBetween(kernel, rowOf(space.points, 3), rowOf(space.points, 9)), profile(distances[3][9]));
      }
    });

    it(`${name} follows it in 32 bits too`, () => {
      const rows = amountRows(seeded(2), 1030, 13);
      const [space, distance] = [spaceOf(name, rows), PLAIN_DISTANCES[name](rows)];
      const gaussian = space.kernel({ kernel: "gaussian", bandwidth: "median" });
      for (const [kernel, profile] of [
        [space.distance(), (d) => d],
        [gaussian, (d) => PROFILES.gaussian(d, gaussian.bandwidth)],
      ]) {
        assert.equal(choosePacking(space.points, [kernel], "auto").precision, 32);
        const [sums] = kernelProduct(kernel, space.points, [new Float64Array(rows.length).fill(1)], {
          threads: thisThread,
          precision: "auto",
        });
        for (const row of [0, 517, 1029])
          assertClose(sums[row], total(rows.map((other) => profile(distance(rows[row], other)))), { relative: 1e-6 });
      }
    });
  }

  it("gives Gower's to text, and counts a constant column", async () => {
    const rows = amountRows(seeded(3), 24, 2).map((row, at) => [...row, "abc"[((at * at) % 5) % 3], 7, "same"]);
    const distances = distanceMatrix("gower", rows);
    const { details, warnings } = await runGroups("energy", [rows.slice(0, 10), rows.slice(10)], {
      distance: "gower",
      estimator: "unbiased",
      standardize: true,
    });
    assertClose(details.energyDistance, -mmdOfMatrix(distances, places(0, 10), places(10, 24)));
    assert.deepEqual(warnings, []);
  });

  it("standardizes first, and does not sort a lone column that is no line", async () => {
    const rows = normalRows(seeded(4), 20, 4);
    const inTwo = (all, options) => statisticOf(runGroups("energy", [all.slice(0, 9), all.slice(9)], options));
    for (const distance of ["manhattan", "cosine", "correlation"])
      assertClose(await inTwo(rows, { distance, standardize: true }), await inTwo(standardized(rows), { distance }));
    const groups = [0, 1, 2].map((seed) => amountRows(seeded(seed), 7, 1));
    const padded = groups.map((group) => group.map((row) => [...row, 0]));
    for (const test of ["energy", "mmd"])
      assertClose(
        await statisticOf(runGroups(test, groups, { distance: "bray-curtis" })),
        await statisticOf(runGroups(test, padded, { distance: "bray-curtis" })),
      );
  });

  it("ignores the rows' order and which group is first, and follows the unit", () =>
    holdsFor(
      [fc.nat(), fc.constantFrom(...NAMES), fc.constantFrom(1e-9, 7, 1e12)],
      async (seed, distance, unit) => {
        const random = seeded(seed);
        const groups = [11, 17].map((size) => amountRows(random, size, 5));
        const changed = groups.toReversed().map((rows) => random.shuffle(mapCells(rows, (value) => unit * value)));
        const [before, after] = await Promise.all(
          [groups, changed].map((own) => statisticOf(runGroups("energy", own, { distance, resamples: 1 }))),
        );
        assertClose(after / (["euclidean", "manhattan"].includes(distance) ? unit : 1), before, { relative: 1e-7 });
      },
      24,
    ));

  it("gives the same bytes on any number of threads", async () => {
    const groups = [1, 2].map((seed) => amountRows(seeded(seed), 600, 30));
    const [one, three] = await Promise.all(
      [1, 3].map((threads) => runGroups("permanova", groups, { distance: "bray-curtis" }, { threads })),
    );
    assert.deepEqual(one, three);
  });

  it("does not cut off a biased statistic that is negative", async () => {
    // Squared, the city-block distance puts the two diagonals of a square nearer each other than their own ends.
    const groups = [
      [
        [0, 0],
        [1, 1],
      ],
      [
        [0, 1],
        [1, 0],
      ],
    ];
    assertClose(await statisticOf(runGroups("energy", groups, { distance: "manhattan", exponent: 2 })), -2);
  });

  it("keeps the level of a kernel that is not positive definite", () =>
    assertLevel(150, (random, seed) =>
      runGroups(
        "mmd",
        [8, 14].map((size) => amountRows(random, size, 5)),
        { distance: "bray-curtis", resamples: 99 },
        { seed },
      ),
    ));

  it("gives each block its own", async () => {
    const blocks = [1, 2].map((seed) => amountRows(seeded(seed), 25, 4));
    const [a, b] = ["jaccard", "cosine"].map((name, side) => doubleCentred(distanceMatrix(name, blocks[side])));
    assertClose(
      await statisticOf(runBlocks("distance-covariance", blocks, { distance: "jaccard,cosine" })),
      sumOfProducts(a, b) / 25,
    );
  });

  it("is drawn by its principal coordinates", async () => {
    const groups = [1, 2].map((seed) => amountRows(seeded(seed), 7, 6));
    const values = [...plainEigen(gowerMatrix(distanceMatrix("bray-curtis", groups.flat()))).values].sort(
      (a, b) => b - a,
    );
    const percent = (part) => Math.round((100 * part) / total(values.filter((value) => value > 0)));
    for (const test of ["mmd", "energy", "permanova"]) {
      const { points, x, caption } = chartOf(
        await runGroups(test, groups, { distance: "bray-curtis" }, { diagnostics: true }),
        /^Principal coordinates$/,
      );
      assertClose(
        ["x", "y"].map((axis) => total(points.map((point) => point[axis] ** 2))),
        values.slice(0, 2),
        { relative: 1e-7 },
      );
      assert.equal(x.label, `Principal coordinate 1 (${percent(values[0])}%)`);
      assert.match(caption, new RegExp(`weigh ${percent(-total(values.filter((value) => value < 0)))}%`));
    }
  });
});

describe("a distance refuses", () => {
  const folder = temporaryFolder();
  const groups = [1, 2].map((seed) => amountRows(seeded(seed), 6, 3));

  it("a row that it does not exist for, with the line", async () => {
    const refused = async (row, distance, pattern) =>
      assertRefused(
        run("energy", await readTable(folder.write("rows.csv", `g,a,b,c\nx,1,2,4\ny,2,5,1\ny,3,1,1\nx,${row}\n`)), {
          roles: { group: "g" },
          options: { distance },
        }),
        pattern,
      );
    for (const distance of ["bray-curtis", "jaccard", "hellinger"]) {
      await refused("1,-2,3", distance, /line 5: -2 in column "b" is negative/);
      await refused("0,0,0", distance, /line 5: the row is all zero/);
    }
    await refused("0,0,0", "cosine", /line 5: the row is all zero/);
    await refused("2,2,2", "correlation", /line 5: the row is constant/);
  });

  it("what it cannot be combined with", async () => {
    const withText = groups.map((rows) => rows.map((row, at) => [...row, "ab"[at % 2]]));
    const twoColumns = groups.map((rows) => rows.map((row) => row.slice(0, 2)));
    const inProportion = groups.map((rows) => rows.map(([value]) => [value, 3 * value]));
    await assertRefused(runGroups("energy", withText, { distance: "cosine" }), /"v3" is text.*distance=gower/);
    await assertRefused(runGroups("energy", twoColumns, { distance: "correlation" }), /at least 3 columns/);
    await assertRefused(runGroups("energy", inProportion, { distance: "cosine" }), /are all 0/);
    await assertRefused(
      runGroups("energy", groups, { distance: "hellinger", standardize: true }),
      /standardize cannot/,
    );
    await assertRefused(runGroups("mmd", groups, { distance: "hellinger", kernel: "linear" }), /kernel=linear/);
    await assertRefused(
      runBlocks("hsic", groups, { distance: "euclidean,gower", kernel: "quadratic" }),
      /kernel=quadratic/,
    );
    await assertRefused(runBlocks("hsic", groups, { distance: "manhattan", shrinkage: "scose" }), /shrinkage=scose/);
    await assertRefused(runBlocks("hsic", groups, { distance: "gower,gower,gower" }), /3 names/);
    await assertRefused(
      runBlocks("distance-covariance", groups, { distance: "manhattan", calibration: "t" }),
      /calibration=t/,
    );
  });
});

describe("ready-made distances", () => {
  const folder = temporaryFolder();
  const rows = amountRows(seeded(5), 44, 5);
  const used = rows.slice(0, 40);
  const data = tableFrom({
    id: used.map((_, row) => `r${row}`),
    g: used.map((_, row) => "ab"[row % 2]),
    pair: used.map((_, row) => `p${row >> 1}`),
    site: used.map((_, row) => "ns"[Number(row < 20)]),
    day: used.map((_, row) => row),
    depth: used.map((row) => average(row) + 0.01),
    ...columnsOf(used),
  });
  const variables = Object.keys(columnsOf(used));
  const tables = { distances: matrixTable(distanceMatrix("bray-curtis", rows), seeded(6)) };
  const brief = { options: { resamples: 39 } };

  it("give what the same distance does, in every test that takes one", async () => {
    const takers = (await listTests()).filter(({ input }) => input.tables.some(({ name }) => name === "distances"));
    assert.deepEqual(takers.map(({ id }) => id).sort(), [...OF_GROUPS, ...OF_BLOCKS].sort());
    for (const { id } of takers) {
      const [own, made, distance] = OF_GROUPS.includes(id)
        ? [{ group: "g", columns: variables }, { group: "g" }, "bray-curtis"]
        : [{ blocks: [variables, ["depth"]] }, { blocks: [["depth"]] }, "bray-curtis,euclidean"];
      const { statistic, pValue } = await run(id, data, { roles: own, options: { distance }, diagnostics: false });
      const result = await run(id, data, { roles: made, tables });
      assertClose(result, { statistic, pValue }, undefined, id);
      assert.equal(result.estimates, undefined);
      assert.ok(
        result.diagnostics.every(({ descriptive }) => !descriptive) &&
          !/Principal component/.test(JSON.stringify(result)),
        id,
      );
    }
  });

  it("follow designs, screens, calibration and power", async () => {
    const [made, own] = [{ tables, ...brief }, { options: { resamples: 39, distance: "bray-curtis" } }];
    const both = (study, roles, more) =>
      Promise.all([
        study("energy", data, { ...made, ...more, roles }),
        study("energy", data, { ...own, ...more, roles: { ...roles, columns: variables } }),
      ]);
    const agree = ([first, second], pick) => assertClose(pick(first), pick(second));
    agree(await both(run, { group: "g", subject: "pair" }), ({ pValue, design }) => ({ pValue, design }));
    agree(await both(screen, { group: "g" }, { each: { value: "site" } }), (result) =>
      result.rows.map(({ statistic }) => statistic),
    );
    agree(await both(calibrate, { group: "g" }, { runs: 20, alpha: 0.4 }), (result) => result.tests[0].rate);
    agree(await both(power, { group: "g" }, { rows: [8], runs: 20, alpha: 0.4 }), ({ curve }) => curve[0].power);
    assert.equal(
      (await run("energy", data, { ...made, roles: { group: "site", series: "day" } })).design.kind,
      "series",
    );
    const screened = await screen("mantel", data, { ...made, each: "column", roles: { columns: ["depth", "v1"] } });
    assert.deepEqual(screened.rows.map(({ name, error }) => [name, error]).sort(), [
      ["depth", undefined],
      ["v1", undefined],
    ]);
  });

  const SMALL = ",1,2,3,4\n1,0,5,6,7\n2,5,0,8,9\n3,6,8,0,4\n4,7,9,4,0\n";
  const onSmall = async (matrix, settings, text = "id,g\n1,a\n2,a\n3,b\n4,b\n") =>
    run("energy", await readTable(folder.write("small.csv", text)), {
      roles: { group: "g" },
      tables: { distances: await readTable(folder.write("d.csv", matrix)) },
      ...settings,
    });

  it("take labels that are numbers, allow for rounding, and are saved and run again", async () => {
    assertClose((await onSmall(SMALL.replace("1,0,5", "1,0.000001,5.000002"))).statistic, 15 - 4.5000005);
    const inFolder = async (line) =>
      JSON.parse((await nullbenchHere([...line.split(" "), "--json"], { cwd: folder.path })).stdout);
    const first = await inFolder("run energy small.csv --group g --table distances=d.csv --save");
    assert.deepEqual(await inFolder("run small.energy.nullbench.json"), first);
  });

  it("refuse a faulty matrix, naming the labels", async () => {
    const faults = [
      ["2,5,0", "2,5.1,0", /not symmetric.*"2" to "1"/],
      ["2,5,0", "2,5,1", /line 3: the diagonal.*"2"/],
      ["2,5,0", "2,,0", /"2" to "1" is empty/],
      ["2,5,0", "2,-5,0", /"2" to "1" is negative/],
      ["2,5,0", "2,far,0", /"2" to "1" is no number/],
      ["2,5,0", "1,5,0", /"1" is repeated/],
      [",1,2,3,4", ",1,2,3,9", /header lacks "4".*first column lacks "9"/],
    ];
    for (const [right, wrong, pattern] of faults) await assertRefused(onSmall(SMALL.replace(right, wrong)), pattern);
    await assertRefused(onSmall(SMALL, {}, "id,g\n1,a\n2,a\n3,b\n7,b\n"), /line 5: d.csv has no distances for "7"/);
    await assertRefused(onSmall(SMALL, {}, "id,g\n1,a\n2,a\n3,b\n3,b\n"), /line 5: the label "3" is repeated/);
  });

  it("refuse the settings that they replace", async () => {
    const settings = [
      { roles: { group: "g", columns: ["v0"] } },
      { transform: "sqrt" },
      { options: { standardize: true } },
      { options: { distance: "cosine" } },
      { roles: { group: "g", strata: ["site"] }, align: true },
    ];
    for (const more of settings)
      await assertRefused(
        run("energy", data, { roles: { group: "g" }, tables, ...more }),
        /cannot be used with --table distances/,
      );
    await assertRefused(
      run("mantel", data, { roles: { blocks: [["v0"], ["v1"]] }, tables }),
      /needs 1 more block, but got 2/,
    );
  });

  it("replace those settings in the form", async () => {
    const [mantel, energy] = await Promise.all(
      ["mantel", "energy"].map(async (id) => (await listTests()).find((test) => test.id === id)),
    );
    const form = { ...BLANK_FORM, tables: { distances: "d.csv" }, options: { distance: "cosine" } };
    const ofGroups = settingsOf(energy, { ...form, roles: { group: "g", columns: ["v0"] } }, 1);
    assert.deepEqual([ofGroups.roles, ofGroups.options], [{ group: "g" }, {}]);
    const roles = { blocks: [[], ["v1"]] };
    assert.deepEqual(settingsOf(mantel, { ...form, roles }, 1).roles, { blocks: [["v1"]] });
    assert.equal(missingRole(besideMatrix(mantel, form.tables).input, { roles }, 1), undefined);
  });

  it("are offered for a data file that is such a matrix, also once rows are left out", async () => {
    const square = distanceMatrix("euclidean", used.slice(0, 12));
    const table = tableFrom({
      g: square.map((_, row) => "ab"[row % 2]),
      site: square.map((_, row) => "ns"[Number(row < 3)]),
      ...columnsOf(square),
    });
    for (const where of [undefined, { site: "n" }])
      assertWarns(await run("mmd", table, { roles: { group: "g" }, where, ...brief }), /--table distances/);
  });

  it("reach an outside test through options.distance, and leave its own option of that name alone", async () => {
    const body = `const { points, distance } = context.geometry.space({ columns: arguments[0].columns, pooled });
      return { statistic: api.kernelMatrix(distance(), points).values[1], pValue: 1, details: {} };`;
    const withOption = (file, option) => [
      folder.write(file, pluginSource({ body, declared: `options: { distance: ${option} },` })),
    ];
    const plugins = withOption("shared.mjs", "api.options.distance()");
    const [own, expected] = [
      { roles: { group: "g", columns: variables }, options: { distance: "bray-curtis" } },
      distanceMatrix("bray-curtis", used)[0][2],
    ];
    assertClose(await statisticOf(run("mine", data, { ...own, plugins })), expected);
    assertClose(await statisticOf(run("mine", data, { roles: { group: "g" }, tables, plugins })), expected);
    const older = withOption("own.mjs", 'api.options.text({ default: "", help: "Its own." })');
    assertClose(
      await statisticOf(run("mine", data, { ...own, plugins: older })),
      distanceMatrix("euclidean", used)[0][2],
    );
  });
});

describe("advice on the distance", () => {
  const random = seeded(7);
  const labels = (letters) => Array.from({ length: 60 }, () => letters[random.integer(letters.length)]);
  const group = places(0, 60).map((row) => "ab"[row % 2]);
  const first = async (columns, roles) => {
    const [{ id, options, roles: chosen }] = await suggest(tableFrom({ group, ...columns }), { roles });
    return { id, distance: options.distance, standardize: options.standardize, columns: chosen.columns?.length };
  };

  it("is Bray-Curtis for counts by species, with permanova first", async () => {
    const counts = amountRows(random, 60, 8).map((row) => row.map((value) => Math.ceil(5 * value)));
    assertClose(await first(columnsOf(counts, "sp")), {
      id: "permanova",
      distance: "bray-curtis",
      standardize: undefined,
    });
    const withSites = { ...columnsOf(counts, "sp"), ph: counts.map(() => random.normal()) };
    assertClose(await first(withSites), { id: "permanova", columns: 8 });
    const { roles, options } = (await suggest(tableFrom(withSites))).find(({ id }) => id === "mantel");
    assert.deepEqual([roles.blocks[1], options.distance], [["ph"], ["bray-curtis", "euclidean"]]);
  });

  it("is cosine for embeddings, and Euclidean for other wide tables", async () => {
    const wide = normalRows(random, 60, 32);
    assert.equal((await first(columnsOf(wide, "emb_"))).distance, "cosine");
    assert.equal((await first(columnsOf(wide, "gene"))).distance, undefined);
  });

  it("is Gower for numbers with text", async () => {
    const mixed = { ...columnsOf(normalRows(random, 60, 2)), job: labels("pqrs") };
    assertClose(await first(mixed, { group: "group", columns: ["v0", "v1", "job"] }), {
      distance: "gower",
      columns: 3,
    });
    assertClose(await first({ ...mixed, home: labels("tuv"), colour: labels("wxyz") }), {
      distance: "gower",
      columns: 5,
    });
  });
});
