// A screen at a glance: a matrix of its pairs, or a volcano plot.
import type { Question } from "../../contract/description.js";
import type { Bars, Diagnostic, HeatMap, Scatter } from "../../contract/diagnostics.js";
import { confidenceText } from "../../contract/effect-text.js";
import { pairMap } from "../../sdk/charts/pairs.js";
import { MOST_POINTS, thinRows } from "../../sdk/charts/thinning.js";
import { formatCount } from "../../wording.js";
import { byEffect, comparableEffect, comparableName, shownEffect } from "./screen-effects.js";
import type { Each, TestedRow } from "./types.js";

const LABELLED_POINTS = 6;
const MOST_INTERVALS = 30;

const standing = ({ reject }: TestedRow) => (reject ? "Evidence, after the adjustment" : "No evidence");

function volcano(ranked: readonly TestedRow[]): Scatter {
  // The strongest rows are always drawn. The crowd behind them is thinned.
  const [leading, rest] = [ranked.slice(0, MOST_POINTS), ranked.slice(MOST_POINTS)];
  const shown = [...leading, ...Array.from(thinRows(rest.length), (place) => rest[place])];
  const note =
    shown.length < ranked.length ? ` ${formatCount(shown.length)} of the ${formatCount(ranked.length)} are drawn.` : "";
  const points = shown.map((row, place) => ({
    x: comparableEffect(row),
    y: Math.abs(Math.log10(row.pValue)),
    group: standing(row),
    label: row.name,
    ...(row.reject && place < LABELLED_POINTS && { marked: true }),
  }));
  return {
    kind: "scatter",
    title: "Size against evidence",
    caption: `A volcano plot, with a point for each test. Further from 0 is a larger effect, and higher is a smaller p-value.${note}`,
    x: { label: comparableName(ranked[0]) },
    y: { label: "Evidence (-log10 of the p-value)" },
    points: points.filter(({ x }) => Number.isFinite(x)),
  };
}

function matrix(rows: readonly TestedRow[], question: Question, alpha: number): HeatMap {
  const effect = shownEffect(rows[0]);
  const pairs = rows.map((row) => ({
    a: row.pair![0],
    b: row.pair![1],
    value: shownEffect(row)?.value ?? row.statistic ?? 0,
    pAdjusted: row.reject ? row.pAdjusted : 1,
  }));
  const settings = {
    names: [...new Set(rows.flatMap(({ pair }) => pair!))],
    measure: effect?.name ?? "Statistic",
    alpha,
  };
  if (question === "independence")
    return pairMap(pairs, { ...settings, label: "Column", title: "Which columns are related" });
  const reversed = (value: number) => (effect?.neutral === 1 ? 1 / value : -value);
  const title = question === "two-sample" ? undefined : "The pairs";
  return pairMap(pairs, { ...settings, title, ...(effect?.neutral !== undefined && { reversed }) });
}

function intervals(ranked: readonly TestedRow[], alpha: number): Bars[] {
  const withIntervals = ranked.filter((row) => shownEffect(row)?.interval);
  if (withIntervals.length === 0) return [];
  const { name, neutral } = shownEffect(withIntervals[0])!;
  const note = withIntervals.length > MOST_INTERVALS ? ` These are the first ${MOST_INTERVALS}.` : "";
  return [
    {
      kind: "bars",
      title: "The effects",
      caption: `Each has its own ${confidenceText(alpha)} interval, which is not adjusted for their number.${note}`,
      x: { label: name },
      y: { label: "" },
      bars: withIntervals.slice(0, MOST_INTERVALS).map((row) => {
        const { value, interval } = shownEffect(row)!;
        return { label: row.name, value, interval, group: standing(row) };
      }),
      ...(neutral !== undefined && { rules: [{ axis: "x", value: neutral, label: "None" }] }),
    },
  ];
}

export function screenCharts(rows: readonly TestedRow[], each: Each, question: Question, alpha: number): Diagnostic[] {
  const ranked = byEffect(rows);
  // Each column has its own unit, so their effects cannot share an axis.
  if (each === "column") return [volcano(ranked)];
  return [each === "pair" ? matrix(rows, question, alpha) : volcano(ranked), ...intervals(ranked, alpha)];
}
