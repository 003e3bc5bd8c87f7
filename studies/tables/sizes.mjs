// How often the interval of a test's own effect holds the true value, from no difference to a large one.
import { exponential, independent, normal, poisson, repeat } from "../data/laws.mjs";
import { asRoles, twoGroups } from "../data/shapes.mjs";
import { code, coverageOf, covers, markdownTable } from "./figures.mjs";

const RUNS = 1000;
const SHIFTS = [0, 0.25, 0.5, 1];

// The difference of two exponential values has Laplace's law, over which the Gaussian kernel is summed.
const GRID = repeat(8000, (at) => (at + 0.5) / 200 - 20);
const meanKernel = (shift) =>
  GRID.reduce((total, gap) => total + Math.exp(-Math.abs(gap) - (gap + shift) ** 2 / 2) / 400, 0);
const trueMmd = (shift) => Math.sqrt(2 * (meanKernel(0) - meanKernel(shift)));

const shifted = (sizes, columns, law) => (shift, name) =>
  twoGroups(
    name,
    sizes,
    independent(columns, law),
    independent(columns, (random, column) => law(random) + (column === 0 ? shift : 0)),
  );

const events = (shift, name) => ({
  name,
  draw(random) {
    const ofGroup = (group, place) =>
      repeat(poisson(random, 40 * (1 + place * shift)), () => [group, random.uniform()]);
    return asRoles(["group", "time"], ["g0", "g1"].flatMap(ofGroup));
  },
});

/** Each row is a test, its options, its data in words and as a function of the shift, and its true effect. */
const ROWS = [
  ["mmd", { bandwidth: 1, resamples: 99 }, "40 + 60 exponential values", shifted([40, 60], 1, exponential), trueMmd],
  ["mmd-linear", { bandwidth: 1 }, "200 + 200 exponential values", shifted([200, 200], 1, exponential), trueMmd],
  ["block-kernel", { bandwidth: 1 }, "200 + 200 exponential values", shifted([200, 200], 1, exponential), trueMmd],
  [
    "mean-difference",
    { method: "hotelling" },
    "40 + 60 normal rows of 3",
    shifted([40, 60], 3, normal),
    (shift) => shift,
  ],
  [
    "mean-difference",
    { method: "hotelling" },
    "40 + 60 exponential rows of 3",
    shifted([40, 60], 3, exponential),
    (shift) => shift,
  ],
  ["point-process", { calibration: "bonferroni" }, "40 events against 40 (1 + shift)", events, (shift) => 1 + shift],
];

function cellOf([test, options, what, data, truthOf], shift) {
  const [key, truth] = [`sizes, ${test}, ${what}, ${shift}`, truthOf(shift)];
  return {
    key,
    test,
    options,
    runs: RUNS,
    data: data(shift, key),
    measure: ({ effect }) => covers(effect.interval, truth),
  };
}

export const sizes = {
  cells: ROWS.flatMap((row) => SHIFTS.map((shift) => cellOf(row, shift))),
  write: (tallies) =>
    markdownTable(
      ["Test", "Data", ...SHIFTS.map((shift) => `Shift ${shift}`)],
      ROWS.map((row) => [
        code([row[0]]),
        row[2],
        ...SHIFTS.map((shift) => coverageOf(tallies[cellOf(row, shift).key])),
      ]),
    ),
};
