// The slow, plain version of a design for a test that holds rows out.
import assert from "node:assert/strict";
import { run } from "nullbench";
import { assertCountsArrangements, mixedStudy, tableOfRecords } from "./designs.js";

const cellsOf = (random, isY) => ({ v0: random.normal() + 0.3 * isY, v1: random.normal() });

/** Two mixed studies in one table. Without shuffling the first one trains, and the second one's subjects are tested. */
export function heldOutStudy() {
  const training = mixedStudy(cellsOf, 2).records.map((record) => ({ ...record, subject: `t${record.subject}` }));
  const { records, arranged, roles, design } = mixedStudy(cellsOf);
  return {
    records: [...training, ...records],
    arranged: arranged.map((tested) => [...training, ...tested]),
    roles: { ...roles, ...design, columns: ["v0", "v1"] },
  };
}

/** The p-value must be the share of the tested subjects' arrangements that, each as the data, reach the statistic. */
export async function assertFollowsHeldOutDesign(test, options) {
  const study = heldOutStudy();
  await assertCountsArrangements(test, study, { options: { ...options, shuffle: false } });
  const { details } = await run(test, tableOfRecords(study.records), {
    roles: study.roles,
    options: { ...options, shuffle: false },
  });
  assert.deepEqual(
    [details.trainSizes, details.testSizes],
    [
      [15, 20],
      [15, 20],
    ],
  );
}
