import type { Cost } from "nullbench/plugin";
import { MOST_SPELLED_COLUMNS } from "./describe.js";
import { PROBED_ROWS } from "./edges.js";
import { GIBBS_SWEEPS, MOST_LISTED_UNITS } from "./models/sampling.js";
import type { ModelSettings } from "./options.js";

// About how many passes over the rows a fit takes, where that is not two.
const FITTING_ROUNDS: Partial<Record<ModelSettings["model"], number>> = {
  laplace: 10,
  "student-t": 40,
  "gaussian-mixture": 200,
};

export function modelCost(size: { rows: number; columns: number }, settings: ModelSettings, drawnRows = 0): Cost {
  const { rows, columns } = size;
  const { model, fit, covariance, modelFile, modelJson, logDensity } = settings;
  // The parameters are not read yet, but their commas tell how many they are.
  const inJson = (modelFile?.text ?? modelJson).split(",").length;
  const parts = fit && model === "gaussian-mixture" ? settings.components : 1;
  const isElliptical = ["normal", "student-t", "gaussian-mixture"].includes(model);
  const perPart = isElliptical && fit ? columns ** 2 : Math.max(10 * columns, covariance.length);
  const parameters = Math.max(inJson, logDensity.length, parts * perPart);
  const spelledOut = isElliptical && columns <= MOST_SPELLED_COLUMNS ? columns ** 2 : 0;
  const scoring = 30 * parameters + 500 * parts;
  const perRow = scoring * (fit ? 1 + (FITTING_ROUNDS[model] ?? 2) : 1);
  const sweeps = model === "rbm" && inJson / (columns + 1) > MOST_LISTED_UNITS + 1 ? GIBBS_SWEEPS : 1;
  const atEdges = model === "expression" ? 2 * columns * PROBED_ROWS : 0;
  return {
    operations:
      (rows + drawnRows + atEdges) * perRow + drawnRows * sweeps * (scoring + 1000 * columns) + 2000 * spelledOut,
    bytes: 40 * rows * columns + 100 * Math.max(parameters, spelledOut),
    bytesPerThread: drawnRows > 0 ? 40 * rows * columns : 0,
  };
}

// Rows are packed into panels of this many, however few there are.
const PANEL_ROWS = 128;

/** What grows with the columns alone, and so decides on a wide table: the panels held, and the passes of the charts. */
export const widthCost = ({ rows, columns }: { rows: number; columns: number }, panels: number) => ({
  operations: 2000 * columns * (PANEL_ROWS + Math.min(rows, 1000)),
  bytes: 8 * PANEL_ROWS * columns * panels,
});
