// The tests by landmarks: their level on hard data and under designs, and their power beside that of all pairs.
import { tableFrom } from "../../src/table/from.ts";
import { autoregressive, independent, logNormal, normal, repeat } from "../data/laws.mjs";
import { asBlocks, columnsOf, rowsOf, twoGroups } from "../data/shapes.mjs";
import { code, estimateOf, markdownTable, NOT_RUN, settingsOf } from "./figures.mjs";

const [LEVEL_RUNS, POWER_RUNS] = [300, 50];
const FEW = { landmarks: 16, resamples: 19 };
const FOUR_KERNELS = { bandwidthCount: 2 };

/** Tied and skewed. */
const counts = (random, level = 0) => repeat(2, () => Math.floor(logNormal(random) + level));

/** `recordsOf` gives each row's `cells`, and its label for each role. */
const recorded = (name, recordsOf, blocks) => ({
  name,
  draw(random) {
    const records = recordsOf(random);
    const columns = columnsOf(records.map(({ cells }) => cells));
    const roles = Object.keys(records[0]).filter((role) => role !== "cells");
    return {
      table: tableFrom({
        ...columns,
        ...Object.fromEntries(roles.map((role) => [role, records.map((own) => own[role])])),
      }),
      roles: {
        ...(blocks ? { blocks } : { columns: Object.keys(columns) }),
        ...Object.fromEntries(roles.map((role) => [role, role])),
      },
    };
  },
});

const inStrata = (strata, random) =>
  repeat(400, () => {
    const stratum = random.integer(strata);
    const group = random.uniform() < 0.25 + 0.25 * (stratum % 3) ? "a" : "b";
    return { group, strata: `s${stratum}`, cells: counts(random, 2 * (stratum % 3)) };
  });

const ofSubjects = (subjects, groupsOf) => (random) =>
  repeat(subjects, (subject) => {
    const level = 2 * logNormal(random);
    return groupsOf(subject, random).map((group) => ({ group, subject: `p${subject}`, cells: counts(random, level) }));
  }).flat();

const paired = ofSubjects(200, () => ["a", "b"]);
const clustered = ofSubjects(530, (subject, random) =>
  repeat(1 + random.integer(2), () => (subject < 259 ? "a" : "b")),
);
const threeGroups = (random) => repeat(400, (row) => ({ group: "abbbcccccc"[row % 10], cells: counts(random) }));
const sharedStrata = (random) =>
  repeat(200, (row) => ({ strata: `s${row % 3}`, cells: counts(random, 2 * (row % 3)) }));

const blocksOf = (name, rows, law) => ({ name, draw: (random) => asBlocks(rowsOf(random, rows, law)) });
const unrelated = blocksOf("200 rows", 200, (random) => [counts(random), counts(random)]);

const NULLS = [
  ["mmd", twoGroups("301 + 259 rows", [301, 259], counts)],
  ["mmd", twoGroups("20 + 1,100 rows", [20, 1100], counts)],
  ["energy", recorded("40 + 120 + 240 rows", threeGroups)],
  ["mmd-fuse", twoGroups("41 + 150 rows", [41, 150], counts), FOUR_KERNELS],
  // Its first rate was high, which chance could explain.
  ["mmd-fuse", twoGroups("The same, on fresh data and four times as often", [41, 150], counts), FOUR_KERNELS, 4],
  ["energy", recorded("3 strata with unequal shares of the groups", (random) => inStrata(3, random))],
  ["mmd", recorded("90 such strata", (random) => inStrata(90, random))],
  ["mmd", recorded("200 pairs", paired)],
  ["energy", recorded("259 + 271 clusters of 1 or 2 rows", clustered)],
  ["hsic", unrelated],
  ["distance-covariance", unrelated],
  ["hsic", recorded("3 strata that move both blocks", sharedStrata, [["v0"], ["v1"]])],
];

const ROWS = 500;
const against = (name, columns, law) => twoGroups(name, [ROWS, ROWS], independent(columns, normal), law);
const shift = against(
  "Mean, 10 columns",
  10,
  independent(10, (random) => random.normal() + 0.08),
);
const spread = against(
  "Spread, 10 columns",
  10,
  independent(10, (random) => 1.1 * random.normal()),
);
const correlation = against("Correlation, 10 columns", 10, autoregressive(10, 0.28));

const linked = (name, partner) =>
  blocksOf(name, 2 * ROWS, (random) => {
    const x = independent(5, normal)(random);
    return [x, x.map((value) => partner(value, random.normal()))];
  });
const line = linked("A linear link, 5 + 5 columns", (x, noise) => 0.065 * x + noise);
const curve = linked("A curve, 5 + 5 columns", (x, noise) => 0.13 * x ** 2 + noise);

const EFFECTS = [
  ["mmd", shift, 128],
  ["mmd", spread, 128],
  ["mmd", correlation, 128],
  ["mmd", against("Correlation, 30 columns", 30, autoregressive(30, 0.4)), 128],
  ["mmd", against("A weaker correlation, 10 columns", 10, autoregressive(10, 0.2)), 128, { bandwidth: 1.2 }],
  ["energy", shift, 128],
  ["energy", correlation, 128],
  ["hsic", line, 32],
  ["hsic", curve, 32],
  ["distance-covariance", line, 32],
];

function cellOf(test, data, options, runs) {
  const name = `landmarks, ${data.name}`;
  return { key: [name, test, ...settingsOf(options)].join(", "), test, options, runs, data: { ...data, name } };
}

const levelRows = NULLS.map(([test, data, options = {}, times = 1]) => ({
  words: [code([test, ...settingsOf(options)]), data.name],
  cells: [cellOf(test, data, { ...options, ...FEW }, times * LEVEL_RUNS)],
}));

const powerRows = EFFECTS.map(([test, data, landmarks, options = {}]) => ({
  words: [code([test, ...settingsOf(options)]), data.name, landmarks],
  cells: [0, landmarks].map((count) => cellOf(test, data, { ...options, landmarks: count, resamples: 99 }, POWER_RUNS)),
}));

function writeRows(header, rows, tallies, digits) {
  const percent = (share) => (100 * share).toFixed(digits);
  const figure = ({ key }) => {
    if (!tallies[key]) return NOT_RUN;
    const { value, low, high } = estimateOf(tallies[key]);
    return `${percent(value)} (${percent(low)}–${percent(high)})`;
  };
  return markdownTable(
    header,
    rows.map(({ words, cells }) => [...words, ...cells.map(figure)]),
  );
}

export const landmarks = {
  cells: [...levelRows, ...powerRows].flatMap(({ cells }) => cells),
  write: (tallies) =>
    [
      writeRows(["Test", "Data", "False alarms, %"], levelRows, tallies, 1),
      writeRows(
        ["Test", "Effect", "Landmarks", "Power of all pairs, %", "Power of landmarks, %"],
        powerRows,
        tallies,
        0,
      ),
    ].join("\n\n"),
};
