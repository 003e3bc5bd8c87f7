import type { Provenance } from "../../src/contract/result.js";
import type { StudyReport } from "../../src/output/study-text.js";
import type { Charted } from "../charts/draw.js";

type Study = StudyReport["result"];

/** One for each of the study's tests. A screen's rows each have their own roles and columns. */
export function provenancesOf(study: Study): Provenance[] {
  if ("tests" in study) return study.tests.map(({ provenance }) => provenance);
  return [{ ...study.provenance, roles: {}, columns: [], rowsUsed: 0, rowsDropped: 0 }];
}

export function studyCharts(study: Study): Charted {
  // No group is drawn here, so the tests may have the first colours.
  return { diagnostics: study.diagnostics, provenance: { ...provenancesOf(study)[0], roles: { levels: [] } } };
}
