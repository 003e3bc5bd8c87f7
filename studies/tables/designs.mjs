// How often each test rejects a true null hypothesis on dependent rows: with their design given, and with it ignored.
import { builtInTests } from "../../entry/built-in-tests.ts";
import { describeTest } from "../../src/engine/registry.ts";
import { makeUp, recipeUnder } from "../../src/testing/made-up-data.ts";
import { designsTakenBy, MADE_UP_DESIGNS } from "../../src/testing/made-up-designs.ts";
import { briefOptions } from "../../test/kit/brief.js";
import { code, estimateOf, markdownTable, NOT_RUN } from "./figures.mjs";

const ALPHA = 0.05;
const RUNS = { given: 500, ignored: 100 };

// Cells whose first rate was high, which chance could explain. They are run on fresh data, eight times as often.
const AGAIN = [
  "energy, batches",
  "rise, batches",
  "rise, a series",
  "c2st, batches",
  "dispersion, batches",
  "anova, clusters",
];

// With 19 resamples a p-value of 0.05 is still exact. These tests do all their work anew for each.
const SLOW = ["kernel-manova", "kpw", "mesoscale", "projection-independence", "wasserstein"];

const tests = builtInTests.map(describeTest).filter((test) => designsTakenBy(test).length > 0);

/** The same data sets and the same calibration, with and without the design's flags. */
function cellsOf(test, design) {
  const permuting = Object.entries(test.designs.options ?? {}).filter(([name]) => name === "calibration");
  const options = {
    ...test.simulation,
    ...briefOptions(test, { resamples: SLOW.includes(test.id) ? 19 : 99 }),
    ...Object.fromEntries(permuting.map(([name, [value]]) => [name, value])),
  };
  const again = AGAIN.includes(`${test.id}, ${design.name}`) && { again: 8 * RUNS.given };
  return Object.entries({ ...RUNS, ...again }).map(([way, runs]) => {
    const draw = (random) => {
      const { table, roles } = makeUp(test.input, recipeUnder(design, test.question), random);
      return {
        table,
        roles: Object.fromEntries(
          Object.entries(roles).filter(([role]) => way !== "ignored" || !(role in design.roles)),
        ),
      };
    };
    const name = `designs, ${test.id}, ${design.name}`;
    return {
      key: `${name}, ${way}`,
      test: test.id,
      options,
      runs,
      data: { name: way === "again" ? `${name}, again` : name, draw },
    };
  });
}

function figureOf(tally, { bold }) {
  if (!tally) return NOT_RUN;
  if (tally.refused === tally.runs) return "refused";
  const { value, low } = estimateOf(tally);
  const percent = (100 * value).toFixed(bold ? 1 : 0);
  return bold && low > ALPHA ? `**${percent}**` : percent;
}

function writeRow(test, tallies) {
  const figures = Object.values(MADE_UP_DESIGNS).map((design) => {
    if (!designsTakenBy(test).includes(design)) return "";
    const [given, ignored, ...again] = cellsOf(test, design).map(({ key }) => tallies[key]);
    const repeated = again.map((tally) => `; again ${figureOf(tally, { bold: true })}`).join("");
    return `${figureOf(given, { bold: true })} (${figureOf(ignored, { bold: false })})${repeated}`;
  });
  return [code([test.id]), ...figures];
}

export const designs = {
  cells: tests.flatMap((test) => designsTakenBy(test).flatMap((design) => cellsOf(test, design))),
  write: (tallies) =>
    markdownTable(
      ["Test", "Pairs", "Clusters", "Batches", "Series"],
      tests.map((test) => writeRow(test, tallies)),
    ),
};
