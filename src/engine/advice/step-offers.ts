// The steps of preparing that a file's shape calls for. They are only offered: none is applied unasked.
import { chooseDefaultColumns } from "../../input/default-columns.js";
import { guessGroup } from "../../input/guess.js";
import { designHints } from "../../input/guess-design.js";
import { wordsOf } from "../../input/identifiers.js";
import { guessComparisons, holdsMatches } from "../../input/preferences/guess.js";
import { MOST_STACKED } from "../../input/shape-advice.js";
import { quantile } from "../../numerics/vectors.js";
import { Refusal } from "../../refusal.js";
import { findColumn } from "../../table/find-column.js";
import { labelsOf } from "../../table/labels.js";
import { liesOnItsSide } from "../../table/orientation.js";
import { STACKED } from "../../table/prepare/stack.js";
import { transposeTable } from "../../table/prepare/transpose.js";
import { readSource } from "../../table/read.js";
import type { Column, Table } from "../../table/table.js";
import type { Source } from "../../table/types.js";
import { listedInQuotes, quoted } from "../../wording.js";
import type { StepOffer } from "../jobs.js";

const OCCASION = /\b(?:before|after|pre|post|baseline|follow ?up|(?:t|time|day|week|month|visit|wave) ?\d+)\b/;
const LEAST_MATCHED = 0.8;

const hasGroups = (table: Table) => guessGroup(table, { min: 2 }, 2) !== undefined;

/** Whether the columns could hold one quantity: their middles lie within a few spreads of one another. */
function areAlike(columns: readonly Column[]): boolean {
  const ranges = columns.map(({ values }) => {
    const present = values!.filter((value) => !Number.isNaN(value));
    return [0.1, 0.5, 0.9].map((level) => quantile(present, level));
  });
  const [middles, spreads] = [ranges.map(([, middle]) => middle), ranges.map(([low, , high]) => high - low)];
  const narrowest = Math.min(...spreads);
  return Math.max(...spreads) <= 5 * narrowest && Math.max(...middles) - Math.min(...middles) <= 4 * narrowest;
}

/** The largest set of columns whose names differ only by an occasion, as those of `pain_pre` and `pain_post` do. */
function occasionsAmong(columns: readonly Column[]): Column[] {
  const byStem = new Map<string, Column[]>();
  for (const column of columns.filter(({ name }) => OCCASION.test(wordsOf(name)))) {
    const stem = wordsOf(column.name).replace(OCCASION, "").trim();
    byStem.set(stem, [...(byStem.get(stem) ?? []), column]);
  }
  return [...byStem.values()].reduce((largest, set) => (set.length > largest.length ? set : largest), []);
}

function stackOffers(table: Table): StepOffer[] {
  const numeric = chooseDefaultColumns([table], new Set())
    .names.map((name) => findColumn(table, name))
    .filter(({ fault }) => !fault);
  const offer = (columns: readonly Column[], paired: boolean): StepOffer => {
    const stack = columns.map(({ name }) => name);
    const label = `Stack ${listedInQuotes(stack, "and", 4)} as ${paired ? "measurements of the same subjects" : "independent groups"}`;
    return { label, steps: { stack }, ...(paired && { roles: { subject: STACKED.row } }) };
  };
  const fits = (columns: readonly Column[]) => columns.length >= 2 && columns.length <= MOST_STACKED;
  const occasions = occasionsAmong(numeric);
  if (fits(occasions)) return [offer(occasions, true)];
  // With subjects that repeat, or with dates, the table is long already.
  const { subject, time } = designHints([table]);
  if (!fits(numeric) || subject || time || hasGroups(table) || !areAlike(numeric)) return [];
  const isRagged = numeric.some(({ values }) => Number.isNaN(values![table.rows - 1]));
  // A row with a name of its own is one subject. Otherwise only the user knows.
  if (table.columns.length > numeric.length) return [offer(numeric, true)];
  return isRagged ? [offer(numeric, false)] : [offer(numeric, false), offer(numeric, true)];
}

/** Matches with no groups can still be set against one another in time. */
function cutOffers(table: Table): StepOffer[] {
  const date = table.columns.find(({ type }) => type === "date")?.name;
  if (date === undefined || guessComparisons([table], 1).group) return [];
  const label = `Cut ${quoted(date)} at its median, to compare the earlier matches with the later ones`;
  return [{ label, steps: { cut: { [date]: ["median"] } }, roles: { group: date } }];
}

/** The key by which `sheet` gives most rows of `table` a group, as the step `on` takes it. */
function keyTo(table: Table, sheet: Table): string | undefined {
  if (!hasGroups(sheet)) return undefined;
  const own = table.columns.slice(0, 3).filter(({ type }, place) => type === "text" || place === 0);
  for (const theirs of sheet.columns.slice(0, 3)) {
    const { levels } = labelsOf(sheet, theirs);
    if (levels.length < sheet.rows - theirs.missing) continue;
    const keys = new Set(levels);
    for (const column of own) {
      // Any two tables that count their rows would match.
      if (column.type !== "text" && wordsOf(column.name) !== wordsOf(theirs.name)) continue;
      const labels = labelsOf(table, column, { most: 2 * keys.size }).levels;
      if (labels.length > 3 && labels.filter((label) => keys.has(label)).length >= LEAST_MATCHED * labels.length)
        return `${column.name}=${theirs.name}`;
    }
  }
  return undefined;
}

function unlessRefused<Value>(work: () => Value | Promise<Value>): Promise<Value | undefined> {
  return Promise.resolve()
    .then(work)
    .catch((error: unknown) => (error instanceof Refusal ? undefined : Promise.reject(error as Error)));
}

/** `neighbours` are small files that lie beside the data. They are read only if the table has no groups of its own. */
export async function offerSteps(tables: readonly Table[], neighbours: readonly Source[]): Promise<StepOffer[]> {
  if (tables.length !== 1) return [];
  const [table] = tables;
  if (holdsMatches(tables)) return cutOffers(table);
  if (hasGroups(table)) return stackOffers(table);
  const turned =
    neighbours.length > 0 && table.columns[0].type === "text"
      ? await unlessRefused(() => transposeTable(table, () => {}))
      : undefined;
  const offers: StepOffer[] = [];
  for (const source of neighbours) {
    const sheet = await unlessRefused(() => readSource(source));
    if (!sheet) continue;
    const [upright, onItsSide] = [keyTo(table, sheet), turned && keyTo(turned, sheet)];
    const join = sheet.name;
    if (upright) offers.push({ label: `Join ${join}`, steps: { join, on: upright } });
    else if (onItsSide)
      offers.push({ label: `Transpose it, and join ${join}`, steps: { transpose: true, join, on: onItsSide } });
  }
  if (offers.length > 0) return offers;
  return liesOnItsSide(table) ? [{ label: "Transpose it", steps: { transpose: true } }] : stackOffers(table);
}
