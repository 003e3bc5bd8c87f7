import assert from "node:assert/strict";
import { arranger } from "../../src/design/arrangements.ts";
import { binCount, binsOf } from "../../src/design/bins.ts";
import { designFrom } from "../../src/design/build.ts";
import { groupLabels, independentRows } from "../../src/design/design.ts";
import { countArrangements, permutationsOf } from "../../src/design/draws.ts";
import { exchangesOf } from "../../src/design/group-moves.ts";
import { numbered, setsOf } from "../../src/design/partition.ts";
import { cutIntoSets } from "../../src/design/sets.ts";
import { unitsOf } from "../../src/design/units.ts";
import { seeded } from "../kit/data.js";

function labelled(rows, labelOf) {
  const { codes, count } = numbered(rows, labelOf);
  return { codes, levels: Array.from({ length: count }, (_, level) => String(level)) };
}

const random = seeded(1);
const STUDIES = {
  "a few strata": [[900, 2100], { strata: (row) => (row % 7 === 0 ? 0 : 1 + random.integer(2)) }],
  "many small strata": [[3000, 4000, 500], { strata: () => random.integer(900) }],
  pairs: [[2000, 2000], { subject: (row) => row % 2000 }],
  "clusters of any size": [[3000, 5000], { subject: (row) => `${row < 3000} ${random.integer(700)}` }],
  "mixed subjects in strata": [
    [900, 900, 900],
    { subject: (row) => (row * row) % 1201, strata: (row) => ((row * row) % 1201) % 3 },
  ],
};

describe("bins of rows", () => {
  for (const [name, [sizes, roles]] of Object.entries(STUDIES)) {
    it(`move only as the design allows: ${name}`, () => {
      const observed = groupLabels(sizes);
      const cells = Object.entries(roles).map(([role, labelOf]) => [role, labelled(observed.length, labelOf)]);
      const design = designFrom(independentRows(sizes), Object.fromEntries(cells));
      const bins = binsOf(design, seeded(2));
      assert.ok(bins.design.structure.subjects <= binCount(sizes, unitsOf(design).items));
      assert.ok(countArrangements(bins.design) > 1e30);

      const { itemOfRow, groupOfItem } = unitsOf(design);
      const { codes } = exchangesOf(unitsOf(design));
      const census = (groups) => Array.from(groups, (group, item) => `${codes[item]} ${group}`).sort();
      const arrange = arranger(permutationsOf(bins.design, 3, seeded(3)));
      for (let draw = 0; draw <= 3; draw++) {
        const [labels, groups] = [arrange(draw).labels(), new Int32Array(groupOfItem.length).fill(-1)];
        setsOf(bins.rows).forEach((rows, bin) => {
          assert.ok(rows.length > 0);
          for (const row of rows) {
            assert.ok([-1, labels[bin]].includes(groups[itemOfRow[row]]), "an item was split");
            groups[itemOfRow[row]] = labels[bin];
          }
        });
        assert.deepEqual(census(groups), census(groupOfItem));
        const moved = groups.filter((group, item) => group !== groupOfItem[item]).length;
        assert.ok(draw === 0 ? moved === 0 : moved > 0.25 * groups.length, `${moved} items moved`);
      }
    });
  }

  it("are of one size but for each group's remainder", () => {
    const { rows, design } = binsOf(independentRows([301, 5000]), seeded(2));
    assert.deepEqual(design.sizes, [151, 1025]);
    const others = setsOf(rows).filter(({ length }) => length !== 2);
    assert.deepEqual(
      others.map(({ length }) => length),
      [1, 5000 - 2048],
    );
  });

  it("are sets within strata for two blocks", () => {
    const strata = labelled(100, (row) => (row < 9 ? 2 : row % 2));
    const rows = cutIntoSets(designFrom(independentRows([100], 2), { strata }), 16, seeded(2));
    assert.equal(new Set(rows).size, 64);
    rows.forEach((row, at) => assert.equal(strata.codes[row], strata.codes[rows[at - (at % 16)]]));
  });
});
