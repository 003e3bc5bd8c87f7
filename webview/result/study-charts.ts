import type { CalibrationResult, PowerResult } from "../../src/engine/studies/types.js";
import type { Charted } from "../charts/draw.js";

export function studyCharts({ diagnostics, tests }: CalibrationResult | PowerResult): Charted {
  // No group is drawn here, so the tests may have the first colours.
  return { diagnostics, provenance: { ...tests[0].provenance, roles: { levels: [] } } };
}
