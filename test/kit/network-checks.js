// What every test of events or networks must do: the counterparts of the checks on numeric columns.
import assert from "node:assert/strict";
import { assertClose } from "./assertions.js";
import { seeded } from "./data.js";
import {
  interactionsOf,
  networksOf,
  nodeNames,
  poissonTimes,
  runEvents,
  runInteractions,
  runNetworks,
} from "./networks.js";

const has = ({ roles }, role) => roles.some(({ name }) => name === role);

export const takesEventsOrEdges = ({ input }) => has(input, "time") || has(input, "from");

/** Runs a test on data with a plain effect, in which `change` is applied to every time or weight. */
function plainRunner({ id, input }) {
  const [random, settings] = [seeded(1), { diagnostics: true }];
  const whole = (time) => Math.round(1e4 * time);
  if (has(input, "network")) {
    const groups = networksOf([9, 7], 10, (group) => Math.round(10 * random.normal()) + 1e4 * group);
    const changed = (change) => groups.map((own) => own.map((matrix) => matrix.map((row) => row.map(change))));
    return (change) => runNetworks(id, changed(change), { rows: nodeNames(0, 4) }, settings);
  }
  if (has(input, "from")) {
    const rows = interactionsOf(random, 10, 20, (u, v) => Number(u % 2 === v % 2));
    return (change) =>
      runInteractions(
        id,
        rows.map(([from, to, time]) => [from, to, change(whole(time))]),
        { resamples: 99 },
        settings,
      );
  }
  const groups = [poissonTimes(random, 3000, 0, 0.5), poissonTimes(random, 3000, 0.5, 1)];
  return (change) =>
    runEvents(
      id,
      groups.map((times) => times.map(whole).map(change)),
      { resamples: 99 },
      settings,
    );
}

export function networkChecks(test, { unlessRefused }) {
  const runWith = plainRunner(test);

  it("never gives p = 0, however plain the effect", async () => {
    const { pValue, reject, warnings } = await runWith((value) => value);
    assert.deepEqual([reject, pValue > 0], [true, true]);
    assert.ok(!warnings.some((warning) => /is left out, because/.test(warning)));
  });

  it("never finds an effect in a constant column", async () => {
    assert.ok(!(await unlessRefused(runWith(() => 0.1)))?.reject);
  });

  it("gives the same answer on integers past 32 bits as near 0", async () => {
    const [near, far] = [await runWith((value) => value), await runWith((value) => value + 7.5e9)];
    assertClose(far, { statistic: near.statistic, pValue: near.pValue }, { relative: 1e-4, absolute: 1e-9 });
  });
}
