// Designs that cannot give an answer, and those whose answer may mislead.
import { type Matrix, takeRows } from "../numerics/matrix.js";
import { extent } from "../numerics/vectors.js";
import { Refusal } from "../refusal.js";
import { remedied, warnWithRemedy, type Way } from "../remedy.js";
import type { Warn } from "../warn.js";
import { counted, formatCount, formatNumber, quoted } from "../wording.js";
import { blockMoves } from "./block-moves.js";
import { groupLabels, rowsIn, type StructuredDesign } from "./design.js";
import { countArrangements } from "./draws.js";
import { partitionBy, setsOf, tallyOf } from "./partition.js";
import { isSeries, memoryOf, type SeriesDesign } from "./series.js";
import { itemsInGroups, kindOf } from "./units.js";

const UNEVEN_ITEMS = 2;
const UNEVEN_SHARES = 0.2;
const FEWEST_MEMORIES_IN_A_RUN = 4;
const MOST_CHANGES_OF_GROUP = 0.1;
const TREND = { memory: 0.5, effectiveRows: 20 };

/** What the cautions speak of. */
export interface Described {
  readonly groupNames: readonly string[];
  /** The numeric variables: one matrix for groups, or one for each block. Empty if the input has none. */
  readonly variables: readonly Matrix[];
  /** For comparisons and rankings, which cannot be averaged: each group's number of them, with any weights counted. */
  readonly judgements?: readonly number[];
  /** The subject column's name. */
  readonly subject?: string;
  /** Whether the test takes `--align`. */
  readonly canAlign: boolean;
}

/** Refuses a design that has one arrangement, or whose subjects can trade places too seldom for any rejection. */
export function requireArrangements(design: StructuredDesign, alpha: number, subject = "COL"): void {
  const count = countArrangements(design);
  if (design.blocks > 1 && design.structure.roles.includes("subject") && count < 1 / alpha) {
    throw new Refusal(
      remedied(
        "Only subjects with the same number of rows, in the same stratum, can change places, and that allows " +
          `${counted(count, "arrangement")}: too few for a p-value of ${formatNumber(alpha)}. To ask whether the blocks ` +
          `are related within a subject,`,
        { roles: { strata: [subject], subject: null } },
      ),
    );
  }
  if (count > 1) return;
  throw new Refusal(
    design.blocks > 1
      ? "Each stratum holds one row, so no row can change places. Give --strata a column whose labels repeat."
      : "Each stratum holds only one group, so the strata cannot be told from the groups and no row can change " +
          "places. To compare the strata as wholes, give their column to --subject in place of --strata.",
  );
}

function warnOfUnevenItems(design: StructuredDesign, { groupNames, judgements }: Described, warn: Warn): void {
  const items = itemsInGroups(design);
  const means = (judgements ?? design.sizes).map((rows, group) => rows / items[group]);
  const [least, most] = extent(means);
  if (most <= UNEVEN_ITEMS * least) return;
  const [few, many] = [least, most].map(
    (rows) => `${formatNumber(rows, 2)} in ${quoted(groupNames[means.indexOf(rows)])}`,
  );
  const [unit, safer] = judgements
    ? ["judgements", "equally many of each subject's judgements"]
    : ["rows", "one row of averages for each subject in each group"];
  warn(
    `The mean number of ${unit} for a subject is ${many}, but ${few}. That alone can make the groups look different, and ` +
      `the p-value too small. It is safer to test ${safer}.`,
  );
}

function warnOfConfounding({ sizes, structure }: StructuredDesign, { groupNames }: Described, warn: Warn): void {
  const labels = groupLabels(sizes);
  const shares = setsOf(partitionBy({ codes: structure.stratumOf, count: structure.strata })).map((rows) =>
    tallyOf(
      rows.map((row) => labels[row]),
      sizes.length,
    ).map((count) => count / rows.length),
  );
  const ranges = sizes.map((_, group) => extent(shares.map((stratum) => stratum[group])));
  const group = ranges.findIndex(([low, high]) => high - low > UNEVEN_SHARES + 1e-12);
  if (group < 0) return;
  const [low, high] = ranges[group].map((share) => `${Math.round(100 * share)}%`);
  warnWithRemedy(
    warn,
    `${quoted(groupNames[group])} has ${low} of the rows in one stratum and ${high} in another, so differences between ` +
      "the strata can hide one between the groups.",
    { align: true, note: "to take them off" },
  );
}

