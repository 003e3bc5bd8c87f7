// One column's checks: its share of missing cells, and its values.
import type { Bars, Diagnostic } from "../../contract/diagnostics.js";
import { formatterFor } from "../../contract/effect-text.js";
import { range } from "../../numerics/random.js";
import { largestIndices, quantile, sum } from "../../numerics/vectors.js";
import { binned } from "../../sdk/charts/histograms.js";
import { thinRows } from "../../sdk/charts/thinning.js";
import { formatNumber, listedInQuotes, quoted } from "../../wording.js";
import { type Cells, countsOf, present } from "./cells.js";
import type { Comparison } from "./comparisons.js";
import type { Tester } from "./tester.js";

// Labels that are rarer than this, in both versions together, are tested as one.
const FEWEST_OF_A_LABEL = 10;
const MOST_TESTED_LABELS = 50;
const MOST_DRAWN_LABELS = 6;
const SURVEYED_ROWS = 20_000;

/** What one comparison shows. `gap` is the largest difference between the sides in the share of rows of some kind. */
export interface Found {
  readonly test: string;
  readonly pValue: number;
  readonly gap: number;
  readonly sentence: string;
  readonly chart?: () => Diagnostic;
}

export interface Checking {
  readonly comparison: Comparison;
  readonly test: Tester;
}

export const percent = (share: number): string => `${formatNumber(100 * share, share > 0.995 && share < 1 ? 4 : 2)}%`;

const movedFrom = (before: number, after: number, text: string) =>
  after === before ? "as before" : `${after > before ? "up" : "down"} from ${text}`;

const shareChange = ([before, after]: readonly number[], { noun }: Comparison) =>
  `${percent(after)} of ${noun}, ${movedFrom(before, after, percent(before))}`;

function testCounts(counts: readonly (readonly number[])[], test: Tester) {
  const sides = counts.map((own) => ({ label: Float64Array.from(range(own.length)), count: Float64Array.from(own) }));
  return test("labels", sides, { columns: ["label"], weight: "count" });
}

function shareBars(
  title: string,
  labels: readonly string[],
  shares: readonly (readonly number[])[],
  { sides }: Comparison,
): Bars {
  const bars = labels.flatMap((label, at) =>
    sides.map(({ name }, side) => ({ label: side === 0 ? label : "", value: shares[side][at], group: name })),
  );
  return { kind: "bars", title, caption: "", x: { label: "Share of the rows" }, y: { label: "" }, bars };
}

export function checkMissing(name: string, { sides }: Cells, { comparison, test }: Checking): Found | undefined {
  const counts = sides.map((values) => [values.length - present(values).length, values.length]);
  const tested =
    sum(counts.map(([missing]) => missing)) > 0 &&
    testCounts(
      counts.map(([missing, all]) => [missing, all - missing]),
      test,
    );
  if (!tested) return undefined;
  const shares = counts.map(([missing, all]) => missing / all);
  return {
    ...tested,
    gap: Math.abs(shares[1] - shares[0]),
    sentence: `${quoted(name)} is missing in ${shareChange(shares, comparison)}.`,
    chart: () =>
      shareBars(
        `${name}: missing cells`,
        ["Missing"],
        shares.map((share) => [share]),
        comparison,
      ),
  };
}

/** The common labels' counts, and last that of all the others. Only their totals decide, so the test stays exact. */
function pooledCounts(counts: readonly (readonly number[])[]): number[][] {
  const totals = counts[0].map((count, label) => count + counts[1][label]);
  const common = largestIndices(totals, MOST_TESTED_LABELS).filter(
    (label) => totals.length <= 2 || totals[label] >= FEWEST_OF_A_LABEL,
  );
  return counts.map((own) => {
    const kept = common.map((label) => own[label]);
    return [...kept, sum(own) - sum(kept)];
  });
}

const sharesOf = (counts: readonly number[], total = sum(counts)) => counts.map((count) => count / total);

export function checkLabels(name: string, cells: Cells, { comparison, test }: Checking): Found | undefined {
  const [counts, labels] = [countsOf(cells), cells.labels!];
  const pooled = pooledCounts(counts);
  const tested = counts.every((own) => sum(own) > 0) && testCounts(pooled, test);
  if (!tested) return undefined;
  const [[before, after], [pooledBefore, pooledAfter]] = [counts, pooled].map((sides) =>
    sides.map((own) => sharesOf(own)),
  );
  // Of two labels that move equally, the one that gains is named.
  const moved = largestIndices(
    after.map((share, label) => Math.abs(share - before[label]) + 1e-9 * (share - before[label])),
    MOST_DRAWN_LABELS,
  );
  const fresh = labels.filter((_, label) => before[label] === 0 && after[label] > 0);
  const freshShare = sum(after.filter((_, label) => before[label] === 0));
  const news =
    fresh.length > 0 ? ` ${percent(freshShare)} have a label that is new: ${listedInQuotes(fresh, "or", 4)}.` : "";
  return {
    ...tested,
    gap: sum(pooledAfter.map((share, label) => Math.abs(share - pooledBefore[label]))) / 2,
    sentence: `${quoted(name)} is ${quoted(labels[moved[0]])} in ${shareChange([before[moved[0]], after[moved[0]]], comparison)}.${news}`,
    chart: () =>
      shareBars(
        name,
        moved.map((label) => labels[label]),
        [before, after].map((own) => moved.map((label) => own[label])),
        comparison,
      ),
  };
}

export function checkNumbers(name: string, { sides }: Cells, { comparison, test }: Checking): Found | undefined {
  const values = sides.map(present);
  const tested =
    values.every(({ length }) => length > 0) &&
    test(
      "numbers",
      values.map((value) => ({ value })),
    );
  if (!tested) return undefined;
  const surveyed = values.map((own) => Float64Array.from(thinRows(own.length, SURVEYED_ROWS), (row) => own[row]));
  const quartiles = surveyed.map((own) => [0.25, 0.5, 0.75].map((level) => quantile(own, level)));
  const format = formatterFor(quartiles.flat());
  const [before, after] = quartiles.map(([low, middle, high]) => ({
    middle,
    half: `${format(low)} to ${format(high)}`,
  }));
  const median = `${format(after.middle)}, ${movedFrom(before.middle, after.middle, format(before.middle))}`;
  const within = comparison.noun === "rows" ? "" : ` in ${comparison.noun}`;
  return {
    ...tested,
    gap: tested.outcome.effect!.value,
    sentence: `The median of ${quoted(name)}${within} is ${median}, and its middle half is ${after.half}, against ${before.half}.`,
    chart: () => ({
      kind: "histogram",
      title: name,
      caption: "",
      x: { label: name },
      y: { label: "Share of the rows" },
      ...binned(
        surveyed.map((own, side) => ({ name: comparison.sides[side].name, values: own })),
        "shares",
      ),
    }),
  };
}
