import assert from "node:assert/strict";
import { listTests, screen, suggest, tableFrom } from "nullbench";
import { settlingOptions } from "../../src/engine/advice/screening.js";
import { normalRows, seeded } from "../kit/data.js";

function table(columns) {
  const rows = normalRows(seeded(3), 40, columns);
  const cells = (row, at) => row.map((value, column) => [`g${column}`, value + (column < 2 ? 3 * (at % 2) : 0)]);
  return tableFrom(rows.map((row, at) => ({ arm: "ab"[at % 2], ...Object.fromEntries(cells(row, at)) })));
}

describe("the advice on screens", () => {
  it("offers one for a wide table, which finds the shifted columns beyond the reach of 999 resamples", async () => {
    const wide = table(60);
    const [{ id, roles, screen: settings }, ...others] = (await suggest(wide)).filter((own) => own.screen);
    assert.deepEqual([settings.options, others], [{ resamples: "auto" }, []]);
    const { rows } = await screen(id, wide, { roles, ...settings });
    assert.ok(rows.slice(0, 2).every(({ reject, pValue }) => reject && pValue < 0.001));
    assert.ok((await suggest(table(5))).every((own) => !own.screen));
  });

  it("leaves a chosen number of resamples, and a test that draws none, as they are", async () => {
    const tests = await listTests();
    const optionsFor = (id, chosen) =>
      settlingOptions(
        tests.find((test) => test.id === id),
        chosen,
      );
    assert.deepEqual(
      [optionsFor("energy", {}), optionsFor("energy", { resamples: "99" }), optionsFor("t-test", {})],
      [{ resamples: "auto" }, {}, {}],
    );
  });
});
