import { addCosts, type Cost, entropicTransportCost, type InputSize, sum, waysOut } from "nullbench/plugin";
import { exactTransportCost } from "../solvers/exact.js";
import { MOST_TRAINING_ROWS } from "./cautions.js";
import type { Settings } from "./options.js";
import { fittingRows, TUNING_CANDIDATES, TUNING_RESAMPLES } from "./tune.js";

// About so many products with the features find the spectral start.
const START_STEPS = 30;

function trainingCost([sizeX, sizeY]: readonly number[], columns: number, { dimension, entropy, steps }: Settings) {
  const rows = sizeX + sizeY;
  const plan = entropy > 0 ? 250 * sizeX * sizeY : exactTransportCost(sizeX, sizeY).operations;
  const products = 45 * rows * rows * dimension;
  return {
    operations: rows * rows * (4 * rows + 5 * columns) + (steps + START_STEPS) * products + steps * plan,
    bytes: 36 * rows * rows,
  };
}

function comparisonCost([sizeX, sizeY]: readonly number[], resamples: number, settings: Settings): Cost {
  const { transport, dimension, entropy } = settings;
  const rows = sizeX + sizeY;
  if (transport === "exact" && dimension === 1) return { operations: 500 * rows * (resamples + 1), bytes: 64 * rows };
  const rounds = Math.min(2000, 10 * Math.sqrt(1 + 1 / entropy));
  const solve = transport === "exact" ? exactTransportCost(sizeX, sizeY) : entropicTransportCost(sizeX, sizeY, rounds);
  return { ...solve, operations: (resamples + 1) * solve.operations, bytes: 16 * rows * rows + 64 * resamples };
}

export function kpwCost({ groups, columns }: InputSize, settings: Settings): Cost {
  const training = groups.map((rows) => Math.floor(settings.trainFraction * rows));
  // The run refuses these at once, and says why.
  if (sum(training) > MOST_TRAINING_ROWS) return { operations: 0, bytes: 0 };
  const testing = groups.map((rows, group) => rows - training[group]);
  const fitting = training.map(fittingRows);
  const judging = training.map((rows, group) => rows - fitting[group]);
  const trial = addCosts(trainingCost(fitting, columns, settings), comparisonCost(judging, TUNING_RESAMPLES, settings));
  return addCosts(
    trainingCost(training, columns, settings),
    comparisonCost(training, 0, { ...settings, transport: "exact" }),
    settings.tune ? { operations: TUNING_CANDIDATES * trial.operations, bytesPerThread: trial.bytes } : {},
    { operations: 5 * sum(training) * sum(testing) * (columns + 10), bytes: 40 * sum(groups) * columns },
    comparisonCost(testing, settings.resamples, settings),
    {
      advice: waysOut(
        {
          words: "set dimension=1 or transport=sinkhorn",
          offers: [{ options: { dimension: 1 } }, { options: { transport: "sinkhorn" } }],
        },
        { test: "mmd", note: "which suits many rows" },
      ),
    },
  );
}
