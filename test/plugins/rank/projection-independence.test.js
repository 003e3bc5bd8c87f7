import { assertClose, assertNearShare, assertWarns } from "../../kit/assertions.js";
import { mapCells, normalRows, runBlocks, seeded } from "../../kit/data.js";
import { independenceProperties } from "../../kit/properties.js";
import { plainBandwidths, plainDependence, shuffledPValues } from "./plain-ranks.js";
import { followsDesigns, outlinesFollowDesigns } from "./designs.js";
import { rankSimulations } from "./simulations.js";
import * as plain from "../../kit/plain.js";

const run = (...args) => runBlocks("projection-independence", ...args);

describe("projection-independence", () => {
  const all = [2, 3, 2].map((columns, seed) => normalRows(seeded(seed), 8, columns));

  for (const [p, options, aggregate] of [
    [2, {}, "sum"],
    [3, { projection: "linear" }, "max"],
    [3, { aggregate: "max", bandwidth: [0.2, 0.6], standardize: true }, "max"],
    [2, { projection: "linear", aggregate: "sum", bandwidth: "median", standardize: true }, "sum"],
  ]) {
    it(`matches the plain version on ${p} blocks with ${JSON.stringify(options)}`, async () => {
      const blocks = all.slice(0, p);
      const bandwidths = plainBandwidths(options.bandwidth, p);
      const measure = options.projection === "linear" ? plain.inner : plain.euclidean;
      const statistics = (lists) => {
        const byAnchor = lists[0].map((_, anchor) => {
          const views = lists.map((rows) => rows.toSpliced(anchor, 1).map((row) => measure(row, rows[anchor])));
          const values = bandwidths.map((bandwidth) => plainDependence(views, bandwidth));
          return [plain.total(values), Math.max(...values), ...values];
        });
        return byAnchor[0].map((_, at) => plain.average(byAnchor.map((values) => values[at])));
      };
      const seen = options.standardize ? blocks.map(plain.standardized) : blocks;
      const [sum, max, ...scales] = statistics(seen);
      const result = await run(blocks, { ...options, resamples: 2999 });
      assertClose(result, {
        statistic: { sum, max }[aggregate],
        details: { n: 8, blocks: p, sum, max, scales: scales.map((dependence) => ({ dependence })) },
      });
      const [ofSum, ofMax, ...own] = shuffledPValues(seen, statistics, seeded(1), 200);
      assertNearShare(aggregate === "sum" ? ofSum : ofMax, result.pValue, 200);
      own.forEach((share, at) => assertNearShare(share, result.details.scales[at].pValue, 200));
    });
  }

  it("warns of ties, of a linear view far from 0, and of many rows", async () => {
    assertWarns(await run(all.map((rows) => mapCells(rows, Math.round))), /tie in "a0" and "a1"/);
    assertWarns(
      await run(
        all.map((rows) => mapCells(rows, (value) => value + 40)),
        { projection: "linear" },
      ),
      /far from 0/,
    );
    assertWarns(
      await run(
        [1, 2].map((seed) => normalRows(seeded(seed), 301, 1)),
        { resamples: 1 },
      ),
      /slow above 300/,
    );
  });

  independenceProperties("projection-independence", {
    minRows: 13,
    maxRows: 40,
    tied: false,
    options: { resamples: 19 },
  });
  rankSimulations("projection-independence", 2);

  followsDesigns("projection-independence", [{}, { projection: "linear" }]);
  outlinesFollowDesigns("projection-independence", 30);
});
