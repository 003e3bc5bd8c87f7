// How often the interval of each classical test's effect holds the true value, on skewed data and under each design.
import { normalQuantile, normalTail } from "../../src/numerics/distributions.ts";
import { tableFrom } from "../../src/table/from.ts";
import { repeat } from "../data/laws.mjs";
import { SHIFTED_DESIGNS } from "../data/shifted.mjs";
import { code, coverageOf, covers, markdownTable, settingsOf } from "./figures.mjs";

const RUNS = 1000;
const SHIFT = 0.5;
const RHO = 0.5;
const SHARES = { x: 0.4, y: 0.2 };

/** Each is a rising function of a standard normal. `within` is the share of its variance that lies within a subject. */
const LAWS = {
  normal: { of: (z) => z, variance: 1, cdf: (value) => normalTail(-value), pearson: RHO, within: 0.5 },
  exponential: { of: (z) => -Math.log(normalTail(z)), variance: 1, cdf: (value) => Math.max(0, -Math.expm1(-value)) },
  "log-normal": {
    of: Math.exp,
    variance: Math.E * (Math.E - 1),
    cdf: (value) => (value > 0 ? normalTail(-Math.log(value)) : 0),
    pearson: Math.expm1(RHO) / Math.expm1(1),
    within: 1 - Math.expm1(0.5) / Math.expm1(1),
  },
};

const DESIGNS = {
  rows: SHIFTED_DESIGNS["30 + 30 rows"],
  "unequal rows": SHIFTED_DESIGNS["20 + 80 rows"],
  pairs: SHIFTED_DESIGNS["25 pairs"],
  // Each subject has one value twice, so that its average has the law's own effect.
  clusters: {
    roles: { subject: "unit" },
    rows: (random) => DESIGNS.rows.rows(random).flatMap((row, unit) => repeat(2, () => ({ ...row, unit: `s${unit}` }))),
  },
  "uneven clusters": SHIFTED_DESIGNS["15 + 15 subjects, with 2 to 8 rows each"],
  strata: SHIFTED_DESIGNS["4 uneven batches"],
};

/** The share of the rows in the first group, where the groups' values are independent and have the law itself. */
const PLAIN = { rows: 0.5, "unequal rows": 0.2, clusters: 0.5 };

const GRID = repeat(4000, (at) => normalQuantile((at + 0.5) / 4000));
const meanOver = (value) => GRID.reduce((total, z) => total + value(z), 0) / GRID.length;
const explained = (between, rest) => between / (between + rest);

function etaSquared(law, design) {
  if (design in PLAIN) return explained(PLAIN[design] * (1 - PLAIN[design]) * SHIFT ** 2, law.variance);
  if (design === "pairs") return law.within && explained(SHIFT ** 2 / 2, law.within * law.variance);
  // The batches have 20 + 5, 10 + 10, 5 + 20 and 8 + 12 rows, and take up 4 of the 90 degrees of freedom.
  return design === "strata" ? explained((17.8 / 86) * SHIFT ** 2, law.variance) : undefined;
}

function rankEffect(law, design) {
  if (design in PLAIN)
    return 12 * PLAIN[design] * (1 - PLAIN[design]) * (meanOver((z) => law.cdf(law.of(z) + SHIFT)) - 0.5) ** 2;
  // Kendall's W of two groups, from the chance that a subject's first value is the higher.
  const higher = meanOver((z) => normalTail((z / 2 - normalQuantile(law.cdf(law.of(z) + SHIFT))) / Math.sqrt(0.75)));
  return design === "pairs" ? (2 * higher - 1) ** 2 : undefined;
}

const largestGap = (law, design) =>
  design in PLAIN ? Math.max(...GRID.map((z) => law.cdf(law.of(z) + SHIFT) - normalTail(-z))) : undefined;

function asRequest(rows, { roles }, columns, own) {
  const cells = Object.entries({ ...columns, ...(roles && { unit: ({ unit }) => unit }) });
  return {
    table: tableFrom(Object.fromEntries(cells.map(([name, cell]) => [name, rows.map(cell)]))),
    roles: { ...own, ...roles },
  };
}

const inGroups = (design, random, value) =>
  asRequest(
    design.rows(random),
    design,
    { group: ({ group }) => group, value },
    { group: "group", levels: ["x", "y"], columns: ["value"] },
  );

const shifted = (law, design) => (random) =>
  inGroups(design, random, ({ group, z, offset = 0 }) => law.of(z) + offset + (group === "x" ? SHIFT : 0));

const related = (law, design) => (random) => {
  const other = ({ z, unit }, row) => RHO * z + Math.sqrt(1 - RHO ** 2) * random.fork(unit ?? row).normal();
  return asRequest(
    design.rows(random),
    design,
    { a: ({ z }) => law.of(z), b: (...row) => law.of(other(...row)) },
    { columns: ["a", "b"] },
  );
};

