// A table shows the extremes of a score. The scores of all rows would make a result grow, so they come only on request.
import type { Diagnostic } from "../../contract/diagnostics.js";
import type { RowScores } from "../../contract/result.js";
import type { BuiltInput, Samples } from "../../input/types.js";

export function takeRowScores(charts: readonly Diagnostic[], { data }: BuiltInput<unknown>, wanted: boolean) {
  const diagnostics = charts.map((chart) => (chart.kind === "table" ? { ...chart, excerptOf: undefined } : chart));
  const [scored] = charts.flatMap((chart) => (chart.kind === "table" && chart.excerptOf) || []);
  const source = data as Partial<Pick<Samples, "kind" | "origin" | "groups">>;
  if (!scored || !source.origin) return { diagnostics };
  const { name, rows, scores } = scored;
  const groups = source.kind === "samples" && source.groups!.length > 1 ? source.groups! : [];
  const groupOf = (row: number) => {
    const group = groups.findLast(({ start }) => start <= row);
    return group && { group: group.name };
  };
  const listed = () =>
    Array.from(rows, (row, at) => ({ ...source.origin!(row), ...groupOf(row), score: scores[at] })).sort(
      (a, b) => a.file - b.file || a.line - b.line,
    );
  const rowScores: RowScores = { name, count: rows.length, ...(wanted && { rows: listed() }) };
  return { diagnostics, rowScores };
}
