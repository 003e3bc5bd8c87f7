// Tunes both kernels on the training rows (Algorithm 1).
import { Adam, type Context, counted, createMatrix, type Matrix } from "nullbench/plugin";
import { centre, criterionOf, slopesOf } from "./criterion.js";
import { type BlockKernel, type Family, Gram, isUsable, kernelOf, startOf } from "./kernels.js";
import type { Settings } from "./options.js";

const GRID = [-3, -1.5, 0, 1.5, 3].map((power) => power * Math.LN2);

/** Each block's parameters, with the best pair of widths on the grid. */
function searchGrid(families: readonly Family[], grams: readonly Gram[], { alpha, progress }: Context): Float64Array[] {
  const startAt = (block: number, logFactor: number) => startOf(families[block]).fill(logFactor, 0, 1);
  const centredAt = (block: number, logFactor: number) =>
    centre(grams[block].fill(kernelOf(families[block], startAt(block, logFactor))));
  let best = { objective: -Infinity, logFactors: [0, 0] };
  GRID.forEach((ofX, index) => {
    progress("Trying widths", index / GRID.length);
    const x = centredAt(0, ofX);
    for (const ofY of GRID) {
      const { objective } = criterionOf(x, centredAt(1, ofY), alpha);
      if (objective > best.objective) best = { objective, logFactors: [ofX, ofY] };
    }
  });
  return best.logFactors.map((logFactor, block) => startAt(block, logFactor));
}

/** The final kernels, and J before each update. */
export function learnKernels(
  families: readonly Family[],
  training: readonly Matrix[],
  settings: Settings,
  context: Context,
): { kernels: BlockKernel[]; objective: number[] } {
  const { learn, gridSearch, steps, learningRate } = settings;
  const { alpha, progress, warn } = context;
  if (learn === "none") return { kernels: families.map((family) => kernelOf(family, startOf(family))), objective: [] };
  const grams = training.map((points) => new Gram(points));
  const searches = gridSearch && (learn === "width" || learn === "weights");
  const starts = searches ? searchGrid(families, grams, context) : families.map(startOf);
  const optimizers = starts.map((start) => new Adam(start, learningRate));
  const current = () => families.map((family, block) => kernelOf(family, optimizers[block].parameters));
  const slopes = createMatrix(training[0].rows, training[0].rows);

  const climb = (kernels: readonly BlockKernel[]) => {
    if (!kernels.every((kernel, block) => isUsable(kernel, training[block]))) return undefined;
    const centred = grams.map((gram, block) => centre(gram.fill(kernels[block])));
    const criterion = criterionOf(centred[0], centred[1], alpha);
    if (!Number.isFinite(criterion.objective)) return undefined;
    const fillSlopes = slopesOf(criterion, alpha);
    const gradients = grams.map((gram, block) =>
      gram.gradient(families[block], kernels[block], fillSlopes(centred[block], centred[1 - block], slopes)),
    );
    return gradients.flat().every(Number.isFinite) ? { value: criterion.objective, gradients } : undefined;
  };

  const objective: number[] = [];
  let kernels = current();
  // The last pass only checks the parameters that the last update left.
  for (let step = 0; step <= steps; step++) {
    progress("Learning the kernels", step / (steps + 1));
    const tried = current();
    const found = climb(tried);
    if (!found) {
      warn(
        `Learning stopped after ${counted(step, "step")}, where its criterion could no longer be computed. ` +
          "The test uses the last sound kernels. Lower learningRate, or set learn=none.",
      );
      break;
    }
    kernels = tried;
    if (step === steps) break;
    objective.push(found.value);
    optimizers.forEach((optimizer, block) => optimizer.ascend(Float64Array.from(found.gradients[block])));
  }
  return { kernels, objective };
}