/** `memory` is the correlation of neighbours, once the means of the groups or segments are taken off. */
export function warnOfShortRuns({ structure }: SeriesDesign, memory: number, warn: Warn): void {
  const length = structure.series.runs?.length ?? 1;
  if (length * (1 - memory) < FEWEST_MEMORIES_IN_A_RUN) {
    warn(
      `The series is too short for its memory: neighbouring rows have a correlation of ${formatNumber(memory, 2)}, so runs ` +
        `of ${counted(length, "row")} still depend on one another, and the p-value may be too small. A longer series is needed.`,
    );
  }
}

function warnOfRuns(design: SeriesDesign, variables: Matrix, warn: Warn): void {
  const { sizes, structure } = design;
  warnOfShortRuns(design, memoryOf(design, variables, [...sizes]), warn);
  const labels = groupLabels(sizes);
  let changes = 0;
  for (const rows of setsOf(
    partitionBy({ codes: structure.stratumOf, count: structure.strata }, structure.series.order),
  ))
    for (let at = 1; at < rows.length; at++) changes += Number(labels[rows[at]] !== labels[rows[at - 1]]);
  if (changes > MOST_CHANGES_OF_GROUP * (labels.length - structure.strata)) {
    warn(
      `The group changes ${formatCount(changes)} times along the series, so the groups share its drift and this test is far ` +
        "too cautious. Put the rows into short periods with a column of their own, and give that to --strata in place of --series.",
    );
  }
}

function warnOfTrends(design: SeriesDesign, blocks: readonly Matrix[], warn: Warn): void {
  const trending = blocks
    .map((block) => memoryOf(design, block))
    .filter((memory) => memory > TREND.memory && rowsIn(design) * (1 - memory) < TREND.effectiveRows);
  if (trending.length < 2) return;
  warn(
    "The blocks follow a trend or wander slowly, and two such series often look related by chance, even when shifted in " +
      "time. Test the changes from one row to the next instead.",
  );
}

const withinSubjects = (subject: string): Way => ({
  words: `use --strata ${subject}`,
  offers: [{ roles: { subject: null, strata: [subject] } }],
});

function warnOfFixedRows(design: StructuredDesign, { subject = "COL" }: Described, warn: Warn): void {
  const fixed = rowsIn(design) - blockMoves(design).movableRows;
  if (2 * fixed <= rowsIn(design)) return;
  warnWithRemedy(
    warn,
    `${formatCount(fixed)} of the ${formatCount(rowsIn(design))} rows cannot move, since no other subject in their stratum ` +
      `has as many rows. That costs power. To ask whether the blocks are related within a subject,`,
    withinSubjects(subject),
  );
}

/** Such as the days on which every subject was measured. */
function warnOfSharedBlock(design: StructuredDesign, { variables, subject = "COL" }: Described, warn: Warn): void {
  const partners = blockMoves(design).rotated();
  const isShared = (block: Matrix) => takeRows(block, partners).values.every((value, at) => value === block.values[at]);
  if (!variables.some(isShared)) return;
  warnWithRemedy(
    warn,
    "One block has the same values for every subject, so letting the subjects change places does nothing to it and no " +
      `relation with it can be found. To ask whether the blocks are related within a subject,`,
    withinSubjects(subject),
  );
}

export function warnOfDesign(design: StructuredDesign, described: Described, warn: Warn): void {
  const { roles, aligned } = design.structure;
  const hasSubjects = roles.includes("subject");
  if (design.blocks > 1) {
    if (isSeries(design)) warnOfTrends(design, described.variables, warn);
    if (hasSubjects) warnOfFixedRows(design, described, warn);
    if (hasSubjects) warnOfSharedBlock(design, described, warn);
    return;
  }
  // A change would pass for a long memory, so a test of the order judges its runs once it knows the changes.
  if (isSeries(design) && !design.ordered) warnOfRuns(design, described.variables[0], warn);
  if (design.sizes.length < 2) return;
  if (hasSubjects && kindOf(design) !== "independent") warnOfUnevenItems(design, described, warn);
  if (roles.includes("strata") && !aligned && described.canAlign) warnOfConfounding(design, described, warn);
}
