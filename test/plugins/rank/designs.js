import assert from "node:assert/strict";
import { run } from "nullbench";
import { seeded } from "../../kit/data.js";
import { assertCountsArrangements, assertFollowsBlockDesign, ordersOf, tableOfRecords } from "../../kit/designs.js";

const THREE = { blocks: [["a"], ["b"], ["c"]] };

/** Three subjects of three rows, in three blocks: 36 arrangements. */
function threeBlocks() {
  const random = seeded(4);
  const cells = () => ({ a: random.normal(), b: random.normal(), c: random.normal() });
  const subjects = ["p", "q", "r"].map((subject) => Array.from({ length: 3 }, () => ({ subject, ...cells() })));
  const arranged = ordersOf(subjects).flatMap((ofB) =>
    ordersOf(subjects).map((ofC) =>
      subjects.flatMap((rows, to) => rows.map((row, at) => ({ ...row, b: ofB[to][at].b, c: ofC[to][at].c }))),
    ),
  );
  return { records: subjects.flat(), arranged, roles: THREE, design: { subject: "subject" } };
}

/** Declares that a rank test counts a design's arrangements, with each set of options. */
export function followsDesigns(test, variants) {
  for (const options of variants) {
    it(`follows a design with ${JSON.stringify(options)}`, async () => {
      await assertFollowsBlockDesign(test, { options });
      await assertCountsArrangements(test, threeBlocks(), { options });
    });
  }
}

/** Declares that the map of pairs follows the design, on so many rows. */
export function outlinesFollowDesigns(test, rows) {
  const mapOf = async (records, design) => {
    const roles = { ...THREE, ...design };
    const { diagnostics } = await run(test, tableOfRecords(records), { roles, options: { resamples: 1 } });
    return diagnostics.find(({ title }) => title === "Which pairs are related");
  };

  it("outlines a pair that is related within batches, and none that only shares them", async () => {
    const random = seeded(2);
    const records = Array.from({ length: rows }, (_, row) => {
      const [batch, own] = [row % 2, random.normal()];
      return { batch, a: 9 * batch + own, b: 9 * batch + own + 0.1 * random.normal(), c: 9 * batch + random.normal() };
    });
    assert.equal((await mapOf(records)).marked.length, 6);
    assert.deepEqual((await mapOf(records, { strata: ["batch"] })).marked, [
      [0, 1],
      [1, 0],
    ]);
  });

  it("outlines no pair if the design has too few shuffles", async () => {
    const { records, design } = threeBlocks();
    const { marked, caption } = await mapOf(records, design);
    assert.deepEqual(marked, []);
    assert.match(caption, /too few shuffles/);
  });
}
