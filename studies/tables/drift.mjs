// The gate against drift: how often it fails a clean table, and how often it names each kind of damage.
import { builtInTests } from "../../entry/built-in-tests.ts";
import { checkDrift } from "../../src/engine/drift/check-drift.ts";
import { tableFrom } from "../../src/table/from.ts";
import { CLEAN, DAMAGE, loans } from "../data/loans.mjs";
import { estimateOf, markdownTable, NOT_RUN } from "./figures.mjs";

const ROWS = 400;
const [CLEAN_RUNS, DAMAGED_RUNS] = [400, 30];

const cellOf = (name, make, measure, runs) => ({
  name,
  key: `drift, ${name}`,
  test: "drift",
  runs,
  measure,
  data: {
    name: `drift, ${name}`,
    draw(random) {
      const old = loans(random, ROWS);
      return { data: [tableFrom(old, "old"), tableFrom(make(random, old), "new")] };
    },
  },
  conduct: ({ data }, seed, host) => checkDrift(builtInTests, { data, seed, diagnostics: false }, host),
});

const clean = Object.entries(CLEAN).map(([name, make]) => cellOf(name, make, ({ reject }) => reject, CLEAN_RUNS));
const damaged = Object.entries(DAMAGE).map(([name, { make, isNamed }]) => cellOf(name, make, isNamed, DAMAGED_RUNS));

function writeCells(header, cells, tallies) {
  const rows = cells.map(({ name, key }) => {
    if (!tallies[key]) return [name, "", NOT_RUN];
    const [value, low, high] = Object.values(estimateOf(tallies[key])).map((share) => (100 * share).toFixed(1));
    return [name, tallies[key].runs, `${value} (${low}–${high})`];
  });
  return markdownTable(header, rows);
}

export const drift = {
  cells: [...clean, ...damaged],
  write: (tallies) =>
    [
      writeCells(["New version, with no drift", "Runs", "The gate fails, %"], clean, tallies),
      writeCells(["Damage", "Runs", "Caught and named, %"], damaged, tallies),
    ].join("\n\n"),
};
