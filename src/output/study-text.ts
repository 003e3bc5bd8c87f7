// Screens, calibrations and power studies as a terminal shows them. The warnings go to standard error.
import { confidenceText, formatterFor, intervalText } from "../contract/effect-text.js";
import type { Effect } from "../contract/result.js";
import { byEffect, shownEffect } from "../engine/studies/screen-effects.js";
import { countMessages, percent, stateInterval } from "../engine/studies/tally.js";
import type { CalibrationResult, PowerResult, ScreenResult, Tally, TestedRow } from "../engine/studies/types.js";
import { counted, formatCount, formatNumber } from "../wording.js";
import { alignColumns, wrap } from "./columns.js";

const MOST_ROWS = 30;
const MOST_ROW_WARNINGS = 5;

const testedRows = ({ rows }: ScreenResult) => rows.filter((row): row is TestedRow => !("error" in row));

const shownAfter = (verdict: string, table: string[][]) => [...wrap(verdict), "", ...alignColumns(table, "  ")];

const andMore = (count: number) => (count > 0 ? [`  and ${formatCount(count)} more; --json has them all`] : []);

/** The rows with evidence, all of them, and then the others up to `most` in all. The largest effect comes first. */
export function screenTable(result: ScreenResult, most = MOST_ROWS): string[][] {
  const shown = byEffect(testedRows(result)).filter(({ reject }, place) => reject || place < most);
  const effects = shown.map(shownEffect);
  const names = [...new Set(effects.flatMap((effect) => effect?.name ?? []))];
  const hasIntervals = effects.some((effect) => effect?.interval);
  const effectCells = (effect?: Effect) => [
    ...(names.length > 0 ? [effect ? formatterFor(effect.interval ?? [])(effect.value) : ""] : []),
    ...(hasIntervals ? [effect?.interval ? intervalText(effect.interval) : ""] : []),
  ];
  const rows = shown.map(({ name, statistic, pValue, pAdjusted, reject }, place) => [
    name,
    ...effectCells(effects[place]),
    statistic === null ? "none" : formatNumber(statistic),
    formatNumber(pValue),
    formatNumber(pAdjusted),
    reject ? "yes" : "no",
  ]);
  const effectHeadings = [
    ...(names.length > 0 ? [names.length === 1 ? names[0] : "Effect"] : []),
    ...(hasIntervals ? [`${confidenceText(result.alpha)} interval`] : []),
  ];
  return [["", ...effectHeadings, "Statistic", "p-value", "Adjusted", "Evidence"], ...rows];
}

export function screenText(result: ScreenResult): string {
  const table = screenTable(result);
  const failed = result.rows.flatMap((row) => ("error" in row ? [[row.name, row.error]] : []));
  const failures = ["", "Not tested", ...alignColumns(failed.slice(0, MOST_ROWS), "  ")];
  return [
    ...shownAfter(result.verdict, table),
    ...andMore(testedRows(result).length - (table.length - 1)),
    ...(failed.length > 0 ? [...failures, ...andMore(failed.length - MOST_ROWS)] : []),
  ].join("\n");
}

/** The rows' own warnings, each kind once. */
export function rowWarnings(result: ScreenResult): string[] {
  const rows = testedRows(result);
  const kinds = countMessages(rows.flatMap(({ warnings }) => warnings));
  const told = kinds.slice(0, MOST_ROW_WARNINGS).map(({ message, count }) => {
    const { name } = rows.find(({ warnings }) => warnings.includes(message))!;
    return `${name}${count > 1 ? `, and likewise ${formatCount(count - 1)} more` : ""}: ${message}`;
  });
  const rest = kinds.length - told.length;
  return rest > 0 ? [...told, `The rows have ${counted(rest, "more warning")}; --json has them all.`] : told;
}

const TALLY_HEADINGS = ["95% interval", "Runs", "Refused"];
const tallyCells = ({ interval, runs, refused }: Tally) => [
  stateInterval(interval),
  ...[runs, refused].map(formatCount),
];

export function calibrationTable({ tests }: CalibrationResult): string[][] {
  const rows = tests.map((test) => [test.test, percent(test.level), ...tallyCells(test)]);
  return [["Test", "False alarms", ...TALLY_HEADINGS], ...rows];
}

export function powerTable({ tests }: PowerResult): string[][] {
  const rows = tests.flatMap(({ test, curve }) =>
    curve.map((point) => [test, formatCount(point.rows), percent(point.power), ...tallyCells(point)]),
  );
  return [["Test", "Size", "Power", ...TALLY_HEADINGS], ...rows];
}

export const studyText = (verdict: string, table: string[][]) => shownAfter(verdict, table).join("\n");
