import { provenancesOf, type StudyFinding } from "../../src/output/finding.js";
import type { Charted } from "../charts/draw.js";

/** A study names its curves by the tests' ids, and the reader knows their `titles`. */
export function studyCharts(
  result: StudyFinding["result"],
  titles: Readonly<Partial<Record<string, string>>>,
): Charted {
  const titled = <Curve extends { readonly name: string }>(curve: Curve) => ({
    ...curve,
    name: titles[curve.name] ?? curve.name,
  });
  const diagnostics = result.diagnostics.map((chart) =>
    chart.kind === "lines" ? { ...chart, lines: chart.lines.map(titled), bands: chart.bands?.map(titled) } : chart,
  );
  // No group is drawn here, so the tests may have the first colours.
  return { diagnostics, provenance: { ...provenancesOf({ result })[0], roles: { levels: [] } } };
}
