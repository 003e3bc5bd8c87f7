// Names that are spread over several rows, as pandas and survey services write them.
import { isBlank } from "./cell-kind.js";
import type { BodyProfile } from "./header-evidence.js";
import { countFilled, hasRepeats, isRemark, isRightUnder } from "./preamble.js";
import type { Row } from "./records.js";
import { tidy } from "./spelling.js";

export interface JoinedHeader {
  /** The places of its first and last rows. */
  readonly first: number;
  readonly last: number;
  readonly names: string[];
}

const MOST_LEVELS = 4;
// What SurveyMonkey puts under a question that has no parts.
const PLACEHOLDER = /^(?:Open-Ended )?Response$/;
const AGGREGATE = /^(?:mean|median|std|var|sem|sum|min|max|count|size|first|last|nunique|\d+%)$/;

const areAttached = (upper: Row, lower: Row) => upper.cells.length === lower.cells.length && isRightUnder(upper, lower);

/** One name for each column. A lower level that is the same for all of them tells none apart. */
function joinLevels(levels: readonly string[][]): string[] {
  const used = levels.filter((level, depth) => depth === 0 || new Set(level.filter(Boolean)).size > 1);
  return levels[0].map((_, column) =>
    used
      .map((level) => level[column])
      .filter(Boolean)
      .join("_"),
  );
}

/** pandas: a row for each level of the columns, and then one that names only the index. */
function levelsOverIndex(rows: readonly Row[], last: number, profile: BodyProfile): JoinedHeader | undefined {
  const index = rows[last];
  const width = index.cells.findIndex(isBlank);
  if (width < 1 || countFilled(index) > width || profile.countValues(index.cells) > 0) return undefined;
  const isLevel = ({ cells }: Row) => cells.slice(1, width).every(isBlank) && !isBlank(cells[width]);
  let first = last;
  while (first > 0 && areAttached(rows[first - 1], rows[first]) && isLevel(rows[first - 1])) first--;
  const levels = rows.slice(first, last);
  if (levels.length < 2 || levels.length > MOST_LEVELS || profile.hasRecurringLabel(index)) return undefined;
  // Otherwise these may be a header, a row of data, and a row that misses all its values.
  if (!levels.every(({ cells }) => isBlank(cells[0])) && !hasRepeats(levels[0])) return undefined;
  const names = joinLevels(levels.map(({ cells }) => cells.slice(width).map(tidy)));
  return { first, last, names: [...index.cells.slice(0, width), ...names] };
}

/** Whether the lower row lacks names that the upper one has. A banner over complete names is merely skipped. */
function completeEachOther(upper: Row, lower: Row, profile: BodyProfile): boolean {
  if (!areAttached(upper, lower) || isRemark(upper) || countFilled(upper) < 2) return false;
  if (profile.countValues(upper.cells) + profile.countValues(lower.cells) > 0 || profile.isUnits(lower)) return false;
  const [above, below] = [upper.cells.map(tidy), lower.cells.map(tidy)];
  if (below.some((cell, column) => PLACEHOLDER.test(cell) && above[column] && !profile.recurs(lower, column)))
    return true;
  if (
    below[0] !== "" ||
    !profile.isWordy(lower) ||
    profile.used.some((column) => !above[column] && !below[column] && column > 0)
  )
    return false;
  if (
    below.every((cell) => cell === "" || AGGREGATE.test(cell)) &&
    !hasGaps(upper) &&
    (above[0] !== "" || hasRepeats(lower))
  )
    return true;
  return above[0] !== "" && hasGaps(upper);
}

const hasGaps = ({ cells }: Row) => cells.slice(1).some(isBlank);

function namesOfTwoRows(upper: Row, lower: Row): string[] {
  const parts = lower.cells.map(tidy).map((cell) => (PLACEHOLDER.test(cell) ? "" : cell));
  const above = upper.cells.map(tidy);
  if (!hasGaps(upper) && parts.every((part) => part === "" || AGGREGATE.test(part))) {
    const isDistinct = !hasRepeats(upper);
    return above.map((name, column) => (isDistinct || !parts[column] ? name : `${name}_${parts[column]}`));
  }
  const uses = new Map<string, number>();
  for (const name of [...parts, ...above]) uses.set(name, (uses.get(name) ?? 0) + 1);
  let heading = "";
  return parts.map((part, column) => {
    heading = above[column] || heading;
    return part === "" ? above[column] : uses.get(part) === 1 ? part : `${heading}_${part}`;
  });
}

/** The header of several rows that the row at `place` belongs to, if there is one. */
export function joinedHeaderAt(rows: readonly Row[], place: number, profile: BodyProfile): JoinedHeader | undefined {
  for (let last = place; last < Math.min(place + MOST_LEVELS + 1, rows.length - 1); last++) {
    const joined = levelsOverIndex(rows, last, profile);
    if (joined && joined.first <= place) return joined;
  }
  const first = [place - 1, place].find(
    (upper) => upper >= 0 && upper + 2 < rows.length && completeEachOther(rows[upper], rows[upper + 1], profile),
  );
  return first === undefined
    ? undefined
    : { first, last: first + 1, names: namesOfTwoRows(rows[first], rows[first + 1]) };
}
