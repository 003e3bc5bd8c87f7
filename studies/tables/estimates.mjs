// How often the intervals of the estimates hold the true value, on skewed data and under each design.
import { drawShifted, SHIFTED_DESIGNS, SHIFTED_LAWS } from "../data/shifted.mjs";
import { coverageOf, covers, markdownTable } from "./figures.mjs";

const RUNS = 1000;

const COLUMNS = Object.entries(SHIFTED_LAWS).flatMap(([law, { truth }]) =>
  Object.keys(truth(0)).map((name) => ({ law, name })),
);

// Any test would do, since the engine makes the estimates.
const cellOf = (design, { law, name }) => ({
  key: `estimates, ${design}, ${law}, ${name}`,
  test: "energy",
  options: { resamples: 19 },
  runs: RUNS,
  data: {
    name: `estimates, ${design}, ${law}`,
    draw: (random) => ({ ...drawShifted(SHIFTED_DESIGNS[design], SHIFTED_LAWS[law], random), estimates: true }),
  },
  measure: ({ estimates }, truth) => covers(estimates.find((own) => own.name === name).interval, truth[name]),
});

const designs = Object.keys(SHIFTED_DESIGNS);

export const estimates = {
  cells: designs.flatMap((design) => COLUMNS.map((column) => cellOf(design, column))),
  write: (tallies) =>
    markdownTable(
      ["Design", ...COLUMNS.map(({ law, name }) => `${name}, ${law}`)],
      designs.map((design) => [design, ...COLUMNS.map((column) => coverageOf(tallies[cellOf(design, column).key]))]),
    ),
};
