import { createMatrix, type Matrix } from "../numerics/matrix.js";
import { mean } from "../numerics/vectors.js";
import type { StructuredDesign } from "./design.js";
import { membersOf, partitionBy, setsOf } from "./partition.js";
import { isInSeveralGroups, pairedSubjects, unitsOf } from "./units.js";

/** Whether there are any means to take off: those of several strata, or of subjects that are seen in several groups. */
export const canBeAligned = (design: StructuredDesign): boolean =>
  design.structure.strata > 1 || pairedSubjects(design) > 0;

/**
 * The rows with a mean taken off each of these columns: that of the row's subject if it is seen in several groups, and
 * otherwise that of its stratum. No arrangement changes those means, so the level stays exact.
 */
export function alignColumns(design: StructuredDesign, data: Matrix, columns: readonly number[]): Matrix {
  const { stratumOf, strata, subjects } = design.structure;
  const units = unitsOf(design);
  const sets = setsOf(partitionBy({ codes: stratumOf, count: strata }));
  // After the strata, so that these overwrite them.
  for (let subject = 0; subject < subjects; subject++)
    if (isInSeveralGroups(units, subject)) sets.push(membersOf(units.rowsBySubject, subject));

  const aligned = createMatrix(data.rows, data.columns);
  aligned.values.set(data.values);
  const scratch = new Float64Array(data.rows);
  for (const rows of sets) {
    const own = scratch.subarray(0, rows.length);
    for (const column of columns) {
      for (let at = 0; at < rows.length; at++) own[at] = data.values[rows[at] * data.columns + column];
      const centre = mean(own);
      for (let at = 0; at < rows.length; at++) aligned.values[rows[at] * data.columns + column] = own[at] - centre;
    }
  }
  return aligned;
}
