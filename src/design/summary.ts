// A design as the result gives it, and in the verdict's words.
import { sum } from "../numerics/vectors.js";
import { counted, formatCount, listed } from "../wording.js";
import type { DesignKind, StructuredDesign } from "./design.js";
import { countArrangements } from "./draws.js";
import { tallyOf } from "./partition.js";
import { kindOf, pairedSubjects, unitsOf } from "./units.js";

/** Which rows were allowed to change places. For a test that holds rows out, it describes the tested part. */
export interface DesignSummary {
  readonly kind: DesignKind;
  /** How many are in use. Without `--subject`, the rows, the runs of a series, or the single outcomes of comparisons. */
  readonly subjects: number;
  readonly strata: number;
  /** How many the design has, the observed one included. It is exact below 2^53, and at most 1e300. */
  readonly arrangements: number;
  /** Whether all of them were taken, so that no chance enters the p-value. */
  readonly enumerated: boolean;
  /** For a series that was cut into runs: about how many rows each has. */
  readonly runLength?: number;
}

export function summarizeDesign(design: StructuredDesign, enumerated: boolean): DesignSummary {
  const { strata, series, deals } = design.structure;
  const subjects = deals ? sum(deals.flat()) : design.structure.subjects;
  const runs = series?.runs && { runLength: series.runs.length };
  return { kind: kindOf(design), subjects, strata, arrangements: countArrangements(design), enumerated, ...runs };
}

function describeSubjects(design: StructuredDesign): string | undefined {
  const { subjects, series, roles } = design.structure;
  const { groupOfItem, items } = unitsOf(design);
  const groups = design.sizes.length;
  const all = counted(subjects, "subject");
  const several = groups === 2 ? "both groups" : "several groups";
  switch (kindOf(design)) {
    case "series":
      return series?.runs
        ? `series: ${counted(subjects, "run")} of about ${counted(series.runs.length, "row")}`
        : "series: shifted in time";
    case "paired":
      return `paired: ${all}, each in ${groups > 2 && items === groups * subjects ? `all ${groups} groups` : several}`;
    case "mixed":
      return `mixed: ${all}, ${formatCount(pairedSubjects(design))} of them in ${several}`;
    case "clustered":
      return `clustered: ${groups === 1 || groups > 4 ? all : `${listed(tallyOf(groupOfItem, groups).map(formatCount))} subjects`}`;
    case "independent":
      return roles.includes("subject") ? `${all}, each seen once` : undefined;
  }
}

/** `paired: 9 subjects, each in both groups`, or `within 4 strata`. */
export function describeDesign(design: StructuredDesign): string {
  const { roles, strata, aligned, deals } = design.structure;
  const within = roles.includes("strata") && `within ${counted(strata, "stratum", "strata")}`;
  return [describeSubjects(design), within, deals && "each pair of items on its own", aligned && "aligned"]
    .filter(Boolean)
    .join(", ");
}
