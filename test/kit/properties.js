// Seeded property tests that most tests of a kind share. Each call declares mocha tests.
import fc from "fast-check";
import { assertClose } from "./assertions.js";
import { mapCells, normalRows, runBlocks, runGroups, seeded, skewedRows } from "./data.js";

const TOLERANCE = { relative: 1e-7, absolute: 1e-10 };

export function holdsFor(arbitraries, predicate, numRuns = 15) {
  return fc.assert(fc.asyncProperty(...arbitraries, predicate), { seed: 20261221, numRuns });
}

function samples(
  sizesOf,
  { minRows, maxRows = minRows + 150, minColumns = 1, maxColumns = minColumns + 13, tied: mayTie = true },
) {
  const size = fc.integer({ min: minRows, max: maxRows });
  const columns = fc.integer({ min: minColumns, max: maxColumns });
  return fc.tuple(fc.nat(), size, size, columns, columns, fc.boolean()).map(([seed, m, n, d, e, tied]) => {
    const random = seeded(seed);
    const make = tied && mayTie ? skewedRows : normalRows;
    return sizesOf(m, n, d, e).map(([rows, width], index) => make(random, rows, width, 0.3 * index));
  });
}

/** Two groups of rows, continuous or, unless `tied` is false, with ties. */
export const twoGroups = (limits) =>
  samples(
    (m, n, d) => [
      [m, d],
      [limits.equalSizes ? m : n, d],
    ],
    limits,
  );

export const twoBlocks = (limits) =>
  samples(
    (n, _, d, e) => [
      [n, d],
      [n, e],
    ],
    limits,
  );

/** A change of units and origin, the same in every column. */
export const units = fc.tuple(fc.constantFrom(1e-9, 0.3048, 7, 1e12), fc.constantFrom(0, -40, 1000));
const inUnits = (rows, [factor, origin]) => mapCells(rows, (value) => factor * (value + origin));

/**
 * `measure` picks from a result what must not change; the default is the statistic. `unitPower` is the power of the
 * unit that it scales with. Name in `except` what does not hold: "row order" for a test that splits the rows,
 * "swapping" for one that treats the groups differently, "units" for one that depends on them.
 */
function declare(arbitrary, reorder, runOn, { measure = ({ statistic }) => statistic, unitPower = 0, except = [] }) {
  const measured = async (parts) => measure(await runOn(parts));
  if (!except.includes("row order")) {
    it("ignores the order of the rows", () =>
      holdsFor([arbitrary, fc.nat()], async (parts, seed) => {
        assertClose(await measured(reorder(parts, seed)), await measured(parts), TOLERANCE);
      }));
  }
  if (!except.includes("swapping")) {
    it("ignores which side comes first", () =>
      holdsFor([arbitrary], async (parts) =>
        assertClose(await measured(parts.toReversed()), await measured(parts), TOLERANCE),
      ));
  }
  if (!except.includes("units")) {
    it("follows a change of units", () =>
      holdsFor([arbitrary, units], async (parts, change) => {
        const changed = await measured(parts.map((rows) => inUnits(rows, change)));
        assertClose(changed / change[0] ** unitPower, await measured(parts), TOLERANCE);
      }));
  }
}

export function twoSampleProperties(test, { options, ...settings }) {
  const reorder = (groups, seed) => groups.map((rows, index) => seeded(seed + index).shuffle([...rows]));
  declare(twoGroups(settings), reorder, (groups) => runGroups(test, groups, options), settings);
}

export function independenceProperties(test, { options, ...settings }) {
  const reorder = (blocks, seed) => blocks.map((rows) => seeded(seed).shuffle([...rows]));
  declare(twoBlocks(settings), reorder, (blocks) => runBlocks(test, blocks, options), settings);
}