const oddsOf = (share) => share / (1 - share);
const ODDS_RATIO = oddsOf(SHARES.x) / oddsOf(SHARES.y);

/** A stratum or a subject multiplies the odds in both groups alike, and the law says by how much. */
const yesOrNo = (law, design) => (random) =>
  inGroups(design, random, ({ group, unit }) => {
    const odds = oddsOf(SHARES[group]) * (unit ? Math.exp(Math.min(3, law.of(random.fork(unit).normal()))) : 1);
    return random.uniform() < odds / (1 + odds) ? "yes" : "no";
  });

/** Three labels: the first has the groups' shares, and the others halve the rest. */
const threeLabels = (_, design) => (random) =>
  inGroups(design, random, ({ group }) => (random.uniform() < SHARES[group] ? "a" : "bc"[random.integer(2)]));

function cramersV(law, design) {
  const [first, { x, y }] = [PLAIN[design], SHARES];
  const pooled = first * x + (1 - first) * y;
  return law === LAWS.normal ? (x - y) * Math.sqrt((first * (1 - first)) / (pooled * (1 - pooled))) : undefined;
}

const ALL = Object.keys(DESIGNS);
const except = (...some) => ALL.filter((design) => !some.includes(design));
const correlation = (method, truth) => ["correlation", { method }, ["rows", "clusters"], related, truth];

/** Each row is a test, its options, its designs, its data and its true effect. */
const ROWS = [
  ["t-test", {}, except("strata"), shifted, () => SHIFT],
  ["t-test", { equalVariance: true }, ["rows", "unequal rows"], shifted, () => SHIFT],
  ["anova", {}, except("uneven clusters"), shifted, etaSquared],
  ["wilcoxon", {}, ALL, shifted, () => SHIFT],
  ["kruskal-wallis", {}, except("uneven clusters", "strata"), shifted, rankEffect],
  ["kolmogorov-smirnov", {}, Object.keys(PLAIN), shifted, largestGap],
  [
    "contingency",
    { event: "yes" },
    ["rows", "unequal rows", "pairs", "strata"],
    yesOrNo,
    (law, design) => (law === LAWS.normal || !(design in PLAIN) ? ODDS_RATIO : undefined),
  ],
  ["contingency", { calibration: "asymptotic" }, ["rows", "unequal rows"], threeLabels, cramersV],
  correlation("pearson", (law) => law.pearson),
  correlation("spearman", () => (6 / Math.PI) * Math.asin(RHO / 2)),
  correlation("kendall", () => (2 / Math.PI) * Math.asin(RHO)),
];

/** Three groups, of which one is shifted: the intervals of all pairs must hold at once. */
const PAIRWISE = [{}, { equalVariance: true }].map((options) => ({
  label: ["anova", options, "three groups, all pairs at once"],
  cells: Object.entries(LAWS).map(([name, law]) =>
    cellOf("anova", options, `three groups, ${name}`, {
      draw: (random) => ({
        table: tableFrom({
          group: repeat(60, (row) => "xyz"[row % 3]),
          value: repeat(60, (row) => law.of(random.normal()) + (row % 3 ? 0 : SHIFT)),
        }),
        roles: { group: "group", columns: ["value"] },
      }),
      measure: ({ details }) => details.pairs.every(({ a, interval }) => covers(interval, a === "x" ? SHIFT : 0)),
    }),
  ),
}));

function cellOf(test, options, what, { draw, measure }) {
  const key = ["coverage", test, ...settingsOf(options), what].join(", ");
  return { key, test, options, runs: RUNS, data: { name: key, draw }, measure };
}

const LINES = ROWS.flatMap(([test, options, designs, data, truthOf]) =>
  designs.map((design) => ({
    label: [test, options, design],
    cells: Object.entries(LAWS).map(([name, law]) => {
      const truth = truthOf(law, design);
      // A run without an interval counts as a miss.
      const measure = ({ effect }) => effect?.interval !== undefined && covers(effect.interval, truth);
      return truth && cellOf(test, options, `${design}, ${name}`, { draw: data(law, DESIGNS[design]), measure });
    }),
  })),
).concat(PAIRWISE);

export const coverage = {
  cells: LINES.flatMap(({ cells }) => cells.filter(Boolean)),
  write: (tallies) =>
    markdownTable(
      ["Test", "Options", "Design", ...Object.keys(LAWS)],
      LINES.map(({ label: [test, options, design], cells }) => [
        code([test]),
        code(settingsOf(options)),
        design,
        ...cells.map((cell) => (cell ? coverageOf(tallies[cell.key]) : "")),
      ]),
    ),
};
