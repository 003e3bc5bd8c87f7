import { Refusal } from "../refusal.js";
import { formatCount, listed, listedInQuotes, quoted } from "../wording.js";
import { type Labels, labelsOf, MOST_LEVELS } from "./labels.js";
import { looseKey } from "./spelling.js";
import type { Column, Table } from "./table.js";

/** A column as labels. `keep` names labels that stand although they spell a missing cell. */
export function readLabels(table: Table, column: Column, keep?: readonly string[]): Labels {
  const labels = labelsOf(table, column, { keep });
  if (labels.levels.length > MOST_LEVELS) {
    throw new Refusal(
      `Column ${quoted(column.name)} of ${table.name} has more than ${formatCount(MOST_LEVELS)} labels. Choose another column.`,
    );
  }
  return labels;
}

/** A sentence on labels that are probably one label typed in two ways, if there are any. */
export function lookalikeLabels(column: string, levels: readonly string[]): string | undefined {
  return lookalikesAmong(`In column ${quoted(column)}, some labels`, levels);
}

/** The same for any names. The sentence starts with `subject`. */
export function lookalikesAmong(subject: string, levels: readonly string[]): string | undefined {
  const firstByKey = new Map<string, string>();
  const pairs: string[] = [];
  for (const level of levels) {
    const key = looseKey(level).replace(/(?<=\d)\.0+$|\.$/, "");
    const first = firstByKey.get(key);
    if (first === undefined) firstByKey.set(key, level);
    else pairs.push(listedInQuotes([first, level]));
  }
  if (pairs.length === 0) return undefined;
  return (
    `${subject} differ only by case or a trailing dot, and count as different: ` +
    `${listed(pairs, "and", 4)}. If they mean the same, spell them alike.`
  );
}
